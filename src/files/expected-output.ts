// Some suites judge a script by comparing what it prints with a file.
import { basename, dirname, join, relative } from 'node:path';
import type { Directories } from './directories';

const ENDINGS = ['out', 'stdout', 'output', 'expected', 'expect', 'exp', 'ok', 'good', 'result', 'ref', 'golden', 'right', 'gold']; // prettier-ignore
const DIRECTORIES = ['expected', 'expect', 'results', 'golden', 'output', 'ref'];

/** `a.out` or `a.out.linux` beside `a.sh`, `expected/a`, or `expected/net/a` for `scripts/net/a.sh`. */
export function hasExpectedOutput(file: string, directories: Directories): boolean {
  const directory = dirname(file);
  const stems = [...new Set([basename(file), basename(file).replace(/\.\w+$/, '')])];
  const withEndings = stems.flatMap((stem) => ENDINGS.map((ending) => `${stem}.${ending}`));
  const folders = directories
    .nearby(directory)
    .flatMap((top) => DIRECTORIES.map((name) => join(top, name)))
    .filter((folder) => directories.has(folder) && relative(folder, directory) !== '')
    .flatMap((folder) => [folder, join(folder, basename(directory))]);
  const has = (folder: string, names: readonly string[]): boolean =>
    names.some((name) => directories.has(join(folder, name)));
  return (
    has(directory, withEndings) ||
    withEndings.some((name) => directories.stemsIn(directory).has(name)) ||
    folders.some((each) => has(each, [...stems, ...withEndings]))
  );
}
