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

function kindOf(directory: string): 'tests' | 'data' | 'other' {
  const root = workingTreeOf(directory);
  const names =
    root === undefined
      ? directory.split(sep).slice(-DIRECTORIES_WITHOUT_ROOT)
      : relative(root, directory).split(sep);
  if (names.some((name) => PLAIN_WORDS.dataDirectory.test(name))) return 'data';
  const holdsTests = (name: string): boolean =>
    PLAIN_WORDS.testDirectory.test(name) || hasTestWord(name);
  return names.some(holdsTests) ? 'tests' : 'other';
}

function hasTestWord(name: string): boolean {
  return name
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .some((word) => PLAIN_WORDS.testWord.test(word.replace(/\d+$/, '')));
}
