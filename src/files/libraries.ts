import type picomatch from 'picomatch';
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type { Reference } from '../analysis/script-file';
import type { LibraryText, Neighbours } from '../lint/linter';
import { portablePath } from '../support/portable-path';
import { decode } from './encoding';
import { scriptsIn, sourcingLines, subdirectoriesOf } from './neighbours';
import { sharedReader } from './read';
import { realPath } from './real-path';
import { maySource, possibleRunnersIn, type Runner } from './runners';

/** How far above a script `$TEST_DIRECTORY` and its kin are looked for; twice as far for a longer path. */
const PARENTS_SEARCHED = 3;
/** How far above a file its runner may lie. */
const RUNNER_LEVELS = 2;

/** A suite may also source the product that it tests, whose functions are no test helpers. */
export function belongsToSuite(libraryPath: string, scriptPath: string): boolean {
  const scriptDirectory = dirname(realPath(scriptPath));
  const path = portablePath(libraryPath, scriptDirectory);
  return !/^\.\.\/(?:.*\/)?[^./][^/]*\//.test(path) || /lib|test|sharness|helper|common/.test(path);
}

/** The paths that a `*` in the last part matches, in order. Throws if the directory cannot be read. */
export function expandGlob(path: string): string[] {
  if (!basename(path).includes('*')) return [path];
  const matches = (require('picomatch') as typeof picomatch)(basename(path));
  const names = readdirSync(dirname(path)).filter((name) => matches(name));
  return names.sort().map((name) => join(dirname(path), name));
}

/** Finds sourced files on disk. They are read once, and never run. */
export class LibraryFiles implements Neighbours {
  private readonly answers = new Map<string, readonly LibraryText[]>();
  private readonly sourcingsByDirectory = new Map<string, { path: string; lines: string }[]>();
  private readonly runnersByDirectory = new Map<string, readonly Runner[]>();
  private readonly texts = new Map<string, LibraryText>();
  /** Of all that it has read and holds. */
  size = 0;

  /** `onLookup` hears of each path or glob before it is tried, whether or not it is there. */
  constructor(private readonly onLookup?: (path: string) => void) {}

  resolve(reference: Reference, fromPath: string, scriptPath: string): readonly LibraryText[] {
    const [scriptDirectory, fromDirectory] = [dirname(scriptPath), dirname(fromPath)];
    const key = [reference.path, reference.hasUnknownBase, scriptDirectory, fromDirectory].join(
      '\0',
    );
    const answer = this.answers.get(key) ?? this.search(reference, scriptDirectory, fromDirectory);
    this.answers.set(key, answer);
    return answer;
  }

  /** Those beside it that name it, and those above it that source from its directory. */
  scriptsThatSource(path: string): readonly LibraryText[] {
    const directory = dirname(resolve(path));
    return [
      ...this.scriptsSourcing(directory, basename(path)),
      ...this.scriptsSourcing(dirname(directory), `${basename(directory)}/`),
    ];
  }

  runnersOf(path: string): readonly LibraryText[] {
    const file = resolve(path);
    const runners: LibraryText[] = [];
    for (let level = 0; level <= RUNNER_LEVELS; level++) {
      const directory = resolve(dirname(file), '../'.repeat(level));
      const candidates = this.runnersByDirectory.get(directory) ?? possibleRunnersIn(directory);
      this.runnersByDirectory.set(directory, candidates);
      for (const candidate of candidates) {
        if (maySource(candidate, file)) runners.push(...this.readMatches(candidate.path));
      }
    }
    return runners;
  }

  private scriptsSourcing(directory: string, text: string): LibraryText[] {
    const sourcings =
      this.sourcingsByDirectory.get(directory) ??
      Array.from(scriptsIn(directory), (script) => ({
        path: script.path,
        lines: sourcingLines(script.text),
      }));
    this.sourcingsByDirectory.set(directory, sourcings);
    return sourcings
      .filter(({ lines }) => lines.includes(text))
      .flatMap(({ path }) => this.readMatches(path));
  }

  private search(
    { path, hasUnknownBase }: Reference,
    scriptDirectory: string,
    fromDirectory: string,
  ): LibraryText[] {
    // A script runs in its own directory, so that is where a relative path starts, also in a library.
    const directories = hasUnknownBase
      ? [fromDirectory, scriptDirectory]
      : [scriptDirectory, fromDirectory];
    // Once the harness has been read, it runs in a scratch directory below.
    if (!hasUnknownBase && path.startsWith('../')) directories.push(join(scriptDirectory, 'trash'));
    for (
      let level = 1;
      hasUnknownBase && level <= PARENTS_SEARCHED * (path.includes('/') ? 2 : 1);
      level++
    ) {
      directories.push(join(scriptDirectory, '../'.repeat(level)));
    }
    for (const directory of directories) {
      const found = this.readMatches(resolve(directory, path));
      if (found.length > 0) return found;
    }
    return this.searchAsBuilt(path, scriptDirectory);
  }

  /** A build may drop a library's ending, fill in a template, or put its directory on the PATH. */
  private searchAsBuilt(path: string, scriptDirectory: string): LibraryText[] {
    if (isAbsolute(path) || path.includes('*')) return [];
    const directories = [
      ...['.', '..', '../..'].map((up) => resolve(scriptDirectory, up)),
      ...(path.includes('/') ? [] : subdirectoriesOf(scriptDirectory)),
    ];
    for (const directory of directories) {
      for (const ending of ['', '.sh', '.in']) {
        const found = this.readMatches(resolve(directory, path + ending));
        if (found.length > 0) return found;
      }
    }
    return [];
  }

  private readMatches(path: string): LibraryText[] {
    this.onLookup?.(path);
    try {
      return expandGlob(path).flatMap((match) => this.read(match));
    } catch {
      // What cannot be read counts as not found, which makes the rules hold back.
      return [];
    }
  }

  private read(link: string): LibraryText[] {
    const stats = statSync(link);
    if (!stats.isFile()) return [];
    const path = realPath(link);
    let library = this.texts.get(path);
    if (!library) {
      library = { path, text: decode(sharedReader.readFile(path, stats.size)).text };
      this.texts.set(path, library);
      this.size += stats.size;
    }
    return [library];
  }
}
