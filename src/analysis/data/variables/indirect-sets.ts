// The ways in which a variable may be set without a step that plainly does so.
import { liftSpan, textOf } from '../../../lexer/source';
import { NONE } from '../../../lexer/tokens';
import { literalValue } from '../../../lexer/unquote';
import type { Command, FunctionDefinition } from '../../../parser/tree';
import { argumentsOf, spanAt } from '../../../parser/words';
import { memoize } from '../../../support/memoize';
import { nearest } from '../../../support/spelling';
import { offsetsOfWord } from '../../../support/whole-words';
import { mayOverlap, patternOf, type Pattern } from '../../arguments/patterns';
import { commandsOf, reachableFrom, textOfFunction } from '../../names/functions';
import { sourceClosure } from '../../names/libraries';
import { bodyCommands, scriptCommands } from '../../names/test-code';
import { perFile, type ScriptFile } from '../../script-file';
import { functionsBehind, isKnownCommand, runsElsewhereToo, unfollowedCalls } from '../order/calls';
import { hasUnseenCode, mayBeUnseenFunction } from '../order/doubt';
import { runningOrder } from '../order/running-order';
import { sharesShellWith, spanOf, type Step } from '../order/step';
import { declaresLocals, variablesSetBy } from './sets-and-reads';

/** `knownSets` are the steps that do set it. */
export function mayBeSetUnseen(
  name: string,
  knownSets: readonly Step[],
  file: ScriptFile,
): boolean {
  if (knownSets.some((set) => runsElsewhereToo(set, file))) return true;
  if (knownSets.length > 0 && /^\s*set -\w*a/m.test(file.lines.text)) return true;
  return (
    isSetInText(name, knownSets, file) || hasUnseenCode(file) || isHandedToFunction(name, file)
  );
}

export function mayBeEvaluatedBefore(name: string, read: Step, file: ScriptFile): boolean {
  const isBefore = (step: Step): boolean => step.index < read.index && sharesShellWith(step, read);
  return unknownEvals(file).some(isBefore) || callsSetAnything(name, read, file);
}

export function isSetByLibrary(name: string, file: ScriptFile): boolean {
  return librariesOf(file).some((library) => setsIn(library).has(name));
}

export function nearestInLibraries(
  name: string,
  reach: number,
  file: ScriptFile,
): string | undefined {
  const nearestIn = (library: ScriptFile): string | [] => {
    const known = nearestByName(library);
    if (!known.has(name)) known.set(name, nearest(name, setsIn(library), reach));
    return known.get(name) ?? [];
  };
  return nearest(name, librariesOf(file).flatMap(nearestIn), reach);
}

/** Many scripts ask one library about the same name. */
const nearestByName = perFile(() => new Map<string, string | undefined>());

function librariesOf(file: ScriptFile): readonly ScriptFile[] {
  return sourceClosure(file).files.slice(1);
}

/** Finds `name=` in strings and uncalled functions, `${name:=…}`, arithmetic, and `{name}>`. */
function isSetInText(name: string, knownSets: readonly Step[], file: ScriptFile): boolean {
  const { text } = file.lines;
  const known = knownSets.map((step) => liftSpan(spanOf(step)));
  return offsetsOfWord(text, name).some((at) => {
    const before = text.slice(text.lastIndexOf('\n', at) + 1, at);
    const after = text.slice(at + name.length, at + name.length + 40);
    const isAssigned =
      /^(?:\[[^\]]*\])?(?:[:+]?=|\+\+|\}[<>])/.test(after) && !/[-.$]$/.test(before);
    const isNamed =
      /(?:\b(?:for|read|getopts|mapfile|readarray|let) |\(\()[^;&|]*$/.test(before) &&
      !/\$\{?[#!]?$/.test(before);
    return (isAssigned || isNamed) && !/^\s*#/.test(before) && !spanAt(known, at);
  });
}

const unknownEvals = perFile((file: ScriptFile): Step[] =>
  runningOrder(file).steps.filter(({ command, region }) =>
    evaluatesUnknownText(command, region.caller !== null),
  ),
);

/** A function that evaluates its arguments sets only what its caller spells out. */
function evaluatesUnknownText(command: Command, isInFunction: boolean): boolean {
  if (command.type !== 'simple') return false;
  const computesName = /^(?:export|declare|readonly|typeset)$/.test(command.name) && !isInFunction;
  if (command.name !== 'eval' && !computesName) return false;
  const words = argumentsOf(command);
  if (isInFunction) return words.length > 0 && /^"?(?:\$\(|`)/.test(textOf(words[0]));
  const code = words.map(patternOf).join(computesName ? ';' : ' ');
  return /(?:^|[;&|\n])\s*(?:\*|\w*\*[\w*]*=)/.test(code);
}

/** `set_port port` may well do `eval "$1=8080"`. */
function isHandedToFunction(name: string, file: ScriptFile): boolean {
  return runningOrder(file).steps.some(
    ({ command, name: called }) =>
      command.type === 'simple' &&
      textOf(command).includes(name) &&
      argumentsOf(command).some((word) => literalValue(word) === name) &&
      reachableFrom(called, file, (each) => isKnownCommand(each, file.settings)).some(
        setsComputedName,
      ),
  );
}

const setsComputedName = memoize((definition: FunctionDefinition): boolean =>
  /\b(?:eval|read|mapfile|readarray|export|printf -v|(?:declare|local|typeset) -\w*[ng])\b/.test(
    textOfFunction(definition),
  ),
);

/** Whether a function that has run by then evaluates a command's output, or builds a name like this one. */
function callsSetAnything(name: string, read: Step, file: ScriptFile): boolean {
  const maySet = (definition: FunctionDefinition): boolean =>
    computedNamesOf(definition).some((pattern) => mayOverlap(name, pattern));
  if (runningOrder(file).functions.some(maySet)) return true;
  return [...unfollowedCalls(file)].some(
    ([called, [first]]) =>
      first.index < read.index &&
      (mayBeUnseenFunction(called, file) || functionsBehind(called, file).some(maySet)),
  );
}

/** The variables that a function sets under names that it puts together. */
const computedNamesOf = memoize((definition: FunctionDefinition): Pattern[] =>
  commandsOf(definition).flatMap((command) => {
    if (
      command.type !== 'simple' ||
      !['eval', 'export', 'declare', 'printf'].includes(command.name)
    ) {
      return [];
    }
    if (evaluatesUnknownText(command, true)) return ['*'];
    const names = argumentsOf(command).flatMap(
      (word) => patternOf(word).match(/[\w*]+(?==)/g) ?? [],
    );
    return names.filter((pattern) => /\w/.test(pattern));
  }),
);

/** What a library may leave set: not what is local to its functions. */
const setsIn = perFile((library: ScriptFile): ReadonlySet<string> => {
  const locals = new Map<Command, ReadonlySet<string>>();
  for (const definition of library.script.functions) {
    const commands = commandsOf(definition);
    const names = new Set(commands.filter(declaresLocals).flatMap(variablesSetBy));
    for (const command of names.size > 0 ? commands : NONE) locals.set(command, names);
  }
  const names = new Set<string>();
  for (const command of [...scriptCommands(library), ...bodyCommands(library)]) {
    for (const name of variablesSetBy(command)) {
      if (!locals.get(command)?.has(name)) names.add(name);
    }
    if (command.type !== 'simple' || (command.name !== 'eval' && command.name !== ':')) continue;
    for (const [name] of textOf(command).matchAll(/\b[A-Za-z_]\w*(?=:?=)/g)) names.add(name);
  }
  return names;
});
