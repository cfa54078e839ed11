import { namesOf, type Circuit } from '../model/circuit.js';
import { NamePool, percentEncoded } from '../model/name-pool.js';
import { portInputs, vectorsOf } from '../model/verilog-names.js';
import { expressionOf, NamedGates, stableInitial, type Writing } from './writing.js';

const RESERVED =
  /^(M|assume|assuming|binary|check|circuit|closure|decode|else|encode|ensure|exists|expect|for|forall|from|function|gray|ideal|if|implements|import|in|input|is|let|local|mask0|mask1|masking|max|metastable|min|natural|nth|output|precision|proved|realizable|refuted|res|round|rounds|simple|spec|stable|thermometer|using|wire|with)$/;

const spell = (name: string): string => name.replace(/[\p{Cc}\u2028\u2029\ufeff]/gu, percentEncoded);

const identifierOf = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) && !RESERVED.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;

/** Declares bits, as a word where their indices start at 0 and their declarations end alike. */
function declare(
  keyword: string,
  names: readonly string[],
  endings: readonly string[],
  pool: NamePool,
): { lines: string[]; expressions: string[] } {
  const lines: string[] = [];
  const expressions = new Array<string>(names.length);
  for (const { name, bits, low } of vectorsOf(names))
    if (low === 0 && bits.every((bit) => endings[bit] === endings[bits[0]])) {
      const word = identifierOf(pool.claim(name));
      lines.push(`  ${keyword} ${word}[${bits.length}]${endings[bits[0]]}\n`);
      bits.forEach((bit, k) => (expressions[bit] = `${word}[${k}]`));
    } else
      for (const bit of bits) {
        expressions[bit] = identifierOf(pool.claim(names[bit]));
        lines.push(`  ${keyword} ${expressions[bit]}${endings[bit]}\n`);
      }
  return { lines, expressions };
}

/** One flat `circuit`. Its name is a plain identifier, so that `FILE:NAME` is easy to type. */
export function mcWriting(circuit: Circuit): Writing {
  const pool = new NamePool(spell);
  const ported = portInputs(circuit);
  const registers = ported.map((input) => circuit.inputs[input]);
  const types = registers.map(({ type }) => (type === 'simple' ? '' : `: ${type}`));
  const initials = circuit.locals.map((local) => ` = ${stableInitial(local) ?? 'M'}`);
  const inputs = declare('input', namesOf(registers), types, pool);
  const outputs = declare(
    'output',
    namesOf(circuit.outputs),
    circuit.outputs.map(() => ''),
    pool,
  );
  const locals = declare('local', namesOf(circuit.locals), initials, pool);

  const inputNames = circuit.inputs.map((): string | undefined => undefined);
  ported.forEach((input, k) => (inputNames[input] = inputs.expressions[k]));
  const names = { inputs: inputNames, locals: locals.expressions, outputs: outputs.expressions };
  const gates = new NamedGates(circuit, names, pool);
  const name = circuit.name.match(/\w+/g)?.join('_') ?? 'Top';
  function* lines(): Generator<string> {
    yield `circuit ${identifierOf(name) === name ? name : `_${name}`} {\n`;
    for (const declared of [inputs, outputs, locals]) yield* declared.lines;
    for (const gate of gates)
      yield `  ${gate.inner ? 'let ' : ''}${gate.name} = ${expressionOf(gate, '!', ['0', '1', 'M'])}\n`;
    for (const [k, { next }] of circuit.locals.entries())
      yield `  ${names.locals[k]} <- ${gates.nameOf(next)}\n`;
    yield '}\n';
  }
  return { changes: pool.changes, pieces: lines() };
}
