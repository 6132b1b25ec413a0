import { basename, dirname, relative, resolve, sep } from 'node:path';
import { PLAIN_WORDS } from '../harness/plain';
import { workingTreeOf } from './revisions';

/** Outside a repository, this many directories above a script count as its project's. */
const DIRECTORIES_WITHOUT_ROOT = 3;

/** Guesses where plain test scripts lie, by their paths from the repository's root. */
export class TestPlaces {
  private readonly directories = new Map<string, 'tests' | 'data' | 'other'>();

  includes(path: string): boolean {
    const directory = dirname(path);
    const kind = this.directories.get(directory) ?? kindOf(resolve(directory));
    this.directories.set(directory, kind);
    return kind === 'tests' || (kind === 'other' && hasTestWord(basename(path)));
  }
}

export function holdsTests(directory: string): boolean {
  return kindOf(directory) === 'tests';
}

/** The repository's root; without one, the highest directory nearby that is named for tests. */
export function projectRootOf(directory: string): string {
  const root = workingTreeOf(directory);
  if (root !== undefined) return root;
  const levels = namesAbove(directory).reverse().findLastIndex(isNamedForTests);
  return resolve(directory, '../'.repeat(Math.max(levels, 0)));
}

function namesAbove(directory: string): string[] {
  const root = workingTreeOf(directory);
  return root === undefined
    ? directory.split(sep).slice(-DIRECTORIES_WITHOUT_ROOT)
    : relative(root, directory).split(sep);
}

function kindOf(directory: string): 'tests' | 'data' | 'other' {
  const names = namesAbove(directory);
  if (names.some((name) => PLAIN_WORDS.dataDirectory.test(name))) return 'data';
  return names.some(isNamedForTests) ? 'tests' : 'other';
}

function isNamedForTests(directory: string): boolean {
  return PLAIN_WORDS.testDirectory.test(directory) || hasTestWord(directory);
}

function hasTestWord(name: string): boolean {
  return name
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .some((word) => PLAIN_WORDS.testWord.test(word.replace(/\d+$/, '')));
}
