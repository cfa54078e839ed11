import { assumptionsOf } from '../encode/goals.js';
import { decode, encode, precision, type Code } from '../model/code.js';
import type { TermBuilder } from '../model/term-builder.js';
import type { Spec, Term, TermId } from '../model/term.js';
import { M, type Trit, type Word } from '../model/trit.js';

/** Variables or nodes, least significant first, read in a code. */
export interface Coded {
  readonly bits: readonly number[];
  readonly code: Code;
}

/** On one bit, all codes are the same. */
export const coded = (bits: readonly number[], code: Code): Coded => ({
  bits,
  code: bits.length === 1 ? 'gray' : code,
});

export const keyOf = ({ bits, code }: Coded): string => `${code} ${bits.join()}`;

/** The indices of the terms, if all are variables. */
export function indicesOf(terms: readonly Term[], ids: readonly TermId[]): number[] | undefined {
  const indices = ids.map((id) => terms[id]).map((term) => (term.op === 'variable' ? term.index : -1));
  return indices.includes(-1) ? undefined : indices;
}

/** `precision(word, code) <= most`, for a word of variables. */
export function bounded(builder: TermBuilder, { bits, code }: Coded, most: bigint): TermId {
  const variables = bits.map((bit) => builder.variable(bit));
  return builder.atMost(builder.add({ op: 'precision', code }, variables), most);
}

/** Reads `precision(word, code) <= most`, where the word is made of variables and `most` is not negative. */
export function boundOf(terms: readonly Term[], id: TermId): (Coded & { readonly most: bigint }) | undefined {
  const { op, args } = terms[id];
  if (op !== 'atMost' && op !== 'less') return undefined;
  const [term, limit] = args.map((arg) => terms[arg]);
  if (term.op !== 'precision' || limit.op !== 'number') return undefined;
  const bits = indicesOf(terms, term.args);
  const most = op === 'less' ? limit.value - 1n : limit.value;
  return bits && most >= 0n ? { ...coded(bits, term.code), most } : undefined;
}

/** Reads `variable != M`. */
export function stableVariable(terms: readonly Term[], id: TermId): number | undefined {
  if (terms[id].op !== 'not') return undefined;
  const { op, args } = terms[terms[id].args[0]];
  const [signal, value] = args.map((arg) => terms[arg]);
  const isMetaTest = op === 'same' && value.op === 'constant' && value.value === M;
  return isMetaTest && signal.op === 'variable' ? signal.index : undefined;
}

/** Input words that are assumed to have precision 1. No two share a bit, so they resolve independently. */
export function sharpInputs(spec: Spec): Coded[] {
  const taken = new Set<number>();
  const words: Coded[] = [];
  for (const id of assumptionsOf(spec)) {
    const word = boundOf(spec.terms, id);
    if (!word || word.most > 1n || word.code === 'binary') continue;
    if (new Set(word.bits).size < word.bits.length || word.bits.some((bit) => taken.has(bit))) continue;
    for (const bit of word.bits) taken.add(bit);
    words.push(word);
  }
  return words;
}

/** 2v for the code word of v, and 2v + 1 for what lies between v and v + 1. Undefined for any other word. */
export function rankOf(word: Word, code: Code): bigint | undefined {
  if ((precision(word, code) ?? 2n) > 1n) return undefined;
  const valueWith = (bit: Trit) =>
    decode(
      Array.from(word, (value) => (value === M ? bit : value)),
      code,
    ) as bigint;
  return valueWith(0) + valueWith(1);
}

export function wordOfRank(rank: bigint, code: Code, width: number): Trit[] {
  const above = encode((rank + 1n) >> 1n, code, width);
  return encode(rank >> 1n, code, width).map((bit, i) => (bit === above[i] ? bit : M));
}
