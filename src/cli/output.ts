import { describeError, errorCode, UsageError } from '../errors';
import { escapeText } from '../report/escape';

export type Channel = 'stdout' | 'stderr';

/** Resolves once all is written, however slow the reader. A reader that has left is no error. */
export async function print(channel: Channel, data: string | Uint8Array): Promise<void> {
  // Even looking at a stream costs start-up time, and a clean run has nothing to say.
  if (data.length === 0) return;
  const stream = process[channel];
  if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
  const error = await new Promise<Error | null | undefined>((resolve) =>
    stream.write(data, resolve),
  );
  const hasLeft = ['EPIPE', 'ECONNRESET', 'ERR_STREAM_DESTROYED'].includes(errorCode(error) ?? '');
  if (error && !hasLeft && channel === 'stdout')
    throw new UsageError(`cannot write the output: ${describeError(error)}`);
}

export function printNotices(notices: readonly string[]): Promise<void> {
  return print('stderr', notices.map((notice) => `chainlint: ${escapeText(notice)}\n`).join(''));
}
