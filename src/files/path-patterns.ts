// Paths as runners and build files spell them, with variables and globs.
import type picomatch from 'picomatch';
import { sep } from 'node:path';

const GLOB = /[*?[]/;
/** Text that was taken for a path, such as a script for `sed`. picomatch hangs on some of it. */
const NO_PATH = /[\\()]|^[^]{256}|(?:\*[^*]+){6}/;

/** `lib/a.sh` for `$top/lib/a.sh`, and `lib/*.sh` for `lib/$name.sh`. */
export function literalTail(word: string): string {
  const parts = word.split('/');
  const name = parts.pop()?.replace(/\$(?:\{[^}]*\}?|\w+|[@*<^])?/g, '*') ?? '';
  const start = parts.findLastIndex((part) => /[$`]/.test(part)) + 1;
  return [...parts.slice(start).filter((part) => part !== '.' && part !== ''), name].join('/');
}

export function isGlob(pattern: string): boolean {
  return GLOB.test(pattern);
}

/** Whether a path ends in what the pattern says. */
export function endsLike(pattern: string, path: string): boolean {
  const parts = pattern.split('/').filter((part) => part !== '..');
  const end = path.split(sep).slice(-parts.length).join('/');
  return isGlob(pattern) ? matcherFor(parts.join('/'))(end) : end === parts.join('/');
}

const matchers = new Map<string, (path: string) => boolean>();

export function matcherFor(glob: string): (path: string) => boolean {
  const matcher = matchers.get(glob) ?? compile(glob);
  matchers.set(glob, matcher);
  return matcher;
}

/** Nearly all are like `lib-*.sh`, which is not worth loading a package for. */
function compile(glob: string): (path: string) => boolean {
  if (NO_PATH.test(glob)) return () => false;
  const [, start, end] = /^([\w.-]*)\*([\w.-]*)$/.exec(glob) ?? ([] as (string | undefined)[]);
  if (start === undefined || end === undefined) {
    return (require('picomatch') as typeof picomatch)(glob, { posix: true, nonegate: true });
  }
  return (name) =>
    name.length >= glob.length - 1 &&
    name.startsWith(start) &&
    name.endsWith(end) &&
    (start !== '' || !name.startsWith('.'));
}
