// Which scripts load a file. It goes by their text, which spares parsing whole directories.
import { basename, dirname, resolve } from 'node:path';
import { BATS, BATS_WORDS } from '../harness/bats';
import { SHARNESS_WORDS } from '../harness/sharness';
import type { Directories } from './directories';
import { holdsTests } from './test-places';

/** With loops over globs, which may source what they find. */
const LOADING_LINE = new RegExp(
  `(?:^|[ \\t;])(?:${[...BATS.loaders].join('|').replace('.', '\\.')})[ \\t].*|^[ \\t]*for \\w+ in .*\\*.*`,
  'gm',
);
/** `. "$file"` and `. suites/$name.sh`, but not `. "$dir/lib.sh"`. */
const COMPUTED_NAME = /(?:^|[ \t;])(?:\.|source)[ \t].*\$[^/\s]*(?:;|[ \t]*(?:$|[|&>#])|[ \t]+\))/m;
/** How far above a file a script that sources it may lie. */
const NEARBY = ['.', '..', '../..'];

interface Loader {
  readonly path: string;
  readonly lines: string;
  /** The words of those lines, parted at slashes too. */
  readonly names: ReadonlySet<string>;
  /** All its words, if it sources a file by a computed name. */
  readonly words: ReadonlySet<string> | null;
}

export class Loaders {
  private readonly byDirectory = new Map<string, readonly Loader[]>();
  private readonly nearBats = new Map<string, boolean>();
  private readonly forSharness = new Map<string, boolean>();

  constructor(private readonly directories: Directories) {}

  /** Those beside it that name it, and those above it that source from its directory. */
  includersOf(file: string): string[] {
    const directory = dirname(file);
    return [
      ...this.in(directory).filter(({ lines }) => lines.includes(basename(file))),
      ...this.in(dirname(directory)).filter(({ lines }) =>
        lines.includes(`${basename(directory)}/`),
      ),
    ].map(({ path }) => path);
  }

  runnersOf(file: string): string[] {
    const directory = dirname(file);
    const maySource = ({ path, names, words }: Loader): boolean =>
      names.has(basename(file)) ||
      (words !== null && (dirname(path) === directory || words.has(basename(directory))));
    return nearby(directory)
      .filter((each) => !this.isForSharness(each))
      .flatMap((each) => this.in(each))
      .filter((loader) => loader.path !== file && maySource(loader))
      .map(({ path }) => path);
  }

  isSourcedNearby(file: string): boolean {
    const glob = `${basename(dirname(file))}/*.sh`;
    return nearby(dirname(file))
      .flatMap((each) => this.in(each))
      .some(({ lines }) => lines.includes(glob) || lines.includes(basename(file)));
  }

  /** Those in its suite that name it, or name a file that does. */
  callersOf(file: string, withSharness: boolean): string[] {
    const loaders = this.suiteAround(dirname(file), withSharness).flatMap((each) => this.in(each));
    const reached = new Set([file]);
    const sought = new Set(namesOf(file));
    // A set's iterator also yields what is added on the way.
    for (const name of sought) {
      for (const { path } of loaders.filter(({ names }) => names.has(name))) {
        reached.add(path);
        for (const each of namesOf(path)) sought.add(each);
      }
    }
    return [...reached].slice(1);
  }

  isLoadedByBats(file: string): boolean {
    const hasBats = (directory: string): boolean =>
      this.directories.hasFile(directory, BATS_WORDS.fileName);
    const directory = dirname(file);
    const isNearBats =
      this.nearBats.get(directory) ?? this.suiteAround(directory, true).some(hasBats);
    this.nearBats.set(directory, isNearBats);
    return isNearBats && this.callersOf(file, false).some((path) => BATS_WORDS.fileName.test(path));
  }

  private suiteAround(directory: string, withSharness: boolean): string[] {
    const top = this.directories.above(directory).amongTests.at(-1) ?? directory;
    if (!withSharness && this.isForSharness(top)) return [];
    const below = this.directories.below(top);
    const suite = [...nearby(directory), ...(holdsTests(top) ? below : below.filter(holdsTests))];
    return [...new Set(suite)].filter((each) => withSharness || !this.isForSharness(each));
  }

  /** Such a directory may be large, and one of its first scripts gives it away. */
  private isForSharness(directory: string): boolean {
    const answer = this.forSharness.get(directory) ?? this.hasSharnessTest(directory);
    this.forSharness.set(directory, answer);
    return answer;
  }

  private hasSharnessTest(directory: string): boolean {
    for (const { text } of this.directories.textsIn(directory)) {
      if (text.includes(`\n${SHARNESS_WORDS.mainTestFunction} `)) return true;
    }
    return false;
  }

  private in(directory: string): readonly Loader[] {
    const loaders =
      this.byDirectory.get(directory) ??
      [...this.directories.textsIn(directory), ...this.directories.programsIn(directory)].map(
        toLoader,
      );
    this.byDirectory.set(directory, loaders);
    return loaders;
  }
}

function toLoader({ path, text }: { path: string; text: string }): Loader {
  const lines = text.match(LOADING_LINE)?.join('\n') ?? '';
  const words = COMPUTED_NAME.test(lines) ? new Set(text.match(/[\w-]+/g)) : null;
  return { path, lines, names: new Set(lines.split(/[\s/"';]/)), words };
}

function nearby(directory: string): string[] {
  return NEARBY.map((place) => resolve(directory, place));
}

/** A loader may leave out the ending, and names a Bats library by its directory. */
function namesOf(file: string): string[] {
  const name = basename(file);
  const stem = name.replace(/\.\w+$/, '');
  return stem === 'load' ? [basename(dirname(file)), name] : [name, stem];
}
