function* pieces(value: unknown, margin: string): Generator<string> {
  const isList = Array.isArray(value);
  const members = typeof value === 'object' && value !== null ? Object.values(value) : [];
  if (members.length === 0 || !(isList || members.some(Array.isArray))) {
    yield JSON.stringify(value ?? null, undefined, 2).replaceAll('\n', margin);
    return;
  }
  let separator = isList ? '[' : '{';
  for (const [key, member] of Object.entries(value as object)) {
    if (member === undefined && !isList) continue;
    yield `${separator}${margin}  ${isList ? '' : `${JSON.stringify(key)}: `}`;
    yield* pieces(member, `${margin}  `);
    separator = ',';
  }
  yield margin + (isList ? ']' : '}');
}

/**
 * Plain data as indented JSON with a last line break. It comes in pieces, since a counterexample for each of
 * thousands of outputs is more than one string can hold.
 */
export function* jsonPieces(value: object): Generator<string> {
  yield* pieces(value, '\n');
  yield '\n';
}
