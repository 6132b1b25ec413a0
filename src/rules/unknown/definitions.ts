import { SHARNESS_WORDS } from '../../harness/sharness';
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue, unquotedCodes, unquotedText } from '../../lexer/unquote';
import { commandsIn } from '../../parser/traverse';
import type { Command, SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { perFile, type ScriptFile } from '../../model/script-file';
import { hasLibraryName, isFragment, isSourcing, sourceClosure } from '../../model/names/libraries';
import { bodyCommands, deferredCode, scriptCommands } from '../../model/names/test-code';

/** The names that one file defines. */
export interface Definitions {
  readonly file: ScriptFile;
  readonly functions: Set<string>;
  readonly prerequisites: Set<string>;
  /** The literal starts of names that are put together when the script runs. */
  readonly functionPrefixes: Set<string>;
  readonly prerequisitePrefixes: Set<string>;
  /** Whether a prerequisite gets its name from outside the code, as from a command's output. */
  setsAnyPrerequisite: boolean;
  sourcesInTests: boolean;
}

/** Of the script and its libraries; null if part of them cannot be seen. */
const visibleDefinitions = perFile((script: ScriptFile): readonly Definitions[] | null => {
  const { files, isComplete } = sourceClosure(script);
  return isComplete && !definitionsOf(script).sourcesInTests ? files.map(definitionsOf) : null;
});

const definitionsOf = perFile((file: ScriptFile): Definitions => {
  const definitions: Definitions = {
    file,
    functions: new Set(),
    prerequisites: new Set(),
    functionPrefixes: new Set(),
    prerequisitePrefixes: new Set(),
    setsAnyPrerequisite: false,
    sourcesInTests: bodyCommands(file).some(
      (command) =>
        isSourcing(command, file.settings.harness) &&
        command.type === 'simple' &&
        /lib/.test(textOf(command)),
    ),
  };
  for (const command of allCommands(file)) {
    if (command.type === 'function') definitions.functions.add(command.functionName);
    else if (command.type === 'simple') noteSimpleCommand(command, file, definitions);
  }
  return definitions;
});

function noteSimpleCommand(
  command: SimpleCommand,
  file: ScriptFile,
  definitions: Definitions,
): void {
  const { name } = command;
  const words = SHARNESS_WORDS.setsPrerequisite.test(name) ? argumentsOf(command) : NONE;
  if (words.length > 0) {
    const value = literalValue(words[0]);
    if (value !== null) definitions.prerequisites.add(value);
    else {
      const prefix = unquotedText(words[0]).slice(0, unquotedCodes(words[0]).indexOf(Char.Opaque));
      definitions.prerequisitePrefixes.add(prefix);
      definitions.setsAnyPrerequisite ||= prefix === '' && !isSpeltInCode(words[0], file);
    }
  } else if (name === 'eval' || name === 'alias' || name === SHARNESS_WORDS.writeScript) {
    for (const [, literal, expansion] of textOf(command).matchAll(/\b(test_\w*)(\$)?/g)) {
      (expansion ? definitions.functionPrefixes : definitions.functions).add(literal);
    }
  }
}

/** Whether all that a word can expand to is written out somewhere, or is a function's argument. */
function isSpeltInCode(word: Word, file: ScriptFile, followed = new Set<string>()): boolean {
  return word.expansions.every(({ type, start, end }) => {
    const name = /^\$\{?([A-Za-z_]\w*)?/.exec(word.source.text.slice(start, end))?.[1];
    if (type !== 'parameter') return false;
    if (name === undefined || followed.has(name)) return true;
    const values = valuesOf(name, file);
    return values?.every((value) => isSpeltInCode(value, file, followed.add(name))) ?? false;
  });
}

/** The words that assignments and loops give a variable; null if nothing in the file does. */
function valuesOf(name: string, file: ScriptFile): Word[] | null {
  const lists = [...scriptCommands(file), ...bodyCommands(file)].flatMap((command): Word[][] => {
    if (command.type === 'loop' && command.words.length > 0 && textOf(command.words[0]) === name) {
      return [command.words.slice(1)];
    }
    const words =
      command.type === 'simple' ? [...command.assignments, ...command.specialWords] : [];
    return words.filter((word) => textOf(word).startsWith(`${name}=`)).map((word) => [word]);
  });
  return lists.length > 0 ? lists.flat() : null;
}

/** The words in a file's code. Any may reach a `test_set_prereq "$1"`, perhaps with `_` for a `.` or `-`. */
const mentionsIn = perFile((file: ScriptFile): ReadonlySet<string> => {
  const wordsIn = (command: Command): readonly Word[] => {
    if (command.type !== 'simple') return command.type === 'loop' ? command.words : NONE;
    const onlyAsks =
      command.name === SHARNESS_WORDS.asksPrerequisite ||
      file.settings.testFunctions.has(command.name);
    return onlyAsks ? NONE : [...command.assignments, ...argumentsOf(command)];
  };
  return new Set(
    allCommands(file)
      .flatMap(wordsIn)
      .flatMap((word) => textOf(word).match(/[\w.-]+/g) ?? [])
      .flatMap((text) => [text, text.replace(/\W/g, '_'), ...text.split(/\W/)]),
  );
});

/** With those in the code that is given to `test_lazy_prereq` and its kin. */
function allCommands(file: ScriptFile): Command[] {
  const commands = [...scriptCommands(file), ...bodyCommands(file)];
  // An array's iterator also yields what is added on the way.
  for (const command of commands) {
    for (const { list } of deferredCode(command)) commandsIn(list.statements, commands);
  }
  return commands;
}

/** Most names are the harness's, and need no look at the script. */
export function isLibraryPrerequisite(name: string, script: ScriptFile): boolean {
  return sourceClosure(script).files.some(
    (file) => file !== script && definitionsOf(file).prerequisites.has(name),
  );
}

/** Null where some of them cannot be seen. */
export const definitionsFor = perFile((file: ScriptFile): readonly Definitions[] | null => {
  // Any script may come to source a library.
  if (hasLibraryName(file)) return null;
  if (!isFragment(file)) return visibleDefinitions(file);
  const lists = file.loadIncluders().map(visibleDefinitions);
  return lists.length > 0 && lists.every((each) => each !== null) ? lists.flat() : null;
});

export function isFunction(name: string, definitions: readonly Definitions[]): boolean {
  return definitions.some(
    (each) => each.functions.has(name) || hasPrefix(name, each.functionPrefixes),
  );
}

export function isPrerequisite(name: string, definitions: readonly Definitions[]): boolean {
  if (
    definitions.some(
      (each) =>
        each.setsAnyPrerequisite ||
        each.prerequisites.has(name) ||
        hasPrefix(name, each.prerequisitePrefixes),
    )
  ) {
    return true;
  }
  const setsAnyName = definitions.some(({ prerequisitePrefixes }) => prerequisitePrefixes.has(''));
  return setsAnyName && definitions.some(({ file }) => mentionsIn(file).has(name));
}

function hasPrefix(name: string, prefixes: ReadonlySet<string>): boolean {
  return [...prefixes].some((prefix) => prefix !== '' && name.startsWith(prefix));
}
