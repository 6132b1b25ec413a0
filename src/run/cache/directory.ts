import type * as os from 'node:os';
import { isAbsolute, join } from 'node:path';

/** Undefined for a user who has none, such as one without a home in a container. */
export async function userCacheDirectory(): Promise<string | undefined> {
  try {
    const { default: envPaths } = await import('env-paths');
    // env-paths takes a relative XDG_CACHE_HOME, which the specification says to ignore.
    return [
      envPaths('chainlint', { suffix: '' }).cache,
      join((require('node:os') as typeof os).homedir(), '.cache', 'chainlint'),
    ].find((path) => isAbsolute(path));
  } catch {
    return undefined;
  }
}
