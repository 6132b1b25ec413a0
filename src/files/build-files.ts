// What the build files among the tests say of a script's surroundings. They are searched, not parsed.
import { basename } from 'node:path';
import { perDirectory, type Directories } from './directories';

const BUILD_FILE = /^(?:(?:GNUm|M)akefile(?:\.(?:in|am))?|meson\.build|CMakeLists\.txt)$|\.mk$/;
const MAKE_TARGET = /^[^\s:=#]+(?=[ \t]*:(?!=))/gm;
/** `name=…` before a command, Make's `export name`, and Meson's `.set('name'` and `'name': …`. */
const HANDED_VARIABLE = /(?<=[\s"';])\w+(?==)|(?<=\bexport |\.set\(')\w+|(?<=')\w+(?=' ?:)/g;

interface BuildFacts {
  readonly targets: ReadonlySet<string>;
  readonly variables: ReadonlySet<string>;
}

export class BuildFiles {
  constructor(private readonly directories: Directories) {}

  /** From those in the directory, and in the directories of tests above it. */
  readonly around = perDirectory((start): BuildFacts => {
    const files = this.directories
      .above(start)
      .amongTests.flatMap((directory) => [...this.directories.textsIn(directory, BUILD_FILE)]);
    const matches = (pattern: RegExp): string[] =>
      files.flatMap(({ text }) => text.match(pattern) ?? []);
    return {
      targets: new Set(matches(MAKE_TARGET).map((path) => basename(path))),
      variables: new Set(matches(HANDED_VARIABLE)),
    };
  });
}
