import { statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Tree } from '@yowasp/yosys';
import { InputError, type Location } from '../../model/errors.js';
import { enforce } from '../../model/limits.js';
import type { ReadOptions } from '../options.js';
import { refuseImpostor } from '../source.js';
import { readText } from '../text.js';

/** A file that Verilog names. Comments and strings are matched too, so that nothing is found inside them. */
const REFERENCE =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|\\\S+|(`include\s*|\$readmem[bh]\s*\(\s*)"([^"\n]*)"|"[^"\n]*"/g;
const STAND_IN = /\bsource-(\d+)\.v\b/g;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The files that Yosys sees. It runs in a file system of its own, in which every file has a name of our making,
 * so that no path of the user's ever stands in a command.
 */
export class Sources {
  private readonly files: Record<string, string> = {};
  private readonly paths: string[] = [];
  private readonly standIns = new Map<string, string>();
  private readonly open: string[] = [];
  /** The files that includes by macro name, each of which just includes its stand-in. */
  private readonly forwards = new Map<string, string>();
  private readonly missing = new Map<string, () => Location>();

  constructor(readonly options: ReadOptions) {}

  /** Adds a file and all that it refers to, and returns the name under which Yosys finds it. */
  addFile(path: string): string {
    const known = this.standIns.get(resolve(path));
    if (known !== undefined) {
      const cycle = this.open.includes(known) ? this.open.slice(this.open.indexOf(known)) : undefined;
      if (cycle?.every((name) => !this.files[name].includes('`if')))
        throw new InputError('the file includes itself without end', { file: path });
      return known;
    }
    const text = readText(path, this.options.limits);
    if (/\S/.test(text)) refuseImpostor(text, path);
    const name = this.addText(path, text);
    this.standIns.set(resolve(path), name);
    if (!/`include|\$readmem/.test(text)) return name;
    enforce(this.options.limits, 'recursion', this.open.push(name), 'the depth of includes', { file: path });
    this.files[name] = this.files[name].replace(
      REFERENCE,
      (whole, lead: string | undefined, target: string, position: number) => {
        if (lead === undefined) return whole;
        // A missing file gets a name all the same: only Yosys knows whether an `ifdef` leaves it out.
        const found = this.find(target, [dirname(path)]);
        const standIn = found ?? this.reserve(target);
        if (!found)
          this.missing.set(standIn, () => ({ file: path, line: text.slice(0, position).split('\n').length }));
        return `${lead}"${standIn}"`;
      },
    );
    this.open.pop();
    return name;
  }

  /** Adds Verilog of our own. Messages call it by `title`. */
  addText(title: string, text: string): string {
    const name = this.reserve(title);
    this.files[name] = `${text}\n`;
    return name;
  }

  /** Puts the user's paths back into what Yosys says. */
  restore(message: string): string {
    return message.replace(STAND_IN, (name, number: string) => this.paths[Number(number)] ?? name);
  }

  locate({ file, line }: Location): Location {
    return { file: this.paths[parseInt(file.slice('source-'.length))] ?? file, line };
  }

  lineOf(name: string, line: number): string | undefined {
    return Object.hasOwn(this.files, name) ? this.files[name].split('\n', line).at(line - 1) : undefined;
  }

  /** Answers Yosys's call for a file that it lacks: one that a macro names is added, for the next run. */
  supply(name: string, main: string): void {
    const place = this.missing.get(name);
    const found =
      place || this.forwards.has(name)
        ? undefined
        : this.find(name, Array.from(this.standIns.keys(), dirname));
    if (found === undefined)
      throw new InputError(
        `the included file '${this.restore(name)}' is not found; name its folder with --include`,
        place?.() ?? { file: main },
      );
    this.forwards.set(name, `\`include "${found}"\n`);
  }

  tree(): Tree {
    const root: Tree = { ...this.files };
    for (const [path, text] of this.forwards) {
      // Yosys's file system passes over `..`.
      const steps = path.split('/').filter((step) => !['', '.', '..', '__proto__'].includes(step));
      let folder = root;
      for (const step of steps.slice(0, -1))
        folder = folder[step] = Object.hasOwn(folder, step) ? { ...(folder[step] as Tree) } : {};
      folder[steps[steps.length - 1]] = text;
    }
    return root;
  }

  /** The text of each of the user's files, by its path. */
  texts(): [string, string][] {
    return Array.from(this.standIns.values(), (name) => [this.restore(name), this.files[name]]);
  }

  private find(target: string, nearby: readonly string[]): string | undefined {
    const folders = [...nearby, ...(this.options.includeDirectories ?? []), '.'];
    const path = (isAbsolute(target) ? [target] : folders.map((folder) => join(folder, target))).find(isFile);
    return path === undefined ? undefined : this.addFile(path);
  }

  private reserve(path: string): string {
    return `source-${this.paths.push(path) - 1}.v`;
  }
}
