/** What a DIMACS solver says. `literals` is missing where it gave no model. */
export type Claim =
  | { readonly status: 'satisfiable'; readonly literals?: readonly number[] }
  | { readonly status: 'unsatisfiable' }
  | { readonly status: 'garbled'; readonly reason: string };

const garbled = (reason: string): Claim => ({ status: 'garbled', reason });

/** Reads the SAT competition's `s` and `v` lines, or MiniSat's, which lack those letters. */
export function readClaim(output: string): Claim {
  const verdicts = new Set<string>();
  const words: string[] = [];
  for (const line of output.split('\n').map((text) => text.trim())) {
    if (/^s\s/.test(line)) verdicts.add(line.slice(1).trim());
    else if (/^((UN)?SAT(ISFIABLE)?|INDET(ERMINATE)?)$/.test(line))
      verdicts.add(line.replace(/SAT$/, 'SATISFIABLE'));
    else if (/^v\s/.test(line) || (verdicts.size > 0 && /^[-\d][-\d\s]*$/.test(line)))
      for (const word of line.replace(/^v\s+/, '').split(/\s+/)) words.push(word);
  }
  const [verdict] = verdicts;
  if (verdicts.size !== 1)
    return garbled(verdicts.size === 0 ? 'it printed no verdict' : 'it printed two verdicts');
  if (verdict === 'UNSATISFIABLE')
    return words.length === 0
      ? { status: 'unsatisfiable' }
      : garbled('it printed a model of an unsatisfiable formula');
  if (verdict !== 'SATISFIABLE') return garbled(`it answered '${verdict.slice(0, 40)}'`);
  if (words.length === 0) return { status: 'satisfiable' };
  if (!words.every((word) => /^-?\d+$/.test(word))) return garbled('its model is not a list of literals');
  return { status: 'satisfiable', literals: words.map(Number) };
}
