// Guesses where tests lie, by the names on the way from the repository's root.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';

/** A word in the name of a script, of a directory above it, or of a Makefile's target. */
const TEST_WORD =
  /^(?!(?:at|con|fas|grea|la|pro|shor)test)(?:[a-z]*tests?|test[a-z]*|e2e|regress(?:ions?)?)$/;
/** Directories of tests that have no such word. */
const TEST_DIRECTORY = /^(?:t|qa|integration|functional|acceptance|smoke)$/;
/** What lies there is what the tests work on, or somebody else's. */
const FOREIGN_DIRECTORY =
  /^(?:_*(?:(?:test[-_]?)?fixtures?|vendor(?:ed)?)_*|test[-_]?data|(?:third|3rd)[-_]?party|site-packages|\.?venv)$/;
/** The same, but only below a directory of tests. */
const DATA_DIRECTORY = /^_*(?:data|expected|corpus|mocks?|stubs?|fakes?)_*$/;
export const PRODUCT_DIRECTORY = /^(?:src|s?bin|lib|libexec|build(?:-aux)?)$/;
/** Outside a repository, this many directories above a script are surely its project's. */
const DIRECTORIES_WITHOUT_ROOT = 3;
/** Such a name counts from any distance. A home directory may well be called `test`. */
const TOP_OF_TESTS =
  /(?<!^\/home|^\/Users)[/\\](?:test|e2e|(?:[^/\\]*[-_])?test(?:s|suite|cases))$/;

/** These belong to the machine, whatever project lies below them. */
const MACHINE_DIRECTORY =
  /^\/(?:usr(?:\/local)?(?:\/(?:share|lib))?|etc|opt|var|tmp|root|(?:home|Users)(?:\/[^/]+)?)?$/;

export type Place = 'tests' | 'data' | 'other';

export class TestPlaces {
  private readonly places = new Map<string, Place>();
  private readonly roots = new Map<string, string | undefined>();
  private readonly belowWorkingDirectory = join(resolve(), sep);

  placeOf(file: string): Place {
    const place = this.placeOfDirectory(dirname(file));
    return place === 'other' && hasTestWord(basename(file)) ? 'tests' : place;
  }

  placeOfDirectory(directory: string): Place {
    const place = this.places.get(directory) ?? this.judge(resolve(directory));
    this.places.set(directory, place);
    return place;
  }

  /** The top of the working tree that holds an absolute path. */
  repositoryOf(directory: string): string | undefined {
    if (!this.roots.has(directory)) {
      const parent = dirname(directory);
      const outer = (): string | undefined =>
        parent === directory ? undefined : this.repositoryOf(parent);
      this.roots.set(directory, existsSync(join(directory, '.git')) ? directory : outer());
    }
    return this.roots.get(directory);
  }

  /** Nearest first, as far as they may be the project's. A submodule may use the repository around it. */
  parentsOf(directory: string): string[] {
    const parent = dirname(directory);
    const repository = this.repositoryOf(directory);
    const isInProject =
      parent !== directory &&
      (parent === repository ||
        (!MACHINE_DIRECTORY.test(parent) &&
          (repository === undefined || this.repositoryOf(parent) !== undefined)));
    return isInProject ? [parent, ...this.parentsOf(parent)] : [];
  }

  /** The repository's root; without one, the highest directory that is named for tests. */
  projectRootOf(directory: string): string {
    return this.repositoryOf(directory) ?? this.wayTo(directory).find(isNamedForTests) ?? directory;
  }

  /** The repository's root; without one, the working directory if that holds the absolute path. */
  searchRootOf(directory: string): string {
    const isInside = directory.startsWith(this.belowWorkingDirectory);
    return this.repositoryOf(directory) ?? (isInside ? resolve() : directory);
  }

  private judge(directory: string): Place {
    let place: Place = 'other';
    for (const each of this.wayTo(directory)) {
      const name = basename(each);
      if (FOREIGN_DIRECTORY.test(name)) return 'data';
      if (place === 'tests' && DATA_DIRECTORY.test(name)) return 'data';
      if (isNamedForTests(each)) place = 'tests';
    }
    return place;
  }

  /** The directories whose names count, from the top down. */
  private wayTo(directory: string): string[] {
    const root = this.repositoryOf(directory);
    const way: string[] = [];
    for (let next = directory; next !== root && next !== dirname(next); next = dirname(next)) {
      way.unshift(next);
    }
    if (root !== undefined) return way;
    const top = way.findIndex(
      (each, index) =>
        index >= way.length - DIRECTORIES_WITHOUT_ROOT ||
        each.startsWith(this.belowWorkingDirectory) ||
        TOP_OF_TESTS.test(each),
    );
    return way.slice(top);
  }
}

function isNamedForTests(directory: string): boolean {
  const name = basename(directory);
  return TEST_DIRECTORY.test(name) || hasTestWord(name);
}

export function hasTestWord(name: string): boolean {
  return name
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .some((word) => TEST_WORD.test(word.replace(/\d+$/, '')));
}
