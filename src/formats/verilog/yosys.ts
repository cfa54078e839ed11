import { InputError } from '../../model/errors.js';
import type { Sources } from './sources.js';

export interface YosysOutput {
  /** What the script wrote to standard output. */
  readonly text: string;
  readonly warnings: readonly string[];
}

/** Warnings about what we check ourselves, or what has no bearing on our reading. */
const IRRELEVANT = /tri-state logic|Replacing memory|is assigned in a (block|continuous)|Deep recursion/;
/** The longest string that V8 can hold, nearly. */
const LONGEST_OUTPUT = 500_000_000;

const tidy = (message: string, sources: Sources): string =>
  sources.restore(message.replace(/`\\?([^`'\n]*)'/g, "'$1'")).replace(/[.!]$/, '');

function failure(log: string, sources: Sources, main: string): InputError | undefined {
  const found = /^(?:(.*?):(\d+)(?:\.[\d.-]+)?: )?ERROR: (.*)/m.exec(log);
  if (!found) return undefined;
  const [, file, line, message] = found;
  const reason = tidy(message, sources)
    .replace(/TOK_(\w+)/g, (_, token: string) => (token === 'ID' ? 'name' : token.toLowerCase()))
    .replace(/^Can't find object for defparam ['`](.*)['`]/, "there is no parameter '$1'");
  return new InputError(
    reason,
    file === undefined ? { file: main } : sources.locate({ file, line: Number(line) || undefined }),
  );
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
  const { runYosys, Exit } = await import('@yowasp/yosys');
  const output: Buffer[] = [];
  const errors: Buffer[] = [];
  let size = 0;
  const collect = (chunks: Buffer[]) => (bytes: Uint8Array | null) => {
    if (!bytes) return;
    if ((size += bytes.length) > LONGEST_OUTPUT) throw new RangeError('too much output');
    chunks.push(Buffer.from(bytes));
  };
  try {
    await runYosys(['-q', '-p', commands.join('; ')], sources.tree(), {
      stdin: null,
      stdout: collect(output),
      stderr: collect(errors),
      decodeASCII: false,
    });
  } catch (error) {
    const log = Buffer.concat(errors).toString();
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
      `Yosys gave up (${(error as Error).message}): the design is too large or too deeply nested for it, or a ` +
        'module, macro or loop expands without end',
      { file: main },
    );
  }
  const warnings = Buffer.concat(errors)
    .toString()
    .split('\n')
    .filter((line) => line.includes('Warning: ') && !IRRELEVANT.test(line))
    .map((line) => tidy(line.replace('Warning: ', ''), sources));
  return { text: Buffer.concat(output).toString(), warnings };
}
