import { accessSync, constants, statSync, type Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { LoadOptions, Observer, Reading } from '../jobs/design.js';
import { InputError } from '../model/errors.js';
import { warn } from './terminal.js';

export { writeWhole } from '../formats/text.js';

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Equal for two paths to one file, through links too. Devices and pipes may be shared, and have none. */
function identityOf(path: string): string | undefined {
  const status = statusOf(path);
  if (!status) return resolve(path);
  return status.isFile() ? `${status.dev}:${status.ino}` : undefined;
}

function obstacleTo(file: string): string | undefined {
  const status = statusOf(file);
  if (status?.isDirectory() || /[/\\]$/.test(file)) return 'it is a folder';
  if (!statusOf(dirname(file))?.isDirectory()) return 'its folder does not exist';
  try {
    accessSync(status ? file : dirname(file), constants.W_OK);
    return undefined;
  } catch {
    return 'permission denied';
  }
}

/**
 * The flags as options for loading a design. Refuses at once an output file that cannot be written or is named
 * twice, and while loading, one that is also an input.
 */
export function reading<Flags extends LoadOptions>(
  flags: Flags,
  outputs: readonly (string | undefined)[] = [],
  observer?: Observer,
): Flags & Required<Pick<Reading, 'warn' | 'observe'>> {
  const taken = new Map<string | undefined, string>();
  for (const file of outputs.filter((output) => output !== undefined)) {
    if (file === '') throw new InputError('the name of an output file is empty');
    const identity = identityOf(file);
    const obstacle = taken.has(identity) ? 'it is named for two outputs' : obstacleTo(file);
    if (obstacle) throw new InputError(`cannot write the file: ${obstacle}`, { file });
    if (identity) taken.set(identity, file);
  }
  const observe: Observer = (inputs, content) => {
    observer?.(inputs, content);
    for (const input of taken.size > 0 ? inputs : []) {
      const file = taken.get(identityOf(input));
      if (file) throw new InputError('cannot write the file: it is also an input', { file });
    }
  };
  // A file that is read twice says the same things twice.
  const said = new Set<string>();
  return { ...flags, observe, warn: (message) => void (said.size < said.add(message).size && warn(message)) };
}
