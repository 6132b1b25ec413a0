import { closeSync, openSync, readSync } from 'node:fs';
import { LimitError } from '../lexer/limits';
import { errorCode } from '../support/errors';

export const MAX_FILE_SIZE = 32 * 1024 * 1024;
const RETRY_MILLISECONDS = 5;

export function checkSize(size: number): void {
  if (size > MAX_FILE_SIZE) throw new LimitError('larger than the limit of 32 MiB');
}

/** Its bytes are valid until its next read, which saves allocating for each of many files. */
export class Reader {
  private buffer = Buffer.allocUnsafeSlow(256 * 1024);

  /** `size` is that of a regular file, and 0 for anything else. */
  readFile(path: string, size = 0): Buffer {
    checkSize(size);
    const descriptor = openSync(path, 'r');
    try {
      return this.readToEnd(descriptor, size);
    } finally {
      closeSync(descriptor);
    }
  }

  /** Checks the size as it goes, since a pipe has none to ask for. */
  private readToEnd(descriptor: number, expectedSize: number): Buffer {
    for (let size = 0; ;) {
      if (size === this.buffer.length) {
        this.buffer = Buffer.concat([this.buffer], Math.min(size * 2, MAX_FILE_SIZE + 1));
      }
      const count = readSome(descriptor, this.buffer, size);
      checkSize((size += count));
      // A file that has grown since its size was taken would have filled more of the buffer.
      const isWhole = size === expectedSize && size < this.buffer.length;
      if (count === 0 || isWhole) return this.buffer.subarray(0, size);
    }
  }
}

/** For bytes that are decoded or copied at once. */
export const sharedReader = new Reader();

export function readSome(descriptor: number, buffer: Buffer, offset: number): number {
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

const head = Buffer.allocUnsafeSlow(2048);

/** Enough of a file to tell its language; nothing if it is binary, or cannot be read. */
export function headIfReadable(path: string): string {
  try {
    const descriptor = openSync(path, 'r');
    try {
      const size = readSync(descriptor, head);
      const isUtf16 = head[0] === 0xff && head[1] === 0xfe;
      const text = head.toString(isUtf16 ? 'utf16le' : 'utf8', 0, size);
      return text.includes('\0') ? '' : text;
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return '';
  }
}
