import { fstatSync, writeSync } from 'node:fs';
import { escapeText } from '../report/escape';
import { describeError, errorCode, UsageError } from '../support/errors';

export type Channel = 'stdout' | 'stderr';

const DESCRIPTORS = { stdout: 1, stderr: 2 };
const READER_HAS_LEFT = ['EPIPE', 'ECONNRESET', 'EOF', 'ERR_STREAM_DESTROYED'];

/** Resolves once all is written, however slow the reader. A reader that has left is no error. */
export async function print(channel: Channel, data: string | Uint8Array): Promise<void> {
  if (data.length === 0) return;
  try {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    // Node's streams take milliseconds to load, and take a short write to a file for a whole one.
    const rest = isDevice(channel) ? bytes : writeDirectly(DESCRIPTORS[channel], bytes);
    if (rest.length > 0) await writeToStream(process[channel], rest);
  } catch (error) {
    if (channel === 'stderr' || READER_HAS_LEFT.includes(errorCode(error) ?? '')) return;
    throw new UsageError(`cannot write the output: ${describeError(error)}`);
  }
}

export function printNotices(notices: readonly string[]): Promise<void> {
  return print('stderr', notices.map((notice) => `chainlint: ${escapeText(notice)}\n`).join(''));
}

export function isTerminal(channel: Channel): boolean {
  return isDevice(channel) && process[channel].isTTY;
}

/** Undefined where there is no terminal, or it does not know its size. */
export function columnsOf(channel: Channel): number | undefined {
  return (isTerminal(channel) && process[channel].columns) || undefined;
}

function isDevice(channel: Channel): boolean {
  return fstatSync(DESCRIPTORS[channel]).isCharacterDevice();
}

/** Returns what is left over when a non-blocking pipe is full. */
function writeDirectly(descriptor: number, bytes: Uint8Array): Uint8Array {
  let written = 0;
  try {
    while (written < bytes.length) written += writeSync(descriptor, bytes, written);
  } catch (error) {
    if (errorCode(error) !== 'EAGAIN') throw error;
  }
  return bytes.subarray(written);
}

function writeToStream(stream: NodeJS.WriteStream, data: Uint8Array): Promise<void> {
  // The callback gets the error too; without a listener it would be thrown.
  if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
  return new Promise((resolve, reject) => {
    stream.write(data, (error) => (error ? reject(error) : resolve()));
  });
}
