// Paths start at the script's own directory, which is ''. A `$` marks a part that is not known.
import { literalValue } from '../../lexer/unquote';
import type { Step } from './step';

/** For a place that could be anywhere. Two with one `mark` are the same place. */
export function unknownDirectory(mark: number): string {
  return `$${mark}/`;
}

/** Where a `cd` or its kin leads. */
export function directoryAfter({ invocation: { words }, directory, index }: Step): string {
  const target = words.length === 1 ? literalValue(words[0]) : null;
  if (target === null || /^[-~]|[*?[$]/.test(target)) return unknownDirectory(index + 1);
  return joinPath(directory, target.endsWith('/') ? target : `${target}/`);
}

/** A directory ends in `/`. */
export function joinPath(directory: string, path: string): string {
  if (path.startsWith('/') || path.startsWith('$')) return path;
  let joined = directory;
  for (const part of (path.includes('./') && path.match(/[^/]+\/?/g)) || [path]) {
    const last = part === '../' && /(?<=^|\/)[^/$]+\/$/.exec(joined);
    if (last && last[0] !== '../') joined = joined.slice(0, last.index);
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
