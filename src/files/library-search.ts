// The places where a library may be, in the order in which they are tried.
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import type { Reference } from '../model/script-file';
import type { Directories } from './directories';

/** How far above a script `$TEST_DIRECTORY` and its kin are looked for; twice as far for a longer path. */
const PARENTS_SEARCHED = 3;
/** Every Bats library has a file of this name, which so tells nothing by itself. */
const ENTRY_POINT = /^load(?:\.bash)?$/;

/** Where the shell would look, with a guess for each variable, and then where the user says. */
export function* nearPlaces(
  { path, hasUnknownBase, searchPath, libraryPath = [] }: Reference,
  scriptDirectory: string,
  fromDirectory: string,
  directories: Directories,
): Generator<string> {
  if (searchPath) {
    const directories = process.env[searchPath.variable] ?? searchPath.byDefault;
    for (const directory of directories.split(':')) if (directory) yield resolve(directory, path);
  }
  // A script runs in its own directory, so that is where a relative path starts, also in a library.
  yield resolve(hasUnknownBase ? fromDirectory : scriptDirectory, path);
  yield resolve(hasUnknownBase ? scriptDirectory : fromDirectory, path);
  // Once the harness has been read, it runs in a scratch directory below.
  if (!hasUnknownBase && path.startsWith('../')) yield resolve(scriptDirectory, 'trash', path);
  if (hasUnknownBase) {
    // The search stays in the project: `"$prefix/lib/"*.sh` is not `/lib/*.sh`.
    const parents = directories.places.parentsOf(resolve(scriptDirectory));
    const levels = PARENTS_SEARCHED * (path.includes('/') ? 2 : 1);
    for (const parent of parents.slice(0, levels)) yield resolve(parent, path);
  }
  const tails = libraryPath.length > 0 ? tailsOf(path) : [];
  for (const [index, tail] of tails.entries()) {
    const fits = (directory: string): boolean =>
      index === 0 ||
      !ENTRY_POINT.test(tail) ||
      tails[index - 1] === `${basename(directory)}/${tail}`;
    for (const directory of libraryPath.filter(fits)) yield join(directory, tail);
  }
}

/** From each directory above, where a runner may start it; then the one file nearby whose path ends so. */
export function* widePlaces(
  { path, hasUnknownBase }: Reference,
  scriptDirectory: string,
  fromDirectory: string,
  directories: Directories,
  except: string,
): Generator<string> {
  const tail = path.replace(/^(?:\.\.?\/)+/, '');
  if (ENTRY_POINT.test(tail)) return;
  const { inProject, amongTests } = directories.above(scriptDirectory);
  if (isAbsolute(path)) {
    // In a container, the project lies somewhere else.
    for (const each of tailsOf(path).slice(0, -1)) yield* inProject.map((top) => join(top, each));
    return;
  }
  const names = sourcesOf(tail);
  for (const directory of inProject) for (const name of names) yield join(directory, name);
  // What the product sources in turn does not lie among the tests.
  const isForProduct =
    directories.holdsTests(scriptDirectory) && !directories.holdsTests(fromDirectory);
  if (tail.includes('*') || (isForProduct && !tail.includes('/'))) return;
  const isOnPath = !hasUnknownBase && !path.includes('/') && /test/i.test(path);
  // Another part of the project may well have a `common.sh` of its own.
  for (const directory of tail.includes('/') || isOnPath ? inProject : amongTests) {
    for (const name of names) {
      const matches = directories
        .filesBelow(directory, basename(name))
        .filter((file) => file.endsWith(join(sep, name)) && file !== except);
      if (matches.length === 1) yield matches[0];
    }
  }
}

/** A build may drop a library's ending, or make it from a template. */
function sourcesOf(path: string): string[] {
  const stem = join(dirname(path), basename(path, '.sh'));
  return [...new Set([path, `${stem}.sh`, `${stem}.sh.in`, `${stem}.in`])];
}

/** `a/b` and `b`, for `../a/b`. */
function tailsOf(path: string): string[] {
  const parts = path.split('/').filter((part) => !/^\.{0,2}$/.test(part));
  return parts.map((_, start) => parts.slice(start).join('/'));
}
