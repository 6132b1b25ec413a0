// Which scripts load a file. It goes by their text, which spares parsing whole directories.
import { basename, dirname, resolve } from 'node:path';
import { BATS, BATS_WORDS } from '../harness/bats';
import { SHARNESS_WORDS } from '../harness/sharness';
import type { LibraryText } from '../lint/neighbours';
import { addTo } from '../support/multimap';
import { perDirectory, type Directories } from './directories';
import { hasShellEnding } from './language';
import { endsLike, literalTail } from './path-patterns';

/** With loops over globs, which may source what they find. */
const LOADING_LINE = new RegExp(
  `(?:^|[ \\t;(])(?:${[...BATS.loaders].join('|').replace('.', '\\.')})[ \\t].*|^[ \\t]*for \\w+ in .*\\*.*`,
  'gm',
);
/** What may stand before a command on its line. `podman load image` loads no library. */
const BEFORE_A_COMMAND =
  /^(?![ \t]*#)(?:.*(?:[;(){&|!]|=\S*|\b(?:then|do|else|if|command|builtin|run)))?\s*$/;
/** `. "$file"` and `. suites/$name.sh`, but not `. "$dir/lib.sh"`. */
const COMPUTED_NAME =
  /(?:^|[ \t;(])(?:\.|source)[ \t].*\$[^/\s]*(?:;|[ \t]*(?:$|[|&>#])|[ \t]+(?:\)|"?\$))/m;
const SOURCED_VARIABLE = /(?:^|[\s;(])(?:\.|source)[ \t]+"?\$\{?(\w+)\}?"?(?![^\s;)])/;
/** Where more scripts of a directory source a computed name, they are tests that load a library so. */
const MAX_RUNNERS = 16;
/** `[0-9]*`, `*.case` or `cases/*`; `*` alone may be meant for anywhere. */
const SELECTIVE_GLOB = /^[^*]|\.\w+$/;
const RUNNER_NAME = /^(?:run|main|check|(?:test|driver|harness)s?(?:\.|$))|runner/;

interface Loader {
  readonly path: string;
  /** What it may load, without what is computed at their start. */
  readonly operands: readonly string[];
  /** All its words, if it sources a file by a computed name. */
  readonly words: ReadonlySet<string> | null;
  /** What that name may match. */
  readonly globs: readonly string[];
}

/** The loaders of one directory. */
interface Index {
  readonly loaders: readonly Loader[];
  /** By the name of a file, by `name/` for a directory, and by `name/*.sh`. */
  readonly byName: ReadonlyMap<string, readonly string[]>;
  readonly runners: readonly Loader[];
}

/** The loaders of a suite, by the path of what they load if that is plain, and else by its name. */
type SuiteIndex = ReadonlyMap<string, readonly string[]>;

export class Loaders {
  constructor(private readonly directories: Directories) {}

  /** Those beside it that name it, and those above it that source from its directory. */
  includersOf(file: string): string[] {
    const directory = dirname(file);
    return [
      ...this.naming(basename(file), directory),
      ...this.naming(`${basename(directory)}/`, dirname(directory)),
    ];
  }

  /** `t5411-hooks.sh` is tried first for a file in `t5411/`, which spares reading all the rest. */
  hasIncluder(file: string): boolean {
    return this.isSourcedByNamesake(dirname(file)) || this.includersOf(file).length > 0;
  }

  private readonly isSourcedByNamesake = perDirectory((directory) => {
    const name = basename(directory);
    return this.directories
      .namesakesOf(directory)
      .some((script) => toLoader(script).operands.flatMap(namesIn).includes(`${name}/`));
  });

  runnersOf(file: string): string[] {
    const directory = dirname(file);
    // `. "tests/$name"` may also reach `tests/net/a`.
    const reaches = ({ words, operands }: Loader): boolean =>
      words?.has(basename(directory)) || operands.includes(`${basename(dirname(directory))}/*`);
    const paths = this.plainDirectoriesNear(directory).flatMap((each) => [
      ...this.naming(basename(file), each),
      ...this.indexOf(each).runners.flatMap((runner) =>
        (each === directory || reaches(runner)) && runner.globs.some((glob) => endsLike(glob, file))
          ? runner.path
          : [],
      ),
    ]);
    return [...new Set(paths)].filter((path) => path !== file);
  }

  /** Whether a script outside any framework names it, or loops over a glob that it matches. */
  isNamedByRunner(file: string): boolean {
    return this.plainDirectoriesNear(dirname(file)).some(
      (directory) =>
        this.naming(basename(file), directory).length > 0 ||
        this.indexOf(directory).runners.some(({ operands }) =>
          operands.some((each) => SELECTIVE_GLOB.test(each) && endsLike(each, file)),
        ),
    );
  }

  isSourcedNearby(file: string): boolean {
    const names = [`${basename(dirname(file))}/*.sh`, basename(file)];
    return this.directories
      .nearby(dirname(file))
      .some((directory) =>
        names.some((name) => this.naming(name, directory).some((path) => path !== file)),
      );
  }

  /** Those in its suite that name it, or name a file that does. */
  callersOf(file: string, withSharness: boolean): string[] {
    const indexes = this.suiteAround(dirname(file), withSharness);
    const reached = new Set([file]);
    const sought = new Set(keysOf(file));
    // A set's iterator also yields what is added on the way.
    for (const key of sought) {
      for (const path of indexes.flatMap((index) => index.get(key) ?? [])) {
        reached.add(path);
        for (const each of keysOf(path)) sought.add(each);
      }
    }
    return [...reached].slice(1);
  }

  isLoadedByBats(file: string): boolean {
    const directory = dirname(file);
    const isNearBats = this.directories.nearby(directory).some(this.hasBats) || this.hasBatsBelow(this.topOf(directory)); // prettier-ignore
    if (!isNearBats) return false;
    return (
      basename(file) === BATS.libraries.implicit ||
      this.callersOf(file, false).some((path) => BATS_WORDS.fileName.test(path))
    );
  }

  /** Such a directory may be large, and one of its first scripts gives it away. */
  readonly isForSharness = perDirectory((directory): boolean => {
    for (const { text } of this.directories.scriptsIn(directory)) {
      if (text.includes(`\n${SHARNESS_WORDS.mainTestFunction} `)) return true;
    }
    return false;
  });

  private plainDirectoriesNear(directory: string): string[] {
    return this.directories.nearby(directory).filter((each) => !this.isForSharness(each));
  }

  private naming(name: string, directory: string): readonly string[] {
    return this.indexOf(directory).byName.get(name) ?? [];
  }

  private suiteAround(directory: string, withSharness: boolean): SuiteIndex[] {
    const top = this.topOf(directory);
    if (!withSharness && this.isForSharness(top)) return [];
    const near = withSharness
      ? this.directories.nearby(directory)
      : this.plainDirectoriesNear(directory);
    const suite = withSharness ? this.wholeSuiteBelow(top) : this.plainSuiteBelow(top);
    return [...near.map(this.suiteIn), suite];
  }

  private topOf(directory: string): string {
    return this.directories.above(directory).amongTests.at(-1) ?? directory;
  }

  private testDirectoriesBelow(top: string): readonly string[] {
    const { directories } = this;
    const below = directories.below(top);
    return directories.holdsTests(top)
      ? below
      : below.filter((each) => directories.holdsTests(each));
  }

  private readonly hasBats = perDirectory((directory) =>
    this.directories.namesIn(directory).some((name) => BATS_WORDS.fileName.test(name)),
  );
  private readonly hasBatsBelow = perDirectory((top) =>
    this.testDirectoriesBelow(top).some(this.hasBats),
  );
  private readonly suiteIn = perDirectory((directory) => this.indexSuite([directory]));
  private readonly wholeSuiteBelow = perDirectory((top) =>
    this.indexSuite(this.testDirectoriesBelow(top)),
  );
  private readonly plainSuiteBelow = perDirectory((top) =>
    this.indexSuite(this.testDirectoriesBelow(top).filter((each) => !this.isForSharness(each))),
  );

  private indexSuite(directories: readonly string[]): SuiteIndex {
    const index = new Map<string, string[]>();
    for (const directory of directories) {
      const keysByOperand = new Map<string, readonly string[]>();
      for (const { path, operands } of this.indexOf(directory).loaders) {
        for (const operand of operands) {
          const keys = keysByOperand.get(operand) ?? this.keysFor(operand, directory);
          keysByOperand.set(operand, keys);
          for (const key of keys) addTo(index, key, path);
        }
      }
    }
    return index;
  }

  /** Where each folder has a `lib.sh`, a script loads that of its own folder and no other. */
  private keysFor(operand: string, directory: string): string[] {
    const bases = operand.includes('/') ? this.directories.above(directory).inProject : [directory];
    const file = bases
      .flatMap((base) => [resolve(base, operand), resolve(base, `${operand}.bash`)])
      .find((path) => hasShellEnding(path) && this.directories.has(path));
    return file ? [file] : operand.split('/');
  }

  private readonly indexOf = perDirectory((directory): Index => {
    const loaders = Array.from(this.directories.scriptsIn(directory), toLoader);
    const byName = new Map<string, string[]>();
    for (const { path, operands } of loaders) {
      for (const name of new Set(operands.flatMap(namesIn))) addTo(byName, name, path);
    }
    const computing = loaders.filter(({ words }) => words !== null);
    const runners =
      computing.length > MAX_RUNNERS
        ? computing.filter(({ path }) => RUNNER_NAME.test(basename(path))).slice(0, MAX_RUNNERS)
        : computing;
    return { loaders, byName, runners };
  });
}

function toLoader({ path, text }: LibraryText): Loader {
  const lines = [...text.matchAll(LOADING_LINE)]
    .filter(({ index }) => isInCommandPosition(text, index))
    .map(([line]) => line);
  const computed = lines.filter((line) => COMPUTED_NAME.test(line));
  const words = computed.length > 0 ? new Set(text.match(/[\w-]+/g)) : null;
  const variables = new Set(computed.map((line) => SOURCED_VARIABLE.exec(line)?.[1]));
  const globs = [...variables].flatMap((name) => (name ? globsBehind(name, text) : '*'));
  return { path, operands: [...new Set(lines.flatMap(operandsIn))], words, globs };
}

function operandsIn(line: string): string[] {
  return line
    .replace(/["']/g, '')
    .split(/[\s;(]+|\)(?!\/)/)
    .map(literalTail)
    .filter((each) => each !== '');
}

/** `case-*.sh` after `for name in case-*.sh`. A variable that is set in any other way may be anything. */
function globsBehind(name: string, text: string): string[] {
  const settings = new RegExp(
    `\\bfor ${name} in ([^;\\n]*)|\\b${name}=|\\b(?:for|read) .*\\b${name}\\b`,
    'g',
  );
  const lists = Array.from(text.matchAll(settings), (match) => match.at(1) ?? '*');
  return lists.length > 0
    ? lists.flatMap((list) => operandsIn(list.replace(/\\$|`/, ' * ')))
    : ['*'];
}

function isInCommandPosition(text: string, offset: number): boolean {
  const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset + 1);
  return offset === 0 || text[offset - 1] === '\n' || BEFORE_A_COMMAND.test(before);
}

function namesIn(operand: string): string[] {
  const parts = operand.split('/');
  const directories = parts.slice(0, -1).map((part) => `${part}/`);
  return [...directories, ...parts.slice(-1), parts.slice(-2).join('/')];
}

/** A loader may leave out the ending, and names a Bats library by its directory. */
function keysOf(file: string): string[] {
  const name = basename(file);
  const stem = name.replace(/\.\w+$/, '');
  return [file, name, stem === 'load' ? basename(dirname(file)) : stem];
}
