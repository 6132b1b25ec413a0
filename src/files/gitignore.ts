// What Git ignores. Git itself is asked where it can be, as only it knows which files are tracked.
import type ignore from 'ignore';
import { dirname, join, resolve } from 'node:path';
import { UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { perDirectory, textIfReadable } from './directories';
import { gitList } from './git';
import { isAtOrBelow } from './real-path';
import type { TestPlaces } from './test-places';

const LIST_IGNORED = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']; // prettier-ignore

export class GitIgnore {
  /** By a directory and a depth below it. */
  private readonly matchers = new Map<string, ReturnType<typeof ignore> | null>();

  constructor(private readonly places: TestPlaces) {}

  /** A test of the paths below `start`. Where that is ignored itself, the user has asked for all of it. */
  below(start: string): (path: string, isDirectory: boolean) => boolean {
    const top = resolve(start);
    const outermost = this.places.searchRootOf(top);
    const isIgnoredBelow = (base: string, path: string, isDirectory: boolean): boolean =>
      path !== base &&
      isAtOrBelow(path, base) &&
      (isIgnoredBelow(base, dirname(path), true) || this.isListed(path, isDirectory, outermost));
    if (isIgnoredBelow(outermost, top, true)) return () => false;
    return (path, isDirectory) => isIgnoredBelow(top, resolve(path), isDirectory);
  }

  /** For a path whose directory is not ignored. */
  private isListed(path: string, isDirectory: boolean, outermost: string): boolean {
    const repository = this.places.repositoryOf(dirname(path));
    const listed = repository === undefined ? null : this.askGit(repository);
    if (listed) return listed.has(path);
    const root = repository ?? outermost;
    // The nearest file that has something to say decides.
    for (let directory = dirname(path); ; directory = dirname(directory)) {
      const name = portablePath(path, directory);
      const matcher = this.matcherFor(directory, name.split('/').length - 1);
      const verdict = matcher?.test(isDirectory ? `${name}/` : name);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      if (directory === root) return false;
    }
  }

  /** Null without Git, or where it refuses the repository. */
  private readonly askGit = perDirectory((root): ReadonlySet<string> | null => {
    try {
      return new Set(gitList(root, LIST_IGNORED).map((name) => resolve(root, name)));
    } catch (error) {
      if (error instanceof UsageError) return null;
      throw error;
    }
  });

  private matcherFor(directory: string, depth: number): ReturnType<typeof ignore> | null {
    const key = `${depth} ${directory}`;
    if (!this.matchers.has(key)) {
      const rules = ['.git/info/exclude', '.gitignore']
        .map((name) => textIfReadable(join(directory, name)))
        .join('\n');
      // A file further down may have taken the directories on the way back in.
      const onTheWay = Array.from({ length: depth }, (_, level) => `!/${'*/'.repeat(level + 1)}`);
      const create = (): ReturnType<typeof ignore> =>
        (require('ignore') as typeof ignore)({ ignorecase: false, allowRelativePaths: true });
      this.matchers.set(key, rules.trim() === '' ? null : create().add(rules).add(onTheWay));
    }
    return this.matchers.get(key) ?? null;
  }
}
