import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { errorCode } from '../errors';
import { LimitError } from '../lexer/limits';
import { acceptUtf8, decode, type Decoded } from './encoding';

export const MAX_FILE_SIZE = 32 * 1024 * 1024;
const RETRY_MILLISECONDS = 5;

const AS_UTF8 = { encoding: 'utf8' } as const;

let buffer = Buffer.allocUnsafeSlow(256 * 1024);

export function checkSize(size: number): void {
  if (size > MAX_FILE_SIZE) throw new LimitError('larger than the limit of 32 MiB');
}

/** `size` is that of a regular file, and 0 for anything else. */
export function readText(path: string, size: number): Decoded {
  checkSize(size);
  // Node reads UTF-8 in one call. A pipe, or `/dev/stdin` on BSD, would give no second try.
  const canReadTwice = size > 0 && !path.startsWith('/dev/');
  return (canReadTwice && acceptUtf8(readFileSync(path, AS_UTF8))) || decode(readFile(path));
}

/** The bytes are valid until the next read, which saves allocating for each of many files. */
export function readFile(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    return readToEnd(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Checks the size as it goes, since a pipe has none to ask for. */
export function readToEnd(descriptor: number): Buffer {
  for (let size = 0; ;) {
    if (size === buffer.length) {
      buffer = Buffer.concat([buffer], Math.min(size * 2, MAX_FILE_SIZE + 1));
    }
    const count = readSome(descriptor, size);
    if (count === 0) return buffer.subarray(0, size);
    checkSize((size += count));
  }
}

function readSome(descriptor: number, offset: number): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer, offset, buffer.length - offset, null);
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0;
      // Whoever opened standard input may have left it non-blocking.
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}
