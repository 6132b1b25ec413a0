import { relative, sep } from 'node:path';

/** `path` from `directory`, with forward slashes, as CI services, patches and baselines want it. */
export function portablePath(path: string, directory = '.'): string {
  return relative(directory, path).replaceAll(sep, '/');
}
