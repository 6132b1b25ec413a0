import { statSync } from 'node:fs';
import type * as os from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';

/** Undefined for a user who has none, such as one without a home in a container. */
export async function userCacheDirectory(): Promise<string | undefined> {
  try {
    const { default: envPaths } = await import('env-paths');
    const { cache } = envPaths('chainlint', { suffix: '' });
    // env-paths takes a relative XDG_CACHE_HOME, which the specification says to ignore.
    const directory = isAbsolute(cache)
      ? cache
      : join((require('node:os') as typeof os).homedir(), '.cache', 'chainlint');
    return isAbsolute(directory) && !isRootInAnothersHome(directory) ? directory : undefined;
  } catch {
    return undefined;
  }
}

/** `sudo -E make test` must not leave the user a `~/.cache` that only root can write. */
function isRootInAnothersHome(path: string): boolean {
  if (process.geteuid?.() !== 0) return false;
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? stats.uid !== 0 : isRootInAnothersHome(dirname(path));
}
