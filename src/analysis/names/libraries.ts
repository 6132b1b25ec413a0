import type { Harness } from '../../harness/harness';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { unquotedCodes, unquotedText } from '../../lexer/unquote';
import { doesAnything } from '../../parser/inline-tests';
import type { Script } from '../../parser/script-parser';
import { commandsIn } from '../../parser/traverse';
import type { Command, SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf, variableOf } from '../../parser/words';
import { perFile, type Reference, type ScriptFile } from '../script-file';

export interface SourceClosure {
  /** The script first, then all that it sources, directly or not. */
  readonly files: readonly ScriptFile[];
  /** False if something that is sourced could not be found. */
  readonly isComplete: boolean;
  /** Where that happens. */
  readonly gaps: readonly Gap[];
}

/** A command that sources something which is not found. */
export interface Gap {
  readonly file: ScriptFile;
  readonly command: SimpleCommand;
  /** The script's own command that leads there; null if the harness reads that file by itself. */
  readonly via: SimpleCommand | null;
}

/** One command's library, as the paths that it may have; none if only running the script would tell. */
interface Sourcing {
  readonly references: readonly Reference[];
  /** Null for a file that the harness reads by itself, if it is there. */
  readonly command: SimpleCommand | null;
  /** By the directory of the script, for all of which it is the same. */
  readonly found: Map<string, readonly ScriptFile[]>;
}

/** Builds write files such as GIT-BUILD-OPTIONS, and systems have their own. They hold settings and no functions. */
const SETTINGS_FILE = /(?:^|\/)[A-Z][A-Z_-]*$|^\/etc\/|\.(?:env|config)$/;

export const sourceClosure = perFile((script: ScriptFile): SourceClosure =>
  closureBefore(script, Infinity),
);

/** Whether something that the script has sourced by `offset` may define a function. */
export function mayDefineBefore(name: string, offset: number, script: ScriptFile): boolean {
  const { files, isComplete } = closureBefore(script, offset);
  return !isComplete || files.some((file) => functionNames(file).has(name));
}

function closureBefore(script: ScriptFile, offset: number): SourceClosure {
  const files = new Map([[script.path, script]]);
  const directory = script.path.replace(/[^/\\]*$/, '');
  const gaps: Gap[] = [];
  const ways = new Map<ScriptFile, Gap['via']>();
  for (const file of files.values()) {
    for (const { references, command, found } of sourcingsIn(file)) {
      if (file === script && command && command.start > offset) break;
      const via = file === script ? command : (ways.get(file) ?? null);
      const libraries = found.get(directory) ?? loadFirst(references, file, script);
      found.set(directory, libraries);
      const isExcused = libraries.length > 0 || (file !== script && references.some(mayBeAbsent));
      if (command && !isExcused) gaps.push({ file, command, via });
      for (const library of libraries) {
        if (files.has(library.path)) continue;
        files.set(library.path, library);
        ways.set(library, via);
      }
    }
  }
  return { files: [...files.values()], isComplete: gaps.length === 0, gaps };
}

function loadFirst(
  references: readonly Reference[],
  from: ScriptFile,
  script: ScriptFile,
): readonly ScriptFile[] {
  for (const reference of references) {
    const libraries = script.load(reference, from);
    if (libraries.length > 0) return libraries;
  }
  return NONE;
}

/** Whether other scripts source a file, and so run code before and after it. */
export const isIncluded = perFile((file: ScriptFile): boolean => {
  const { isolatesTests, testForm } = file.settings.harness;
  if (isolatesTests) return false;
  if (testForm === 'inline') return file.script.tests.length === 0 || runnersOf(file).length > 0;
  if (hasLibraryName(file) && !file.lines.text.includes(SHARNESS_WORDS.done)) return true;
  return isFragment(file) && file.loadIncluders().length > 0;
});

/** The scripts that source a plain script which cannot stand alone. */
export const runnersOf = perFile((file: ScriptFile): readonly ScriptFile[] =>
  hasInterpreter(file) && doesAnything(file.script.list) ? NONE : file.loadRunners(),
);

function hasInterpreter({ lines }: ScriptFile): boolean {
  return /^\ufeff?#!/.test(lines.text);
}

export function hasLibraryName({ path }: ScriptFile): boolean {
  return /(?:^|[/\\-])lib[^/\\]*$/.test(path);
}

/** Whether a file counts on another to source it: it has no `#!`, and loads no harness. */
export function isFragment(file: ScriptFile): boolean {
  if (hasInterpreter(file)) return false;
  return (
    sourceClosure(file).files.length === 1 || !isFunctionName(SHARNESS_WORDS.mainTestFunction, file)
  );
}

export function isFunctionName(name: string, script: ScriptFile): boolean {
  return (
    functionNames(script).has(name) ||
    sourceClosure(script).files.some((file) => functionNames(file).has(name))
  );
}

/** Of the functions defined outside test bodies. */
export const functionNames = perFile(
  ({ script }: ScriptFile) => new Set(script.functions.map(({ name }) => name)),
);

export function isSourcing(command: Command, { loaders }: Harness): boolean {
  return command.type === 'simple' && loaders.has(command.name);
}

function mayBeAbsent({ path }: Reference): boolean {
  return SETTINGS_FILE.test(path) || /(?:^|\/)\*[^/]*$/.test(path);
}

const sourcingsIn = perFile(({ script, settings }: ScriptFile): Sourcing[] => {
  const { harness } = settings;
  const sourcings = script.sourcings.flatMap((command) => {
    const word = argumentsOf(command).at(0);
    const values = word ? (loopValues(word, script) ?? [word]) : [];
    return values
      .filter((value) => !harness.libraries.stock.test(textOf(value)))
      .map((value) => ({
        references: referencesOf(value, command.name, harness),
        command,
        found: new Map(),
      }));
  });
  const { implicit } = harness.libraries;
  if (implicit === '' || script.tests.length === 0) return sourcings;
  return [
    {
      references: [{ path: implicit, hasUnknownBase: false }],
      command: null,
      found: new Map(),
    },
    ...sourcings,
  ];
});

/** Sharness loads its extensions with `for file in "$dir"/*.sh; do . "$file"; done`. */
function loopValues(word: Word, { list }: Script): readonly Word[] | undefined {
  const variable = variableOf(word);
  if (!variable) return;
  return commandsIn(list.statements)
    .filter((command) => command.type === 'loop')
    .findLast(
      ({ start, words }) => start < word.start && words.length > 1 && textOf(words[0]) === variable,
    )
    ?.words.slice(1);
}

function referencesOf(word: Word, loader: string, { libraries }: Harness): Reference[] {
  const codes = unquotedCodes(word);
  const text = unquotedText(word);
  const nameStart = codes.lastIndexOf(Char.Slash) + 1;
  const baseEnd = nameStart > 0 ? codes.lastIndexOf(Char.Opaque, nameStart - 1) + 1 : 0;
  const hasUnknownBase = baseEnd > 0;
  // `lib-$PLATFORM.sh` stands for each that is there; `$name.sh` could be anything.
  if (codes[nameStart] === Char.Opaque || (hasUnknownBase && text[baseEnd] !== '/')) return [];
  const path =
    text.slice(baseEnd, nameStart) +
    text.slice(nameStart).replace(/\$\{[^}]*\}|\$\w+|\$\(.*\)/g, '*');
  const endings = libraries.endings.get(loader) ?? [''];
  return endings.map((ending) => ({
    path: path.slice(hasUnknownBase ? 1 : 0) + ending,
    hasUnknownBase,
  }));
}
