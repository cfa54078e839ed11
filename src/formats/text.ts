import { constants, isUtf8 } from 'node:buffer';
import {
  accessSync,
  closeSync,
  constants as access,
  fchmodSync,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { constants as zlib, gunzipSync } from 'node:zlib';
import { InputError } from '../model/errors.js';
import { enforce, type Limits } from '../model/limits.js';

const CHUNK = 1 << 16;
const GZIP_SAMPLE = 4096;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the file system is read-only',
  EPIPE: 'its reader has closed it',
  ERR_INVALID_ARG_VALUE: 'the name holds a NUL character',
};

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** An InputError for a failure of the file system. Any other error stays what it is. */
function explained(error: unknown, verb: 'read' | 'write', file: string): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  const missing = verb === 'read' ? 'there is no such file' : 'its folder does not exist';
  const cause = code === 'ENOENT' ? missing : (CAUSES[code] ?? (error as Error).message);
  return new InputError(`cannot ${verb} the file: ${cause}`, { file });
}

/** Repeats a read or write for as long as a non-blocking pipe is not ready. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function using<T>(descriptor: number, work: (descriptor: number) => T): T {
  try {
    return work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A pipe or device states no size, so the limit also applies as the bytes arrive. */
function readAll(descriptor: number, file: string, limits: Limits): Buffer {
  const stated = fstatSync(descriptor).size;
  const chunks: Buffer[] = [];
  for (let total = 0; ;) {
    enforce(limits, 'fileSize', Math.max(stated, total), 'the size of the file in bytes', { file });
    const chunk = Buffer.allocUnsafe(Math.min(Math.max(stated - total, CHUNK), 1 << 30));
    const count = whenReady(() => readSync(descriptor, chunk));
    if (count === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    chunks.push(count < CHUNK ? Buffer.from(chunk.subarray(0, count)) : chunk.subarray(0, count));
    total += count;
  }
}

/**
 * The size that a gzip file's last bytes state, or 0. A file that is cut off has noise there, so they are believed
 * only where the start unpacks to a hundred times its size, as no real netlist does.
 */
function statedSizeOfBomb(packed: Buffer): number {
  if (packed.length <= GZIP_SAMPLE) return 0;
  const start = gunzipSync(packed.subarray(0, GZIP_SAMPLE), { finishFlush: zlib.Z_SYNC_FLUSH });
  return start.length > 100 * GZIP_SAMPLE ? packed.readUInt32LE(packed.length - 4) : 0;
}

function unpack(packed: Buffer, file: string, limits: Limits): Buffer {
  const admit = (size: number): void =>
    enforce(limits, 'unpackedSize', size, 'the unpacked size of the file in bytes', { file });
  try {
    admit(statedSizeOfBomb(packed));
    const maxOutputLength = Math.min(limits.unpackedSize, constants.MAX_LENGTH) || 1;
    return gunzipSync(packed, { maxOutputLength, chunkSize: 1 << 20 });
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') admit(Infinity);
    const fault = codeOf(error) === 'Z_BUF_ERROR' ? 'cut off' : `damaged (${(error as Error).message})`;
    throw new InputError(`the gzip data is ${fault}`, { file });
  }
}

/** The content of a file, unpacked if it is gzipped, whatever its name says. */
export function readBytes(path: string, limits: Limits): Uint8Array {
  try {
    const bytes = using(openSync(path, 'r'), (descriptor) => readAll(descriptor, path, limits));
    return bytes[0] === 0x1f && bytes[1] === 0x8b ? unpack(bytes, path, limits) : bytes;
  } catch (error) {
    throw explained(error, 'read', path);
  }
}

/** Without a mark, UTF-16 shows in the zero half of its ASCII characters. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i & 1] += byte === 0 ? 1 : 0));
  if (Math.max(zeros[0], zeros[1]) * 8 <= sample.length) return undefined;
  return zeros[1] > 4 * zeros[0] ? 'little' : zeros[0] > 4 * zeros[1] ? 'big' : undefined;
}

/** UTF-8 or UTF-16, else Latin-1. Every line ends in LF, and byte-order marks are gone. */
export function decodeText(content: Uint8Array, file: string): string {
  let bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  if (bytes.length > constants.MAX_STRING_LENGTH)
    throw new InputError(`a text file can hold at most ${constants.MAX_STRING_LENGTH} bytes`, { file });
  const order = utf16Order(bytes);
  if (order && bytes.length % 2 === 1)
    throw new InputError('the file is cut off within a UTF-16 character, or is not text', { file });
  if (order === 'big') bytes = Buffer.from(bytes).swap16();
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  let text = bytes.toString(order ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1');
  if (text.includes('\0'))
    throw new InputError('the file is not text in UTF-8, UTF-16 or Latin-1: it holds NUL bytes', { file });
  if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
  if (text.includes('\ufeff')) text = text.replace(/^\ufeff+/gm, '');
  // DOS editors end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

export const readText = (path: string, limits: Limits): string => decodeText(readBytes(path, limits), path);

type Content = string | Uint8Array | Iterable<string | Uint8Array>;

/** The content in pieces that are large enough to be worth a system call. */
export function* chunksOf(data: Content): Generator<Uint8Array> {
  let pending = '';
  for (const piece of typeof data === 'string' || data instanceof Uint8Array ? [data] : data) {
    if (typeof piece === 'string' && (pending += piece).length < CHUNK) continue;
    yield Buffer.from(pending);
    pending = '';
    if (typeof piece !== 'string') yield piece;
  }
  yield Buffer.from(pending);
}

function writeAll(descriptor: number, data: Content): void {
  for (const chunk of chunksOf(data))
    for (let done = 0; done < chunk.length;) done += whenReady(() => writeSync(descriptor, chunk, done));
}

/** Where the symbolic links lead, even if nothing is there yet; a number for a descriptor of this process. */
function destination(path: string): string | number {
  for (let at = path; ; at = resolve(realpathSync(dirname(at)), readlinkSync(at))) {
    const descriptor = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(at);
    if (descriptor) return Number(descriptor[1]);
    if (!lstatSync(at, { throwIfNoEntry: false })?.isSymbolicLink()) return at;
  }
}

function replaceFile(target: string, mode: number | undefined, data: Content): void {
  if (mode !== undefined) accessSync(target, access.W_OK);
  const draft = join(dirname(target), `.metaprove-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const opened = openSync(draft, 'wx');
  try {
    using(opened, (descriptor) => {
      if (mode !== undefined) fchmodSync(descriptor, mode & 0o777);
      writeAll(descriptor, data);
    });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** A file is replaced only by a complete one. Pipes, devices and open descriptors are written in place. */
export function writeWhole(path: string, data: Content): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    const target = destination(path);
    if (typeof target === 'number') writeAll(target, data);
    else if (!existing || existing.isFile()) replaceFile(target, existing?.mode, data);
    else using(openSync(path, 'w'), (descriptor) => writeAll(descriptor, data));
  } catch (error) {
    throw explained(error, 'write', path);
  }
}
