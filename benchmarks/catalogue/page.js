import { KINDS, isOpen } from './search.js';

export const boundsText = (bounds) =>
  isOpen(bounds) ? `${bounds.lowerBound}–${bounds.gates}` : String(bounds.gates);

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

/** How many classes, and functions, are known to need each number of gates. */
function sizesOf(classes) {
  const count = (among) =>
    among.length === 0 ? '' : `${among.length} (${sum(among.map(({ functions }) => functions))})`;
  const row = (title, fits) => [
    title,
    ...KINDS.map((kind) => count(classes.filter((one) => fits(one[kind])))),
  ];
  const most = Math.max(...classes.map(({ containing }) => containing.gates));
  const rows = Array.from({ length: most + 1 }, (_, size) =>
    row(size, (bounds) => !isOpen(bounds) && bounds.gates === size),
  );
  return table(
    ['Gates', 'Boolean', 'Containing'],
    [...rows, row('open', isOpen)].filter(([, ...cells]) => cells.some(Boolean)),
  );
}

function sectionOf(classes) {
  const free = classes.filter(({ boolean, containing }) => containing.gates <= boolean.lowerBound);
  const dearer = classes.filter(({ boolean, containing }) => containing.lowerBound > boolean.gates);
  const undecided = classes.length - free.length - dearer.length;
  const rows = classes.map(({ table: name, functions, boolean, containing }) => [
    `\`${name}\``,
    functions,
    boundsText(boolean),
    boundsText(containing),
    `\`${containing.circuit.replaceAll('|', '\\|')}\``,
  ]);
  return `## ${classes[0].inputs} inputs

Containment costs nothing in ${free.length} of the ${classes.length} classes, and at least one gate in ${dearer.length}.
${undecided > 0 ? `The bounds leave it open for ${undecided}.\n` : ''}
Classes by their minimum, with the number of functions in brackets:

${sizesOf(classes)}

${table(['Class', 'Functions', 'Boolean', 'Containing', 'Containing circuit'], rows)}
`;
}

export function pageOf({ classes, machines }) {
  const widths = [...new Set(classes.map(({ inputs }) => inputs))];
  const minutes = sum(classes.flatMap((entry) => KINDS.map((kind) => entry[kind].seconds))) / 60;
  return `# Catalogue of minimal circuits

The fewest two-input AND gates, with free inverters (\`--basis aig\`), for every function of three and four inputs.
_Boolean_ is the minimum on stable inputs. _Containing_ is the minimum for the function's metastable closure, that is,
for a circuit without hazards.

- A row is an NPN class: all functions that differ only in the order of the inputs and in inverted inputs or output.
  Those changes cost no gate and keep a circuit containing.
- A class is named by its least truth table, in hexadecimal. Bit r is the value where \`dcba\` spells r in binary.
- A single number is the minimum: every smaller size is refuted. A range gives the proved lower bound and the size of
  the best circuit found.
- Each \`&\` and \`|\` of a circuit is one gate, and \`&\` binds more tightly. \`p\`, \`q\` and so on name gates that are
  read more than once.

\`benchmarks/catalogue.json\` holds these results, and the Boolean circuits too. \`npm test\` checks every circuit in it
on all inputs. The search took ${Math.ceil(minutes)} min of processor time (${[...new Set(machines)].join('; ')}).

## Making the catalogue

The script writes this page. It saves after every step, and goes on from \`benchmarks/catalogue.json\`. With \`--file\` it
keeps its results elsewhere, and starts from nothing if that file is new.

\`\`\`sh
node benchmarks/catalogue.js --minutes 60
\`\`\`

On several machines, give each a shard, and join what they print. A shard that is run again goes on from its own file in
\`benchmarks/work/\`.

\`\`\`sh
node benchmarks/catalogue.js --shard 1/2 > 1.json
node benchmarks/catalogue.js --shard 2/2 > 2.json
metaprove merge 1.json 2.json > all.json
node benchmarks/catalogue.js --file all.json --minutes 0 --page catalogue.md
\`\`\`

${widths.map((width) => sectionOf(classes.filter(({ inputs }) => inputs === width))).join('\n')}`;
}
