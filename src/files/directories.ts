import { readdirSync, statSync, type Dirent } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PLAIN_WORDS } from '../harness/plain';
import { addTo } from '../support/multimap';
import { decode } from './encoding';
import { firstLineIfReadable, sharedReader } from './read';
import { holdsTests, projectRootOf } from './test-places';

const SHELL_FILE = /\.(?:sh|t|bash|bats)$/;
const SKIPPED_DIRECTORY = /^(?:\.|node_modules$|trash directory\.)/;
/** How many levels below a directory a search goes, and through how many directories at most. */
const SEARCH_DEPTH = 3;
const SEARCH_BREADTH = 1000;

/** What lies around a script. Each directory is listed once; an unreadable one counts as empty. */
export class Directories {
  private readonly listings = new Map<string, readonly Dirent[]>();
  private readonly indexes = new Map<string, ReadonlyMap<string, readonly string[]>>();

  /** The directory and those above it, nearest first. */
  above(start: string): { inProject: string[]; amongTests: string[] } {
    const inProject = [resolve(start)];
    const root = projectRootOf(inProject[0]);
    for (let next = inProject[0]; next !== root; next = dirname(next)) {
      inProject.push(dirname(next));
    }
    const amongTests = inProject.filter((each, index) => index === 0 || holdsTests(each));
    return { inProject, amongTests };
  }

  /** The directory and those a few levels below it, nearest first. */
  below(top: string): string[] {
    const found = [top];
    for (let depth = 0, start = 0; depth < SEARCH_DEPTH; depth++) {
      const level = found.slice(start);
      start = found.length;
      for (const directory of level) {
        if (found.length > SEARCH_BREADTH) return found;
        for (const entry of this.entriesOf(directory)) {
          const isSearched = entry.isDirectory() && !SKIPPED_DIRECTORY.test(entry.name);
          if (isSearched) found.push(join(directory, entry.name));
        }
      }
    }
    return found;
  }

  filesBelow(top: string, name: string): readonly string[] {
    const index = this.indexes.get(top) ?? this.index(top);
    this.indexes.set(top, index);
    return index.get(name)?.map((directory) => join(directory, name)) ?? [];
  }

  hasFile(directory: string, names: RegExp): boolean {
    return this.entriesOf(directory).some(({ name }) => names.test(name));
  }

  /** Asks the disk, since a glob may have left them out of the run. */
  *textsIn(directory: string, names = SHELL_FILE): Generator<{ path: string; text: string }> {
    for (const { name } of this.entriesOf(directory)) {
      if (!names.test(name)) continue;
      const path = join(directory, name);
      yield { path, text: textIfReadable(path) };
    }
  }

  /** The shell scripts that have no ending. */
  programsIn(directory: string): { path: string; text: string }[] {
    return this.entriesOf(directory)
      .filter((entry) => entry.isFile() && !entry.name.includes('.'))
      .map(({ name }) => join(directory, name))
      .filter((path) => PLAIN_WORDS.interpreter.test(firstLineIfReadable(path)))
      .map((path) => ({ path, text: textIfReadable(path) }));
  }

  private index(top: string): Map<string, string[]> {
    const index = new Map<string, string[]>();
    for (const directory of this.below(top)) {
      for (const entry of this.entriesOf(directory)) {
        if (entry.isFile()) addTo(index, entry.name, directory);
      }
    }
    return index;
  }

  private entriesOf(directory: string): readonly Dirent[] {
    const entries = this.listings.get(directory) ?? listIfReadable(directory);
    this.listings.set(directory, entries);
    return entries;
  }
}

function listIfReadable(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function textIfReadable(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() ? decode(sharedReader.readFile(path, stats.size)).text : '';
  } catch {
    return '';
  }
}
