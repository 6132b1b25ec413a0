import { isAbsolute } from 'node:path';

/** Undefined for a user who has none, such as one without a home in a container. */
export async function userCacheDirectory(): Promise<string | undefined> {
  try {
    const { default: envPaths } = await import('env-paths');
    const { cache } = envPaths('chainlint', { suffix: '' });
    // A relative XDG_CACHE_HOME is not valid, and would put the cache into the project.
    return isAbsolute(cache) ? cache : undefined;
  } catch {
    return undefined;
  }
}
