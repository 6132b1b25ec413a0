import type { Harness } from '../../harness/harness';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { unquotedCodes, unquotedText } from '../../lexer/unquote';
import type { Script } from '../../parser/script-parser';
import { commandsIn } from '../../parser/traverse';
import type { Command, Word } from '../../parser/tree';
import { argumentsOf, variableOf } from '../../parser/words';
import { perFile, type Reference, type ScriptFile } from '../script-file';

export interface SourceClosure {
  /** The script first, then all that it sources, directly or not. */
  readonly files: readonly ScriptFile[];
  /** False if something that is sourced could not be found. */
  readonly isComplete: boolean;
}

/** Builds write files such as GIT-BUILD-OPTIONS, which hold settings and no functions. */
const GENERATED_SETTINGS = /(?:^|\/)[A-Z][A-Z_-]*$/;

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
  let isComplete = true;
  for (const file of files.values()) {
    for (const { reference, start } of referencesIn(file)) {
      if (file === script && start > offset) break;
      const libraries = reference ? script.load(reference, file) : [];
      if (libraries.length === 0 && !(reference && file !== script && mayBeAbsent(reference))) {
        isComplete = false;
      }
      for (const library of libraries) {
        if (!files.has(library.path)) files.set(library.path, library);
      }
    }
  }
  return { files: [...files.values()], isComplete };
}

/** Whether other scripts source a file, and so run code before and after it. */
export const isIncluded = perFile(
  (file: ScriptFile): boolean =>
    hasLibraryName(file) || (isFragment(file) && file.loadIncluders().length > 0),
);

export function hasLibraryName({ path }: ScriptFile): boolean {
  return /(?:^|[/\\-])lib[^/\\]*$/.test(path);
}

/** Whether a file counts on another to source it: it has no `#!`, and loads no harness. */
export function isFragment(file: ScriptFile): boolean {
  if (file.lines.text.startsWith('#!', file.lines.startOf(1))) return false;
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
  return GENERATED_SETTINGS.test(path) || path.includes('*');
}

/** A null reference stands for a file whose name only running the script would tell. */
const referencesIn = perFile(({ script }: ScriptFile) =>
  script.sourcings.flatMap((command) => {
    const word = argumentsOf(command).at(0);
    const values = word ? (loopValues(word, script) ?? [word]) : [];
    return values.map((value) => ({ reference: referenceOf(value), start: command.start }));
  }),
);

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

function referenceOf(word: Word): Reference | null {
  const literalStart = unquotedCodes(word).lastIndexOf(Char.Opaque) + 1;
  const path = unquotedText(word).slice(literalStart);
  if (literalStart === 0) return { path, hasUnknownBase: false };
  return path.startsWith('/') ? { path: path.slice(1), hasUnknownBase: true } : null;
}
