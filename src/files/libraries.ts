import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { showsSignsOfTests } from './test-signs';
import type { Reference, Start } from '../model/script-file';
import type { LibraryText, Neighbours } from '../lint/neighbours';
import { portablePath } from '../support/portable-path';
import type { OnLookup } from './directories';
import { decode } from './encoding';
import { hasExpectedOutput } from './expected-output';
import { nearPlaces, widePlaces } from './library-search';
import { matcherFor } from './path-patterns';
import { ProjectFiles } from './project-files';
import { sharedReader } from './read';
import { realPath } from './real-path';

export function belongsToSuite(libraryPath: string, scriptPath: string): boolean {
  const scriptDirectory = dirname(realPath(scriptPath));
  const path = portablePath(libraryPath, scriptDirectory);
  return !/^\.\.\/(?:.*\/)?[^./][^/]*\//.test(path) || /lib|test|sharness|helper|common/.test(path);
}

/** The paths that a `*` in the last part matches, in order. Throws if the directory cannot be read. */
export function expandGlob(path: string): string[] {
  if (!basename(path).includes('*')) return [path];
  const names = readdirSync(dirname(path));
  const matches = matcherFor(basename(path));
  return names
    .filter((name) => matches(name))
    .sort()
    .map((name) => join(dirname(path), name));
}

/** The files around a script, as the disk has them. Libraries are read once, and never run. */
export class LibraryFiles implements Neighbours {
  private readonly answers = new Map<string, readonly LibraryText[]>();
  private readonly texts = new Map<string, LibraryText>();
  /** Of all that it has read and holds. */
  size = 0;

  /** `onLookup` hears of each file, glob or directory before it is tried, whether or not it is there. */
  constructor(
    private readonly onLookup?: OnLookup,
    private readonly project = new ProjectFiles(onLookup),
  ) {}

  resolve(reference: Reference, fromPath: string, scriptPath: string): readonly LibraryText[] {
    const scriptDirectory = dirname(scriptPath);
    const fromDirectory = fromPath === scriptPath ? scriptDirectory : dirname(fromPath);
    // A file does not source itself, but it may source one of its own name.
    const itself = basename(reference.path) === basename(fromPath) ? realPath(fromPath) : '';
    const key = `${keyOf(reference)}\0${scriptDirectory}\0${fromDirectory}\0${itself}`;
    const known = this.answers.get(key);
    if (known) return known;
    const places = reference.isWide
      ? widePlaces(reference, scriptDirectory, fromDirectory, this.project.directories, itself)
      : nearPlaces(reference, scriptDirectory, fromDirectory, this.project.directories);
    const answer = this.readFirst(places, itself);
    this.answers.set(key, answer);
    return answer;
  }

  readonly belongsToSuite = belongsToSuite;

  scriptsThatSource(path: string): readonly LibraryText[] {
    return this.readEach(this.project.loaders.includersOf(resolve(path)));
  }

  hasIncluder(path: string): boolean {
    return this.project.loaders.hasIncluder(resolve(path));
  }

  runnersOf(path: string): readonly LibraryText[] {
    return this.readEach(this.project.loaders.runnersOf(resolve(path)));
  }

  withCallers(path: string, withSharness: boolean): readonly LibraryText[] {
    const saved = this.readMatches(resolve(path));
    if (saved.length !== 1) return [];
    const callers = this.project.loaders.callersOf(resolve(path), withSharness);
    return [
      ...saved,
      ...this.readEach(callers.filter((each) => belongsToSuite(saved[0].path, each))),
    ];
  }

  isLoadedByBats(path: string): boolean {
    return this.project.loaders.isLoadedByBats(resolve(path));
  }

  isAmongSharnessTests(path: string): boolean {
    return this.project.directories.nearby(dirname(path)).some(this.project.loaders.isForSharness);
  }

  startsOf(path: string): readonly Start[] {
    return this.project.starts.of(resolve(path));
  }

  hasExpectedOutput(path: string): boolean {
    return hasExpectedOutput(resolve(path), this.project.directories);
  }

  isSourcedNearby(path: string): boolean {
    return this.project.loaders.isSourcedNearby(resolve(path));
  }

  hasTestsBeside(path: string, testFunctions: readonly string[]): boolean {
    const names = new Set(testFunctions);
    for (const { text } of this.project.directories.scriptsIn(dirname(path))) {
      if (showsSignsOfTests(text, names)) return true;
    }
    return false;
  }

  isBuilt({ path }: Reference, scriptPath: string): boolean {
    return this.project.buildFiles.around(dirname(scriptPath)).targets.has(basename(path));
  }

  isSetByBuild(variable: string, scriptPath: string): boolean {
    return this.project.buildFiles.around(dirname(scriptPath)).variables.has(variable);
  }

  private readFirst(places: Iterable<string>, except: string): LibraryText[] {
    for (const place of places) {
      const found = this.readMatches(place).filter(({ path }) => path !== except);
      if (found.length > 0) return found;
    }
    return [];
  }

  private readEach(paths: readonly string[]): LibraryText[] {
    return paths.flatMap((path) => this.readMatches(path));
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
    const stats = statSync(link, { throwIfNoEntry: false });
    if (!stats?.isFile()) return [];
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

function keyOf({ path, hasUnknownBase, isWide, searchPath, libraryPath }: Reference): string {
  return `${path}\0${hasUnknownBase} ${isWide} ${searchPath?.variable}\0${libraryPath?.join('\0')}`;
}
