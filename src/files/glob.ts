import type * as tinyglobby from 'tinyglobby';
import type picomatch from 'picomatch';
import { readdirSync, realpathSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { errorCode } from '../support/errors';
import { portablePath } from '../support/portable-path';

const SKIPPED_BY_GLOBSTAR = ['**/.git/**', '**/node_modules/**', '**/trash directory.*/**'];
const HIDDEN = /(?:^|[/{,(|])\.[^./]/;

/** Whether there is simply nothing at a path, as at the end of a dangling or circular symlink. */
export function isAbsence(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR', 'ELOOP'].includes(errorCode(error) ?? '');
}

/** picomatch hangs on a glob that ends in four backslashes, so each pair there goes in brackets. */
export function safeGlob(glob: string): string {
  return glob.replace(/\\{4,}$/, (run) => run.replaceAll('\\\\', '[\\\\]'));
}

/** The matches, sorted. `onUnreadable` hears of the places that may hide more. */
export function expandGlob(
  glob: string,
  base: string | undefined,
  onUnreadable: (path: string, error: unknown) => void,
): string[] {
  const pattern = safeGlob(glob);
  const absolute = isAbsolute(pattern);
  // tinyglobby passes over what it cannot read, so its calls are watched.
  const watched = <Call>(call: Call, matters: (path: string) => boolean): Call =>
    ((path: string, options: unknown): unknown => {
      try {
        return (call as (path: string, options: unknown) => unknown)(path, options);
      } catch (error) {
        const shown = absolute ? resolve(path) : portablePath(path, base) || '.';
        if (!isAbsence(error) && matters(shown)) onUnreadable(shown, error);
        throw error;
      }
    }) as Call;
  const matches = (require('tinyglobby') as typeof tinyglobby).globSync(pattern, {
    cwd: base,
    absolute,
    onlyFiles: false,
    expandDirectories: false,
    ignore: pattern.includes('**') ? SKIPPED_BY_GLOBSTAR : [],
    fs: {
      // `**` enters hidden directories, though it matches nothing in them.
      readdirSync: watched(readdirSync, (path) => HIDDEN.test(pattern) || !HIDDEN.test(path)),
      realpathSync: watched(realpathSync, (path) =>
        (require('picomatch') as typeof picomatch)(pattern)(path),
      ),
    },
  });
  return matches.sort().map((match) => match.replace(/(?<=.)\/$/, ''));
}

/** The directory in which the search for a glob starts. */
export function baseOfGlob(pattern: string): string {
  return pattern.replace(/[^/]*[*?[{(].*/s, '') || '.';
}
