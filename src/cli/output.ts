import { fstatSync, writeFileSync } from 'node:fs';
import { describeError, errorCode, UsageError } from '../errors';
import { escapeText } from '../report/escape';

export type Channel = 'stdout' | 'stderr';

const DESCRIPTORS = { stdout: 1, stderr: 2 };
const READER_HAS_LEFT = ['EPIPE', 'ECONNRESET', 'ERR_STREAM_DESTROYED'];

/** Resolves once all is written, however slow the reader. A reader that has left is no error. */
export async function print(channel: Channel, data: string | Uint8Array): Promise<void> {
  // Even looking at a stream costs start-up time, and a clean run has nothing to say.
  if (data.length === 0) return;
  try {
    // Node's stream for a file takes a short write, as on a full disk, for a whole one.
    if (fstatSync(DESCRIPTORS[channel]).isFile()) writeFileSync(DESCRIPTORS[channel], data);
    else await writeToStream(process[channel], data);
  } catch (error) {
    if (channel === 'stderr' || READER_HAS_LEFT.includes(errorCode(error) ?? '')) return;
    throw new UsageError(`cannot write the output: ${describeError(error)}`);
  }
}

export function printNotices(notices: readonly string[]): Promise<void> {
  return print('stderr', notices.map((notice) => `chainlint: ${escapeText(notice)}\n`).join(''));
}

function writeToStream(stream: NodeJS.WriteStream, data: string | Uint8Array): Promise<void> {
  // The callback gets the error too; without a listener it would be thrown.
  if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
  return new Promise((resolve, reject) => {
    stream.write(data, (error) => (error ? reject(error) : resolve()));
  });
}
