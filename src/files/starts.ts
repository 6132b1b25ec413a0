// How a script is started by the runners, build files and CI files around it.
import { basename, dirname, join, resolve } from 'node:path';
import type { LibraryText } from '../lint/neighbours';
import type { Start } from '../model/script-file';
import { addTo } from '../support/multimap';
import { perDirectory, type Directories } from './directories';
import { launchesIn, MAY_START_A_SHELL, type Launch } from './launches';
import type { Loaders } from './loaders';
import { endsLike, isGlob } from './path-patterns';
import { isForPreparing, MAKEFILE } from './recipes';
import { PRODUCT_DIRECTORY } from './test-places';

const BUILD_FILE = new RegExp(
  `${MAKEFILE.source}|^(?:meson\\.build|CMakeLists\\.txt|package\\.json)$`,
);
const OTHER_RUNNER = /^(?:.*(?:run|harness|driver|conftest).*\.(?:py|pl|rb|go|m?js)|\..*\.ya?ml)$/;
/** From the project's root. */
const RUNNER_DIRECTORIES = ['ci', '.ci', 'script', 'scripts', 'hack'];
const WORKFLOWS = '.github/workflows';

interface KnownLaunch extends Launch {
  /** Where its relative paths start. */
  readonly base: string;
  /** The words of each caller, which tell the directories that a bare name may be meant for. */
  readonly callers: (() => ReadonlySet<string>)[];
}

/** By the script's name; globs are under `*`. */
type Index = ReadonlyMap<string, readonly KnownLaunch[]>;

export class Starts {
  constructor(
    private readonly directories: Directories,
    private readonly loaders: Loaders,
  ) {}

  of(file: string): Start[] {
    const directory = dirname(file);
    const root = this.directories.above(directory).inProject.at(-1) ?? directory;
    const indexes = [
      ...this.buildFilesAbove(directory),
      ...this.directories.nearby(directory).map(this.runnersIn),
      this.continuousIntegrationOf(root),
    ];
    const starts = this.matching(file, indexes).map(({ options, isCertain }) => ({ options, isCertain })); // prettier-ignore
    return [...new Map(starts.map((start) => [JSON.stringify(start), start])).values()];
  }

  /** Whether a build file's target for tests runs it. Such a target may also build and run the product. */
  isRunAsTest(file: string): boolean {
    if (PRODUCT_DIRECTORY.test(basename(dirname(file))) || isForPreparing(basename(file))) {
      return false;
    }
    return this.matching(file, this.buildFilesAbove(dirname(file))).some(
      ({ isTest, isCertain }) => isTest && isCertain,
    );
  }

  private matching(file: string, indexes: readonly Index[]): (Launch & Start)[] {
    return indexes
      .flatMap((index) => [...(index.get(basename(file)) ?? []), ...(index.get('*') ?? [])])
      .flatMap((launch) => {
        const fit = this.fitOf(launch, file);
        return fit === 'none' ? [] : { ...launch, isCertain: fit === 'certain' };
      });
  }

  private fitOf(launch: KnownLaunch, file: string): 'certain' | 'possible' | 'none' {
    const { pattern, base, callers, only, isComputed } = launch;
    if (only?.test(file) === false || !endsLike(pattern, file)) return 'none';
    const asSpelt = resolve(base, pattern);
    if (!isGlob(pattern) && this.directories.has(asSpelt)) {
      return asSpelt === file ? 'certain' : 'none';
    }
    if (pattern.includes('/') || base === dirname(file)) return isComputed ? 'possible' : 'certain';
    // As in `cd tests && sh -e a.sh`.
    if (!callers.some((words) => words().has(basename(dirname(file))))) return 'none';
    return isComputed || pattern.startsWith('*') ? 'possible' : 'certain';
  }

  private readonly buildFilesAbove = perDirectory((directory): readonly Index[] => {
    const { inProject } = this.directories.above(directory);
    const isInRepository = this.directories.places.repositoryOf(directory) !== undefined;
    const above = isInRepository
      ? inProject
      : new Set([...inProject, ...this.directories.nearby(directory)]);
    return [...above].map(this.buildFilesIn);
  });

  private readonly buildFilesIn = perDirectory((directory) =>
    indexOf(this.directories.textsIn(directory, BUILD_FILE), directory),
  );

  private readonly runnersIn = perDirectory((directory) =>
    indexOf(this.runnerTexts(directory), directory),
  );

  private readonly continuousIntegrationOf = perDirectory((root) => {
    const workflows = startingShells(this.directories.textsIn(join(root, WORKFLOWS), /\.ya?ml$/));
    const scripts = RUNNER_DIRECTORIES.flatMap((name) => [...this.runnerTexts(join(root, name))]);
    return indexOf([...workflows, ...scripts], root);
  });

  private *runnerTexts(directory: string): Generator<LibraryText> {
    if (this.loaders.isForSharness(directory)) return;
    yield* startingShells(this.directories.scriptsIn(directory));
    yield* startingShells(this.directories.textsIn(directory, OTHER_RUNNER));
  }
}

function* startingShells(files: Iterable<LibraryText>): Generator<LibraryText> {
  for (const file of files) if (MAY_START_A_SHELL.test(file.text)) yield file;
}

/** Equal launches become one, so that many scripts with one habit cost no more than one. */
function indexOf(callers: Iterable<LibraryText>, base: string): Index {
  const index = new Map<string, KnownLaunch[]>();
  const distinct = new Map<string, KnownLaunch>();
  for (const caller of callers) {
    let words: ReadonlySet<string> | undefined;
    const wordsOfCaller = (): ReadonlySet<string> =>
      (words ??= new Set(caller.text.match(/[\w-]+/g)));
    for (const launch of launchesIn(caller)) {
      const key = JSON.stringify([launch, launch.only?.source]);
      const known = distinct.get(key) ?? { ...launch, base, callers: [] };
      const name = basename(launch.pattern);
      if (!distinct.has(key)) addTo(index, isGlob(name) ? '*' : name, known);
      distinct.set(key, known);
      if (known.callers.at(-1) !== wordsOfCaller) known.callers.push(wordsOfCaller);
    }
  }
  return index;
}
