import { createHash } from 'node:crypto';
import { InputError, listText } from '../model/errors.js';

/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The `shard` field of a partial result. */
export interface Stamp extends Shard {
  /** Equal for shards whose inputs and meaning are. */
  readonly fingerprint: string;
}

/** What the JSON of every shard holds, beside the results of its job. */
export interface Envelope {
  readonly schema: 1;
  /** `check` or `catalogue`. */
  readonly job: string;
  readonly shard: Stamp;
  /** Of all the rest. */
  readonly digest?: string;
}

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InputError(`a shard is K/N with K from 1 to N, not '${text}'`);
  return { index, count };
}

/** Whether the item at this position, from 0, is the shard's. Neighbours, which cost alike, are spread out. */
export const owns = ({ index, count }: Shard, position: number): boolean => position % count === index - 1;

/** A digest of plain data, with typed arrays, maps, sets and big integers. Places in files do not count. */
export function fingerprintOf(data: unknown): string {
  const digest = (bytes: Uint8Array | string): string => createHash('sha256').update(bytes).digest('hex');
  const shared = new Map<unknown, number>();
  const plain = (key: string, value: unknown): unknown => {
    if (key === 'location' || key === 'origins') return undefined;
    if (typeof value === 'bigint') return String(value);
    if (ArrayBuffer.isView(value))
      return digest(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    if (value instanceof Map || value instanceof Set) return [...value];
    if (key !== 'function' && key !== 'of') return value;
    if (shared.has(value)) return shared.get(value);
    shared.set(value, shared.size);
    return value;
  };
  return digest(JSON.stringify(data, plain)).slice(0, 32);
}

/** Refuses anything but each shard of one run, once. Returns them in order. */
export function completeSet<T extends Envelope>(parts: readonly { file: string; content: T }[]): T[] {
  const [first] = parts;
  const { count, fingerprint } = first.content.shard;
  const files = new Map<number, string>();
  for (const { file, content } of parts) {
    const { shard } = content;
    const mismatch = (reason: string): InputError => new InputError(`mismatched shard: ${reason}`, { file });
    if (shard.count !== count)
      throw mismatch(`it is one of ${shard.count}, but ${first.file} is one of ${count}`);
    if (content.job !== first.content.job || shard.fingerprint !== fingerprint)
      throw mismatch(`it comes from other inputs, flags or another version than ${first.file}`);
    if (files.has(shard.index))
      throw new InputError(`repeated shard: ${shard.index}/${count} is also in ${files.get(shard.index)}`, {
        file,
      });
    files.set(shard.index, file);
  }
  if (files.size < count) {
    const missing: string[] = [];
    for (let index = 1; index <= count && missing.length < 10_000; index++)
      if (!files.has(index)) missing.push(`${index}/${count}`);
    throw new InputError(`missing shard${missing.length > 1 ? 's' : ''}: ${listText(missing, 20)}`);
  }
  return parts.map(({ content }) => content).sort((a, b) => a.shard.index - b.shard.index);
}

/** The JSON of a shard. Its digest lets a merge refuse a file that was damaged or edited on the way. */
export function sealed(job: string, shard: Stamp, results: object): Envelope {
  const content = { schema: 1, job, shard, ...results } as const;
  return { ...content, digest: fingerprintOf(content) };
}
