/** The job cannot be done as it was asked for. The message is all that a user needs to see. */
export class UsageError extends Error {
  override name = 'UsageError';
}

const SYSTEM_ERROR = /^E[A-Z\d]+: (.+?), \w+(?: '.*)?$/s;

/** An error in one line; for a system call, without its code and path. */
export function describeError(error: unknown): string {
  const message = (error as Partial<Error> | null)?.message ?? String(error);
  return SYSTEM_ERROR.exec(message)?.[1] ?? message;
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}
