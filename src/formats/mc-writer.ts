import { namesOf, type Circuit } from '../model/circuit.js';
import { NamePool, percentEncoded } from '../model/name-pool.js';
import { M, wordText } from '../model/trit.js';
import { portInputs, vectorsOf } from '../model/verilog-names.js';
import { expressionOf, NamedGates, stableInitial, type Writing } from './writing.js';

/** The words that mean something else at the start of a statement or of an operand. */
const RESERVED = /^(M|assume|closure|else|ensure|exists|for|forall|if|in|input|let|local|output|res|wire)$/;

const spell = (name: string): string => name.replace(/[\p{Cc}\u2028\u2029\ufeff]/gu, percentEncoded);

const identifierOf = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) && !RESERVED.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;

/**
 * Declares bits, as a word where their indices start at 0. `ending` completes the declaration of some bits,
 * unless they cannot share one.
 */
function declare(
  keyword: string,
  names: readonly string[],
  pool: NamePool,
  ending: (bits: readonly number[]) => string | undefined,
): { lines: string[]; expressions: string[] } {
  const lines: string[] = [];
  const expressions = new Array<string>(names.length);
  for (const { name, bits, low } of vectorsOf(names)) {
    const shared = low === 0 ? ending(bits) : undefined;
    if (shared !== undefined) {
      const word = identifierOf(pool.claim(name));
      lines.push(`  ${keyword} ${word}[${bits.length}]${shared}\n`);
      bits.forEach((bit, k) => (expressions[bit] = `${word}[${k}]`));
    } else
      for (const bit of bits) {
        expressions[bit] = identifierOf(pool.claim(names[bit]));
        lines.push(`  ${keyword} ${expressions[bit]}${ending([bit])}\n`);
      }
  }
  return { lines, expressions };
}

/** One flat `circuit`. Its name is a plain identifier, so that `FILE:NAME` is easy to type. */
export function mcWriting(circuit: Circuit): Writing {
  const pool = new NamePool(spell);
  const ported = portInputs(circuit);
  const registers = ported.map((input) => circuit.inputs[input]);
  const inputs = declare('input', namesOf(registers), pool, (bits) => {
    const { type } = registers[bits[0]];
    if (bits.some((bit) => registers[bit].type !== type)) return undefined;
    return type === 'simple' ? '' : `: ${type}`;
  });
  const outputs = declare('output', namesOf(circuit.outputs), pool, () => '');
  const locals = declare('local', namesOf(circuit.locals), pool, (bits) => {
    const word = wordText(bits.map((bit) => stableInitial(circuit.locals[bit]) ?? M));
    return bits.length > 1 ? ` = "${word}"` : ` = ${word}`;
  });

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
