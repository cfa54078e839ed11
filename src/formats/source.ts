import { basename } from 'node:path';
import type { CircuitBuilder, Net } from '../model/builder.js';
import { InputError } from '../model/errors.js';

/** The name of a design that states none: its file's, without endings. */
export const designName = (file: string): string => basename(file).replace(/(?<=.)\.\w+(\.gz)?$/i, '');

/** `.blif` for `Adder.BLIF.gz`; empty if there is none. */
export const endingOf = (path: string): string => /(\.\w+?)(\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';

/** A piece of a user's file for a message: short, and without control characters. */
export const quoted = (text: string): string =>
  `'${text.slice(0, 60).replace(/\p{Cc}/gu, ' ')}${text.length > 60 ? '...' : ''}'`;

export const isBlank = (code: number): boolean =>
  code === 32 || (code >= 9 && code <= 13) || (code > 127 && /\s/.test(String.fromCharCode(code)));

/** The runs of characters between blanks. */
export function wordsIn(text: string): string[] {
  const words: string[] = [];
  for (let from = 0, at = 0; at <= text.length; at++) {
    if (at < text.length && !isBlank(text.charCodeAt(at))) continue;
    if (at > from) words.push(text.slice(from, at));
    from = at + 1;
  }
  return words;
}

/** Refuses what a failed download leaves under a netlist's name. */
export function refuseImpostor(text: string, file: string): void {
  if (!/\S/.test(text)) throw new InputError('the file is empty', { file });
  const start = text.slice(0, 1000).trimStart();
  if (/^<(!doctype|!--|\?xml|html|head|body)/i.test(start))
    throw new InputError('this is a web page, not a netlist; download the raw file', { file, line: 1 });
  if (start.startsWith('version https://git-lfs'))
    throw new InputError("this is a Git LFS pointer, not a netlist; run 'git lfs pull'", { file, line: 1 });
}

/** Walks the lines of a text that hold more than a `#` comment. */
export class Lines {
  /** The current line, trimmed and without its comment. */
  text = '';
  number = 0;
  private position = 0;
  private comment = -1;

  constructor(
    private readonly source: string,
    readonly file: string,
  ) {
    refuseImpostor(source, file);
  }

  next(): boolean {
    while (this.position < this.source.length) {
      const end = this.find('\n');
      if (this.comment < this.position) this.comment = this.find('#');
      this.text = this.source.slice(this.position, Math.min(end, this.comment)).trim();
      this.position = end + 1;
      this.number++;
      if (this.text !== '') return true;
    }
    return false;
  }

  /** Whether the text ends within the current line, as it does when a file is cut off. */
  get unfinished(): boolean {
    return this.position > this.source.length;
  }

  error(reason: string, line = this.number): InputError {
    const hint = this.unfinished && line === this.number ? '; the file ends here, so it may be cut off' : '';
    return new InputError(reason + hint, { file: this.file, line });
  }

  private find(character: string): number {
    const at = this.source.indexOf(character, this.position);
    return at < 0 ? this.source.length : at;
  }
}

/** The builder's nets for a file's numbered ones. Only a net that is read before it is defined costs a wire. */
export class Nets {
  /** One more than the net; 0 for none. */
  private known = new Int32Array(16);

  constructor(
    private readonly builder: CircuitBuilder,
    private readonly nameOf: (number: number) => string,
  ) {}

  read(number: number): Net {
    return this.find(number) ?? this.bind(number, this.builder.wire(this.nameOf(number)));
  }

  /** `net` is new, and takes the name. */
  define(number: number, net: Net): void {
    this.builder.label(net, this.nameOf(number));
    const wire = this.find(number);
    if (wire === undefined) this.bind(number, net);
    else this.builder.drive(wire, net);
  }

  /** `net` keeps the name that it has. */
  connect(number: number, net: Net): void {
    this.builder.drive(this.read(number), net);
  }

  find(number: number): Net | undefined {
    return number < this.known.length && this.known[number] > 0 ? this.known[number] - 1 : undefined;
  }

  private bind(number: number, net: Net): Net {
    if (number >= this.known.length) {
      const larger = new Int32Array(2 * number);
      larger.set(this.known);
      this.known = larger;
    }
    this.known[number] = net + 1;
    return net;
  }
}
