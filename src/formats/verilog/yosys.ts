import { constants } from 'node:buffer';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { InputError } from '../../model/errors.js';
import { enforce } from '../../model/limits.js';
import { guardAgainstEndless } from './endless.js';
import type { Sources } from './sources.js';

export interface YosysOutput {
  /** What the script wrote to standard output. */
  readonly text: string;
  readonly warnings: readonly string[];
}

/** Warnings about what we check ourselves, or what has no bearing on our reading. */
const IRRELEVANT =
  /tri-state logic|Replacing memory|is assigned in a (block|continuous)|Deep recursion|hot comments/;
/** Valid Verilog that Yosys takes for a syntax error. */
const UNSUPPORTED =
  /(?:^|[;(])\s*(primitive|r?[npc]mos|r?tran(?:if[01])?|pull(?:up|down)|tri(?:0|1|reg)|(?:strong|weak|pull)[01]|force|fork|class)\b/;
const LONGEST_SHOWN_LINE = 300;
const ENDLESS = 'a module, macro or loop expands without end';
/** The longest delay that a timer can have, in milliseconds. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** How much of a WebAssembly function runs before V8 optimises it: by default in Node 20, and for Yosys. */
const [USUAL_BUDGET, YOSYS_BUDGET] = [1_800_000, 100_000_000];

/** Yosys is 30 MB of code. Validating all of it, and optimising what is merely warm, takes longer than most runs. */
async function loadYosys(): Promise<typeof import('@yowasp/yosys')> {
  setFlagsFromString('--wasm-lazy-validation');
  setFlagsFromString(`--wasm-tiering-budget=${YOSYS_BUDGET}`);
  const yosys = await import('@yowasp/yosys');
  await yosys.runYosys();
  setFlagsFromString(`--wasm-tiering-budget=${USUAL_BUDGET}`);
  return yosys;
}

/** Yosys writes line by line. One growing buffer spares the collector millions of small ones. */
class Collector {
  private bytes = Buffer.alloc(4096);
  private length = 0;

  readonly write = (chunk: Uint8Array | null): void => {
    if (!chunk) return;
    const end = this.length + chunk.length;
    if (end > constants.MAX_STRING_LENGTH) throw new RangeError('too much output');
    if (end > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * end);
    this.bytes.set(chunk, this.length);
    this.length = end;
  };

  text(): string {
    return this.bytes.toString('utf8', 0, this.length);
  }
}

const tidy = (message: string, sources: Sources): string =>
  sources.restore(message.replace(/`\\?([^`'\n]*)'/g, "'$1'")).replace(/[.!]$/, '');

function failure(log: string, sources: Sources, main: string): InputError | undefined {
  const found = /^(?:(.*?):(\d+)(?:\.[\d.-]+)?: )?ERROR: (.*)/m.exec(log);
  if (!found) return undefined;
  const [, file, line, message] = found;
  const reason = tidy(message, sources)
    .replace(/TOK_(\w+)/g, (_, token: string) => (token === 'ID' ? 'name' : token.toLowerCase()))
    .replace(/^Can't find object for defparam ['`](.*)['`]/, "there is no parameter '$1'")
    .replace(
      /^Assert .* == AST_CELLTYPE.*/,
      'an array of gate primitives is not supported: write a generate loop',
    )
    .replace(/^System task .* executed/, '$&: leave out the test bench, or name the design with --top');
  if (file === undefined) return new InputError(reason, { file: main });
  const text = Number(line) > 0 ? sources.lineOf(file, Number(line)) : undefined;
  const keyword = reason.startsWith('syntax error') ? UNSUPPORTED.exec(text ?? '')?.[1] : undefined;
  return new InputError(keyword ? `'${keyword}' is not supported (${reason})` : reason, {
    ...sources.locate({ file, line: Number(line) || undefined }),
    ...(text && text.length <= LONGEST_SHOWN_LINE && { text }),
  });
}

/**
 * Runs commands of ours on `sources`. Yosys is WebAssembly with a file system in memory, and is compiled once
 * a process. `main` is the file that is blamed when Yosys names none.
 */
export async function runScript(
  commands: readonly string[],
  sources: Sources,
  main: string,
): Promise<YosysOutput> {
  const { limits } = sources.options;
  const watch = guardAgainstEndless(sources.texts(), limits);
  const { runYosys, Exit } = await loadYosys();
  const [output, errors] = [new Collector(), new Collector()];
  const stderr = (chunk: Uint8Array | null): void => {
    errors.write(chunk);
    if (chunk) watch(Buffer.from(chunk).toString());
  };
  const streams = { stdin: null, stdout: output.write, stderr };
  const run = (): unknown =>
    runYosys(['-v', '2', '-p', commands.join('; ')], sources.tree(), {
      ...streams,
      decodeASCII: false,
      synchronously: true,
    });
  try {
    // A script's timeout is the one thing that stops WebAssembly in its own thread.
    runInNewContext(
      'run()',
      { run },
      { timeout: Math.min(Math.ceil(limits.elaboration * 1000) || 1, LONGEST_TIMEOUT) },
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT')
      enforce(
        limits,
        'elaboration',
        Infinity,
        `${ENDLESS}, or the design is very large: the time in seconds`,
        { file: main },
      );
    const log = errors.text();
    const wanted = /ERROR: Can't open include file `(.*)'!/.exec(log);
    if (wanted) {
      sources.supply(wanted[1], main);
      return runScript(commands, sources, main);
    }
    const stated = failure(log, sources, main);
    if (stated) throw stated;
    if (!(error instanceof Exit || error instanceof RangeError || (error as Error).name === 'RuntimeError'))
      throw error;
    throw new InputError(
      `Yosys gave up (${(error as Error).message}): ${ENDLESS}, or the design is too large or too deeply nested`,
      { file: main },
    );
  }
  const warnings = errors
    .text()
    .split('\n')
    .filter((line) => line.includes('Warning: ') && !IRRELEVANT.test(line))
    .map((line) => tidy(line.replace('Warning: ', ''), sources));
  return { text: output.text(), warnings };
}
