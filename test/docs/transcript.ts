/** The fenced blocks of a Markdown page, with the `file=` and `needs=` of their first lines. */
export function blocksOf(page) {
  return Array.from(page.matchAll(/^( *)```(\w*)(.*)\n([^]*?)^\1```$/gm), (match) => {
    const [, indent, language, info, body] = match;
    return {
      language,
      line: page.slice(0, match.index).split('\n').length,
      file: /\bfile=(\S+)/.exec(info)?.[1],
      needs: /\bneeds=(\S+)/.exec(info)?.[1].split(',') ?? [],
      text: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    };
  });
}

export function commandsOf(transcript) {
  const [before, ...entries] = transcript.split(/^\$ /m);
  if (before !== '' || entries.length === 0) throw new Error('a transcript must start with "$ "');
  return entries.map((entry) => {
    const [command] = /^(?:.*\\\n)*.*/.exec(entry);
    return { command, output: entry.slice(command.length + 1) };
  });
}

const ENGINES = /(?:structure|simulation|sweeping|bdd|sat|smt|enumerate|composition|\+)+/.source;

const linesOf = (output) =>
  output
    .replace(/\b\d+(\.\d+)? m?s\b/g, 'TIME')
    .replace(/\([\w+-]+, TIME\)/g, '(TIME)')
    .replace(new RegExp(`\\(${ENGINES}\\)$`, 'gm'), '(ENGINE)')
    .replace(/"(seconds|engine)": ?("[^"]*"|[\d.e-]+)/g, '"$1"')
    .trimEnd()
    .split('\n')
    .map((line) => line.trimEnd());

/** Whether an output is the one that a page shows. */
export function fits(shown, printed) {
  const lines = linesOf(printed);
  let reached = [0];
  for (const line of linesOf(shown)) {
    const pieces = line.split('...').map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    const pattern = new RegExp(`^${pieces.join('.*')}$`);
    reached =
      line.trim() === '...'
        ? [...lines.keys(), lines.length].filter((at) => at >= reached[0])
        : reached.filter((at) => at < lines.length && pattern.test(lines[at])).map((at) => at + 1);
  }
  return reached.includes(lines.length);
}
