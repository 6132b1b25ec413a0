import { basename, dirname, join } from 'node:path';
import type { Reference } from '../model/script-file';
import type { LibraryText, Neighbours } from '../lint/neighbours';
import { readOldFile, type Changes, type OldFile } from './changes';
import { decode } from './encoding';
import { LibraryFiles } from './libraries';
import { matcherFor } from './path-patterns';
import { realPath } from './real-path';

/** Empty where the file was no text. */
export function oldTextOf(file: OldFile): string {
  const bytes = readOldFile(file);
  try {
    return decode(bytes).text;
  } catch {
    return '';
  }
}

/**
 * The files around a script, each as a revision had it, under its old name or its new one.
 * What the revision does not hold, such as an installed harness, comes from the disk.
 */
export class OldLibraries implements Neighbours {
  private readonly onDisk = new LibraryFiles();
  private readonly answers = new Map<string, readonly LibraryText[]>();
  private readonly texts = new Map<string, LibraryText>();

  constructor(private readonly changes: Changes) {}

  resolve(reference: Reference, fromPath: string, scriptPath: string): readonly LibraryText[] {
    const key = JSON.stringify([reference, dirname(fromPath), dirname(scriptPath)]);
    const answer = this.answers.get(key) ?? this.search(reference, fromPath, scriptPath);
    this.answers.set(key, answer);
    return answer;
  }

  scriptsThatSource(path: string): readonly LibraryText[] {
    return this.onDisk
      .scriptsThatSource(this.pathToday(path))
      .map((script) => this.asItWas(script));
  }

  hasIncluder(path: string): boolean {
    return this.onDisk.hasIncluder(this.pathToday(path));
  }

  runnersOf(path: string): readonly LibraryText[] {
    return this.onDisk.runnersOf(this.pathToday(path)).map((script) => this.asItWas(script));
  }

  withCallers(path: string, withSharness: boolean): readonly LibraryText[] {
    return this.onDisk
      .withCallers(this.pathToday(path), withSharness)
      .map((each) => this.asItWas(each));
  }

  readonly belongsToSuite = this.onDisk.belongsToSuite;
  readonly isBuilt = this.onDisk.isBuilt.bind(this.onDisk);
  readonly isSetByBuild = this.onDisk.isSetByBuild.bind(this.onDisk);
  readonly isLoadedByBats = this.onDisk.isLoadedByBats.bind(this.onDisk);
  readonly isAmongSharnessTests = this.onDisk.isAmongSharnessTests.bind(this.onDisk);
  readonly startsOf = this.onDisk.startsOf.bind(this.onDisk);
  readonly hasExpectedOutput = this.onDisk.hasExpectedOutput.bind(this.onDisk);
  readonly isSourcedNearby = this.onDisk.isSourcedNearby.bind(this.onDisk);
  readonly hasTestsBeside = this.onDisk.hasTestsBeside.bind(this.onDisk);

  /** Where the file that was at `path` has been moved to, or else `path`. */
  pathToday(path: string): string {
    for (const [today, old] of this.changes) {
      if (old && today !== path && join(old.root, old.name) === path) return today;
    }
    return path;
  }

  private search(reference: Reference, fromPath: string, scriptPath: string): LibraryText[] {
    const tried: string[] = [];
    const disk = new LibraryFiles((path) => tried.push(path));
    const found = disk.resolve(reference, fromPath, scriptPath);
    // The search of the disk has passed over the files that are gone.
    const gone = tried
      .map((path) => this.oldFilesAt(realPath(path)))
      .find((paths) => paths.length > 0)
      ?.filter((path) => !found.some((library) => library.path === path))
      .map((path) => ({ path, text: '' }));
    return [...(gone ?? []), ...found].map((library) => this.asItWas(library));
  }

  private oldFilesAt(pattern: string): string[] {
    if (!basename(pattern).includes('*')) return this.changes.get(pattern) ? [pattern] : [];
    const matches = matcherFor(basename(pattern));
    return [...this.changes.keys()].filter(
      (path) =>
        this.changes.get(path) && dirname(path) === dirname(pattern) && matches(basename(path)),
    );
  }

  private asItWas({ path, text }: LibraryText): LibraryText {
    const old = this.changes.get(path);
    const library = this.texts.get(path) ?? { path, text: old ? oldTextOf(old) : text };
    this.texts.set(path, library);
    return library;
  }
}
