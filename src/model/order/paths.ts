// Paths start at the script's own directory, which is ''. A `$` marks a part that is not known.
/** For a place that could be anywhere. Two with one `mark` are the same place. */
export function unknownDirectory(mark: number): string {
  return `$${mark}/`;
}

/** A directory ends in `/`. */
export function joinPath(directory: string, path: string): string {
  if (path.startsWith('/') || path.startsWith('$')) return path;
  if (!path.includes('./')) return directory + path;
  let joined = directory;
  for (const part of path.match(/[^/]+\/?/g) ?? []) {
    const last = /(?<=^|\/)[^/$]+\/$/.exec(joined);
    if (part === '../' && last && last[0] !== '../') joined = joined.slice(0, last.index);
    else if (part !== './') joined += part;
  }
  return joined;
}

export function mayBeSamePath(one: string, other: string): boolean {
  return one === other || one.includes('$') || other.includes('$');
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
