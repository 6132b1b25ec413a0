import { readdirSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, extname, join, resolve, sep } from 'node:path';
import type { LibraryText } from '../lint/neighbours';
import { addTo } from '../support/multimap';
import { decode } from './encoding';
import {
  hasForeignName,
  hasShellEnding,
  hasShellInterpreter,
  interpreterOf,
  readsAsShell,
} from './language';
import { headIfReadable, sharedReader } from './read';
import { TestPlaces } from './test-places';

const SKIPPED_DIRECTORY = /^(?:\.|node_modules$|trash directory\.)/;
/** What Autotools leave is long, and runs no test. */
const BUILD_SCRIPT = /^(?:configure|config\.(?:guess|status|sub)|libtool|ltmain\.sh)$/;
/** How many levels below a directory a search goes, and through how many directories at most. */
const SEARCH_DEPTH = 3;
const SEARCH_BREADTH = 1000;
/** In bytes. Several questions in a row go through the scripts of one directory. */
const RECENT_TEXTS = 4 * 1024 * 1024;

/** Hears of each file or directory before it is read, whether or not it is there. */
export type OnLookup = (path: string) => void;

interface Ancestors {
  /** A directory and those above it up to the project's root, nearest first. */
  readonly inProject: readonly string[];
  /** The same, as far as they hold tests. */
  readonly amongTests: readonly string[];
}

/** What lies around a script. Each directory is listed once; an unreadable one counts as empty. */
export class Directories {
  readonly places = new TestPlaces();
  private recent = { texts: new Map<string, string>(), size: 0 };

  constructor(private readonly onLookup?: OnLookup) {}

  readonly above = perDirectory((start): Ancestors => {
    const inProject = [resolve(start)];
    const root = this.places.projectRootOf(inProject[0]);
    for (let next = inProject[0]; next !== root; next = dirname(next)) {
      inProject.push(dirname(next));
    }
    const amongTests = inProject.filter((each, index) => index === 0 || this.holdsTests(each));
    return { inProject, amongTests };
  });

  /** The directory and up to two above it, where a script that runs or sources its files may lie. */
  readonly nearby = perDirectory((start): readonly string[] => {
    const directory = resolve(start);
    return [directory, ...this.places.parentsOf(directory).slice(0, 2)];
  });

  /** The directory and those a few levels below it, nearest first. */
  readonly below = perDirectory((top): readonly string[] => {
    const found = [top];
    for (let depth = 0, start = 0; depth < SEARCH_DEPTH; depth++) {
      const level = found.slice(start);
      start = found.length;
      for (const directory of level) {
        if (found.length > SEARCH_BREADTH) return found;
        for (const entry of this.entriesOf(directory).values()) {
          const isSearched = entry.isDirectory() && !SKIPPED_DIRECTORY.test(entry.name);
          if (isSearched) found.push(join(directory, entry.name));
        }
      }
    }
    return found;
  });

  holdsTests(directory: string): boolean {
    return this.places.placeOfDirectory(directory) === 'tests';
  }

  filesBelow(top: string, name: string): readonly string[] {
    const directories = this.directoriesByFile(top).get(name) ?? [];
    return directories.map((directory) => join(directory, name));
  }

  has(path: string): boolean {
    return this.entriesOf(dirname(path)).has(basename(path));
  }

  namesIn(directory: string): string[] {
    return [...this.entriesOf(directory).keys()];
  }

  /** The names without their last ending. */
  readonly stemsIn = perDirectory(
    (directory) => new Set(this.namesIn(directory).map((name) => name.replace(/\.[^.]*$/, ''))),
  );

  *textsIn(directory: string, names: RegExp): Generator<LibraryText> {
    for (const name of this.entriesOf(directory).keys()) {
      if (names.test(name)) yield this.read(join(directory, name));
    }
  }

  /** Asks the disk, since a glob may have left them out of the run. */
  *scriptsIn(directory: string): Generator<LibraryText> {
    for (const [name, entry] of this.entriesOf(directory)) {
      if (entry.isDirectory() || hasForeignName(name) || BUILD_SCRIPT.test(name)) continue;
      const path = join(directory, name);
      if (hasShellEnding(name) || (entry.isFile() && this.hasShellText(path))) {
        yield this.read(path);
      }
    }
  }

  /** The scripts beside a directory whose names start with its own, as `t5411-hooks.sh`. */
  namesakesOf(directory: string): LibraryText[] {
    const paths = this.scriptsByFirstWord(dirname(directory)).get(basename(directory)) ?? [];
    return paths.map((path) => this.read(path));
  }

  private readonly scriptsByFirstWord = perDirectory((directory) => {
    const index = new Map<string, string[]>();
    for (const name of this.namesIn(directory).filter(hasShellEnding)) {
      addTo(index, name.split(/[-.]/, 1)[0], directory + sep + name);
    }
    return index;
  });

  private hasShellText(path: string): boolean {
    this.onLookup?.(path);
    const head = headIfReadable(path);
    if (interpreterOf(head) !== undefined) return hasShellInterpreter(head);
    return extname(path) === '' && readsAsShell(head);
  }

  private read(path: string): LibraryText {
    this.onLookup?.(path);
    if (this.recent.size > RECENT_TEXTS) this.recent = { texts: new Map(), size: 0 };
    let text = this.recent.texts.get(path);
    if (text === undefined) {
      text = textIfReadable(path);
      this.recent.texts.set(path, text);
      this.recent.size += text.length;
    }
    return { path, text };
  }

  private readonly directoriesByFile = perDirectory((top) => {
    const index = new Map<string, string[]>();
    for (const directory of this.below(top)) {
      for (const [name, entry] of this.entriesOf(directory)) {
        if (entry.isFile()) addTo(index, name, directory);
      }
    }
    return index;
  });

  private readonly entriesOf = perDirectory((directory): ReadonlyMap<string, Dirent> => {
    this.onLookup?.(directory);
    return new Map(listIfReadable(directory).map((entry) => [entry.name, entry]));
  });
}

/** Works an answer out once for each directory. */
export function perDirectory<Answer>(
  compute: (directory: string) => Answer,
): (directory: string) => Answer {
  const answers = new Map<string, Answer>();
  return (directory) => {
    if (!answers.has(directory)) answers.set(directory, compute(directory));
    return answers.get(directory) as Answer;
  };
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
