// Random hierarchies over words, as text. Each is close to a design that ranks can prove, and many are wrong in
// one of the ways that reasoning by rank could overlook: another code, a wrapped number, shared or swapped bits.

const CODES = ['gray', 'gray', 'gray', 'thermometer', 'thermometer', 'binary'];

const formatOf = (choose, like?) =>
  like && choose.chance(75) ? like : { code: choose.pick(CODES), width: choose.pick([1, 2, 2, 2, 3]) };

/** Returns a function from the texts of some numbers to the text of one. */
function operation(choose, count) {
  const [i, j, k] = [0, 1, 2].map((at) => (choose.chance(85) ? at % count : choose.below(count)));
  const [constant, rank] = [choose.below(5), choose.below(3)];
  const [relation, other] = [choose.pick(['<', '<=', '>', '>=']), choose.pick(['==', '!=', '<'])];
  return choose.pick([
    (n) => `min(${n[i]}, ${n[j]})`,
    (n) => `max(${n[i]}, ${n[j]})`,
    (n) => `min(${n[i]}, ${n[j]})`,
    (n) => `max(${n[i]}, ${n[j]})`,
    (n) => `min(${n[i]}, ${constant})`,
    (n) => `max(${n[i]}, ${constant})`,
    (n) => `nth(${rank}, [${n[i]}, ${n[j]}, ${n[k]}])`,
    (n) => `nth(${rank}, [${n[i]}, ${n[j]}, ${constant}])`,
    (n) => `(${n[i]} ${relation} ${n[j]} ? ${n[i]} : ${n[j]})`,
    (n) => `(${n[i]} ${other} ${n[k]} ? ${n[j]} : ${n[i]})`,
    (n) => (rank ? n[i] : `(${n[i]} + 1)`),
  ]);
}

const decoded = (word, { code }) => `decode(${word}, ${code})`;
const encoded = (number, { code, width }) => `encode(${number}, ${code}, ${width})`;

function assumption(choose, word, { code }) {
  const sharp = `precision(${word}, ${code}) <= 1`;
  if (choose.chance(70)) return code === 'binary' ? `stable(${word})` : sharp;
  return choose.pick([
    `stable(${word})`,
    `precision(${word}, ${code}) < ${1 + choose.below(4)}`,
    `precision(${word}, ${code}) <= ${choose.below(4)}`,
    `precision(${word}, ${choose.pick(CODES)}) <= 1`,
    `metastable(${word}) <= ${choose.below(2)}`,
    `${sharp} || ${word}[0] == M`,
    `${word}[0] == ${choose.pick(['0', 'M'])}`,
  ]);
}

function ensures(choose, word, format, number, code = format.code) {
  const exact = `${word} in closure(${encoded(number, format)})`;
  const sharp = `precision(${word}, ${code}) <= ${choose.pick([0, 1, 1, 1, 1, 3])}`;
  const clauses = choose.chance(65) ? [exact] : choose.pick([[exact, sharp], [sharp], [`stable(${word})`]]);
  return clauses.map((clause) => `ensure ${clause}`).join('\n');
}

/** A part that is the closure of its function, and a contract that says some of that, or more. */
function partOf(choose, name, formats) {
  const result = formatOf(choose, formats[0]);
  const apply = operation(choose, formats.length);
  const names = formats.map((_, k) => `a${k}`);
  const ports = `input ${formats.map(({ width }, k) => `a${k}[${width}]`).join(', ')}; output o[${result.width}]`;
  const number = apply(names.map((word, k) => decoded(word, formats[k])));
  const assumes = names.flatMap((word, k) =>
    choose.chance(80) ? `assume ${assumption(choose, word, formats[k])}` : [],
  );
  const text = `
    function ${name}F { ${ports}; o = ${encoded(number, result)} }
    circuit ${name} { ${ports}; o = ideal(${name}F(${names})) }
    spec ${name}S { ${ports}\n${assumes.join('\n')}\n${ensures(choose, 'o', result, number)} }`;
  const contract = choose.pick([`${name}S`, `${name}S`, `${name}S`, `closure(${name}F)`, `closure(${name})`]);
  return { text, result, apply, using: choose.chance(85) ? `using ${name} implements ${contract}` : '' };
}

/** A word as it arrives at a port, which is not always as it left. */
function wired(choose, words) {
  const word = choose.pick(choose.chance(50) ? words : words.slice(-2));
  if (choose.chance(80)) return word;
  const { text, format } = word;
  const bits = Array.from({ length: format.width }, (_, k) => `${text}[${format.width - 1 - k}]`);
  const value = choose.below(2 ** format.width);
  const constant = `"${value.toString(2).padStart(format.width, '0')}"`;
  return choose.pick([
    { ...word, text: `(!!${text})` },
    { ...word, text: `(${text} | !${text} & ${text})` },
    { ...word, text: `{${bits.toReversed()}}` },
    { ...word, text: `{${bits.with(0, `${choose.pick(words).text}[0]`)}}` },
    { ...word, format: { ...format, code: choose.pick(CODES) } },
    { ...word, text: `{0, ${text}}`, format: { ...format, width: format.width + 1 } },
    { format, text: constant, number: choose.pick([`${value}`, decoded(constant, format)]) },
  ]);
}

export function randomWordCheck(choose) {
  const common = formatOf(choose);
  const inputs = Array.from({ length: 2 + choose.below(2) }, (_, k) => {
    const format = formatOf(choose, common);
    return { text: `x${k}`, format, number: decoded(`x${k}`, format) };
  });
  const declared = inputs.map(({ text, format }) => `${text}[${format.width}]`);
  if (choose.chance(15)) {
    const format = { code: common.code, width: 2 };
    inputs.push({ text: 'shared', format, number: decoded('{x0[0], x1[0]}', format) });
  }
  const words = [...inputs];
  const [parts, body] = [[], []];
  for (let k = 0, count = 1 + choose.below(3); k < count; k++) {
    const operands = Array.from({ length: choose.pick([1, 2, 2, 2, 3]) }, () => wired(choose, words));
    const formats = operands.map(({ format }) => format);
    const part = partOf(choose, `P${k}`, formats);
    parts.push(part);
    body.push(`let w${k} = P${k}(${operands.map(({ text }) => text)})`);
    words.push({
      text: `w${k}`,
      format: part.result,
      number: part.apply(operands.map(({ number }) => number)),
    });
  }
  const outputs = [words.at(-1), wired(choose, words)];
  const ports = `input ${declared}; output ${outputs.map(({ format }, k) => `y${k}[${format.width}]`)}
    let shared = {x0[0], x1[0]}`;
  const numbers = words.map(({ number }) => number);
  const demands = outputs.map(({ format, number }, k) => {
    const wanted = choose.chance(80) ? number : operation(choose, 2)([number, choose.pick(numbers)]);
    return ensures(choose, `y${k}`, format, wanted, choose.chance(90) ? format.code : choose.pick(CODES));
  });
  return `${parts.map(({ text }) => text).join('\n')}
    circuit Top { ${ports}\n${body.join('\n')}\n${outputs.map(({ text }, k) => `y${k} = ${text}`).join('\n')} }
    spec Whole { ${ports}
      ${inputs.map(({ text, format }) => `assume ${assumption(choose, text, format)}`).join('\n')}
      ${demands.join('\n')} }
    check Top implements Whole ${parts.map(({ using }) => using).join(' ')}`;
}
