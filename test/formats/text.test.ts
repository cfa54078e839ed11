import {
  chmodSync,
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeText, readBytes, readText, writeWhole } from '../../src/formats/text.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { scratchFolder } from '../support/outside.js';

const folder = scratchFolder();
const saved = (name, content) => {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
};

describe('decoding', () => {
  const text = 'INPUT(é)\nOUTPUT(é)\n';
  const wide = (content) => Buffer.from(content, 'utf16le');
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['two joined files with marks', Buffer.from(`\ufeff${text.replace('\n', '\n\ufeff')}`)],
    ['UTF-16LE with a mark', wide(`\ufeff${text}`)],
    ['UTF-16BE with a mark', wide(`\ufeff${text}`).swap16()],
    ['UTF-16LE', wide(text)],
    ['UTF-16BE', wide(text).swap16()],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['a closing Ctrl-Z', Buffer.from(`${text}\x1a`)],
  ])('%s', (_, bytes) => expect(decodeText(bytes, 'f')).toBe(text));

  test('binary data and half a character are refused', () => {
    expect(() => decodeText(Buffer.from('PK\x03\x04\0\0 an archive'), 'f')).toThrow(
      /f: the file is not text/,
    );
    expect(() => decodeText(wide(`\ufeff${text}`).subarray(0, 9), 'f')).toThrow(/cut off/);
  });
});

describe('reading', () => {
  test('gzip is known by its content', () => {
    expect(readText(saved('packed file é.txt', gzipSync('a\r\n')), DEFAULT_LIMITS)).toBe('a\n');
  });

  test('each failure names its cause', () => {
    const packed = gzipSync('x'.repeat(1000));
    const read = (path, limits) => () => readBytes(path, { ...DEFAULT_LIMITS, ...limits });
    expect(read(join(folder, 'missing'))).toThrow(/missing: cannot read the file: there is no such file/);
    expect(read(folder)).toThrow(/it is a folder/);
    expect(read(saved('cut', packed.subarray(0, 15)))).toThrow(/gzip data is cut off/);
    expect(read(saved('damaged', Buffer.concat([packed.subarray(0, -8), Buffer.alloc(8)])))).toThrow(
      /damaged/,
    );
    expect(read(saved('large', '12345'), { fileSize: 4 })).toThrow(/--limit fileSize=N/);
    expect(read(saved('bomb', packed), { unpackedSize: 999 })).toThrow(/--limit unpackedSize=N/);
    expect(read(saved('fits', packed), { unpackedSize: 1000 })()).toHaveLength(1000);
  });

  test('a gzip bomb is refused by the size that it states, and a mere cut is not taken for one', () => {
    const bomb = gzipSync(Buffer.alloc(6_000_000));
    expect(readBytes(saved('zeros', bomb), DEFAULT_LIMITS)).toHaveLength(6_000_000);
    bomb.writeUInt32LE(4_000_000_000, bomb.length - 4);
    expect(() => readBytes(saved('bomb', bomb), DEFAULT_LIMITS)).toThrow(/--limit unpackedSize=N/);
    const counting = gzipSync(Array.from({ length: 20_000 }, (_, k) => k).join());
    const cut = saved('cut', Buffer.concat([counting.subarray(0, 9000), Buffer.alloc(4, 0x7f)]));
    expect(() => readBytes(cut, DEFAULT_LIMITS)).toThrow(/cut off|damaged/);
  });

  test.skipIf(!existsSync('/dev/zero'))('an endless device meets the limit', () => {
    expect(() => readBytes('/dev/zero', { ...DEFAULT_LIMITS, fileSize: 200_000 })).toThrow(/fileSize/);
  });

  test.skipIf(!process.getuid?.())('a file without permission', () => {
    const path = saved('private', 'x');
    chmodSync(path, 0);
    expect(() => readBytes(path, DEFAULT_LIMITS)).toThrow(/permission denied/);
    expect(() => writeWhole(path, 'y')).toThrow(/permission denied/);
  });
});

describe('writing', () => {
  test('pieces of text and bytes stay in order', () => {
    const path = join(folder, 'pieces');
    writeWhole(path, ['é', Uint8Array.of(65), 'x'.repeat(100_000), 'z']);
    expect(readFileSync(path, 'utf8')).toBe(`éA${'x'.repeat(100_000)}z`);
  });

  test('a failure leaves the old file and nothing else', () => {
    mkdirSync(join(folder, 'own'));
    const path = saved('own/kept', 'old');
    function* failing() {
      yield 'x'.repeat(100_000);
      throw new RangeError('half way');
    }
    expect(() => writeWhole(path, failing())).toThrow(RangeError);
    expect(readFileSync(path, 'utf8')).toBe('old');
    expect(readdirSync(join(folder, 'own'))).toEqual(['kept']);
  });

  test('links and modes survive', () => {
    const target = saved('target', 'old');
    chmodSync(target, 0o640);
    for (const name of ['target', 'not yet there']) {
      const link = join(folder, `link to ${name}`);
      symlinkSync(name, link);
      writeWhole(link, 'new');
      expect(lstatSync(link).isSymbolicLink()).toBe(true);
      expect(readFileSync(join(folder, name), 'utf8')).toBe('new');
    }
    expect(statSync(target).mode & 0o777).toBe(0o640);
  });

  test.skipIf(!existsSync('/dev/fd'))('an open descriptor is written where it stands', () => {
    const descriptor = openSync(join(folder, 'log'), 'w');
    writeSync(descriptor, 'before ');
    writeWhole(`/dev/fd/${descriptor}`, 'during ');
    writeSync(descriptor, 'after');
    closeSync(descriptor);
    expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('before during after');
  });

  test('each failure names its cause', () => {
    expect(() => writeWhole(join(folder, 'no/file'), '')).toThrow(/its folder does not exist/);
    expect(() => writeWhole(folder, '')).toThrow(/cannot write the file: it is a folder/);
    symlinkSync('circle', join(folder, 'circle'));
    expect(() => writeWhole(join(folder, 'circle'), '')).toThrow(/form a loop/);
  });
});
