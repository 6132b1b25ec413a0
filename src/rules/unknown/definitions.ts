// The functions and prerequisites that a script and its libraries define.
import { SHARNESS_WORDS } from '../../harness/sharness';
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { literalValue, unquotedCodes, unquotedText } from '../../lexer/unquote';
import { deferredCode } from '../../model/commands/quoted-code';
import { isFragment } from '../../model/names/functions';
import { hasLibraryName, someLibrary, sourceClosure } from '../../model/names/libraries';
import { bodyCommands, scriptCommands } from '../../model/names/test-code';
import { perFile, type ScriptFile } from '../../model/script-file';
import { commandsIn } from '../../parser/traverse';
import type { Command, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';

/** The names of one kind in one file. */
interface Names {
  readonly whole: Set<string>;
  /** The literal starts of names that are put together when the script runs. */
  readonly prefixes: Set<string>;
}

const definitionsOf = perFile((file) => {
  const functions: Names = { whole: new Set(), prefixes: new Set() };
  const prerequisites: Names = { whole: new Set(), prefixes: new Set() };
  /** Whether a prerequisite gets its name from outside the code, as from a command's output. */
  let setsAnyPrerequisite = false;
  for (const command of allCommands(file)) {
    const { name } = command;
    const word = SHARNESS_WORDS.setsPrerequisite.test(name) && argumentsOf(command).at(0);
    if (command.type === 'function') functions.whole.add(command.functionName);
    else if (word && literalValue(word) !== null) prerequisites.whole.add(unquotedText(word));
    else if (word) {
      const prefix = unquotedText(word).slice(0, unquotedCodes(word).indexOf(Char.Opaque));
      prerequisites.prefixes.add(prefix);
      setsAnyPrerequisite ||= prefix === '' && !isSpeltInCode(word, file);
    } else if (name === 'eval' || name === 'alias' || name === SHARNESS_WORDS.writeScript) {
      for (const [, literal, expansion] of textOf(command).matchAll(/\b(test_\w*)(\$)?/g)) {
        (expansion ? functions.prefixes : functions.whole).add(literal);
      }
    }
  }
  return { file, functions, prerequisites, setsAnyPrerequisite };
});

type Definitions = ReturnType<typeof definitionsOf>;

/** Of the script and its libraries; null if part of them cannot be seen. */
const visibleDefinitions = perFile((script): readonly Definitions[] | null => {
  const { files, isComplete } = sourceClosure(script);
  const loadsLibrary = (command: Command): boolean =>
    script.harness.loaders.has(command.name) && /lib/.test(textOf(command));
  return isComplete && !bodyCommands(script).some(loadsLibrary) ? files.map(definitionsOf) : null;
});

/** The same, where a fragment has those of the scripts that source it. */
export const definitionsFor = perFile((file): readonly Definitions[] | null => {
  // Any script may come to source a library.
  if (hasLibraryName(file)) return null;
  if (!isFragment(file)) return visibleDefinitions(file);
  const lists = file.loadIncluders().map(visibleDefinitions);
  return lists.length > 0 && lists.every((each) => each !== null) ? lists.flat() : null;
});

/** Whether all that a word can expand to is written out somewhere, or is a function's argument. */
function isSpeltInCode(word: Word, file: ScriptFile, followed = new Set<string>()): boolean {
  return word.expansions.every(({ type, start, end }) => {
    const name = /^\$\{?([A-Za-z_]\w*)?/.exec(word.source.text.slice(start, end))?.[1];
    if (type !== 'parameter') return false;
    if (name === undefined || followed.has(name)) return true;
    const lists = [...scriptCommands(file), ...bodyCommands(file)].flatMap((each) =>
      valuesIn(each, name),
    );
    return (
      lists.length > 0 &&
      lists.flat().every((value) => isSpeltInCode(value, file, followed.add(name)))
    );
  });
}

/** The words that a loop, or each of some assignments, gives a variable. */
function valuesIn(command: Command, name: string): Word[][] {
  if (command.type === 'loop' && command.words.map(textOf)[0] === name) {
    return [command.words.slice(1)];
  }
  const words = [...command.assignments, ...command.specialWords];
  return words.filter((word) => textOf(word).startsWith(`${name}=`)).map((word) => [word]);
}

/** The words in a file's code. Any may reach a `test_set_prereq "$1"`, perhaps with `_` for a `.` or `-`. */
const mentionsIn = perFile((file): ReadonlySet<string> => {
  const texts = allCommands(file)
    .filter(
      ({ name }) =>
        name !== SHARNESS_WORDS.asksPrerequisite && !file.settings.testFunctions.has(name),
    )
    .flatMap((each) =>
      each.type === 'loop' ? each.words : [...each.assignments, ...argumentsOf(each)],
    )
    .flatMap((word) => textOf(word).match(/[\w.-]+/g) ?? []);
  return new Set(texts.flatMap((text) => [text, text.replace(/\W/g, '_'), ...text.split(/\W/)]));
});

/** With those in the code that is given to `test_lazy_prereq` and its kin. */
function allCommands(file: ScriptFile): Command[] {
  const commands = [...scriptCommands(file), ...bodyCommands(file)];
  // An array's iterator also yields what is added on the way.
  for (const command of commands) {
    for (const { list } of deferredCode(command, file.harness)) {
      commandsIn(list.statements, commands);
    }
  }
  return commands;
}

/** Most names are the harness's, and need no look at the script. */
export function isLibraryPrerequisite(name: string, script: ScriptFile): boolean {
  return someLibrary(script, (file) => definitionsOf(file).prerequisites.whole.has(name));
}

export function isPrerequisite(name: string, all: readonly Definitions[]): boolean {
  if (all.some((each) => each.setsAnyPrerequisite || hasName(each.prerequisites, name))) {
    return true;
  }
  const setsAnyName = all.some(({ prerequisites }) => prerequisites.prefixes.has(''));
  return setsAnyName && all.some(({ file }) => mentionsIn(file).has(name));
}

export function hasName({ whole, prefixes }: Names, name: string): boolean {
  return whole.has(name) || [...prefixes].some((each) => each !== '' && name.startsWith(each));
}
