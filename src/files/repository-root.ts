import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { FileReport, Repository } from '../report/model';

/**
 * The repository of the working directory, or else the one that holds all the files.
 * There is one root for a run, so a submodule's files keep their paths when seen from above.
 */
export function findRepository(files: readonly FileReport[]): Repository | undefined {
  const root = rootAbove('.') ?? sharedRoot(files);
  if (root === undefined) return;
  const paths = files.filter(({ findings }) => findings.length > 0).map(({ path }) => path);
  return { root, realPaths: new Map(paths.map((path) => [path, placeIn(root, path) ?? path])) };
}

function sharedRoot(files: readonly FileReport[]): string | undefined {
  const directories = new Set(files.map(({ path }) => dirname(path)));
  const roots = [...directories].map(rootAbove);
  return roots.find(
    (root) => root !== undefined && roots.every((each) => each && isInside(root, each)),
  );
}

function rootAbove(start: string): string | undefined {
  for (let directory = realPath(start) ?? resolve(start); ; directory = dirname(directory)) {
    // In a worktree or a submodule, `.git` is a file.
    if (existsSync(join(directory, '.git'))) return directory;
    if (directory === dirname(directory)) return;
  }
}

/** Git tracks a file under its real path. A link that leads out of the repository is not followed. */
function placeIn(root: string, path: string): string | undefined {
  const real = realPath(path);
  if (real !== undefined && isInside(root, real)) return real;
  const absolute = resolve(path);
  const parent = dirname(absolute) === absolute ? undefined : placeIn(root, dirname(absolute));
  return parent && join(parent, basename(absolute));
}

function isInside(directory: string, path: string): boolean {
  const rest = relative(directory, path);
  return rest.split(sep)[0] !== '..' && !isAbsolute(rest);
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    // The name given to standard input need not exist.
    return undefined;
  }
}
