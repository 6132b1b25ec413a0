import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';

/** An absolute path without symlinks, as far as it exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch {
    const parent = dirname(absolute);
    return parent === absolute ? absolute : join(realPath(parent), basename(absolute));
  }
}

/** Follows the symlinks on the way to a file, but leaves the file its own name. */
export function inRealDirectory(path: string): string {
  return join(realPath(dirname(path)), basename(path));
}

/** Both paths are absolute. */
export function isAtOrBelow(path: string, directory: string): boolean {
  return (
    path === directory || path.startsWith(directory.endsWith(sep) ? directory : directory + sep)
  );
}
