// The ways in which a variable may be set without a step that plainly does so.
import { ENVIRONMENT } from '../../harness/commands';
import { liftSpan, textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import type { Command } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { addTo } from '../../support/multimap';
import { commandsOf } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import { bodyCommands, scriptCommands } from '../names/test-code';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { runsElsewhereToo } from '../order/calls';
import { runningOrder } from '../order/running-order';
import { spanOf } from '../order/step';
import {
  declaresLocals,
  requiredVariableIn,
  variableIn,
  variableSets,
  variablesSetBy,
} from './sets-and-reads';

/** `name=`, `name[key]+=`, `${name:=…}`, `name++` and `{name}>`. */
const ASSIGNED_NAME = /(?<![\w.$-])[A-Za-z_]\w*(?=(?:\[[^\]\n]*\])?(?:[:+]?=|\+\+|\}[<>]))/g;
/** From a command that takes the names of variables to its end. */
const TAKES_NAMES = /\b(?:for|read|getopts|mapfile|readarray|let) [^;&|\n]*/g;
/** `[[ -v name ]]` expects that something may have set it. */
const PROBED_NAME = /(?<=(?:\[|\btest|!|&&|\|\|) +-v +["']?)[A-Za-z_]\w*/g;
const ARITHMETIC = /\(\([^\n]*/g;
const CHANGED_OPERAND = /(?<=\+\+|--)\w+|\w+(?=\s*(?:(?:[-+*/%|&^]|<<|>>)?=(?!=)|--))/g;
const BARE_NAME = /(?<!\w|\$\{?[#!]?)[A-Za-z_]\w*/g;

/** By the shell, the harness or a library. */
export const isProvided = perFileAnd(
  (name: string, file: ScriptFile): boolean =>
    ENVIRONMENT.test(name) ||
    file.settings.harness.variables.test(name) ||
    librariesOf(file).some((library) => variablesOfLibrary(library).has(name)),
);

/** Whether the set-up reads a name too, a `case` asks for it, or some expansion provides for its being unset. */
export function isTakenAsInput(name: string, file: ScriptFile): boolean {
  return (
    inputsOf(file).has(name) ||
    librariesOf(file).some((library) => expandedNames(library).has(name))
  );
}

/** Whether the script may set a variable in some way that its steps do not show. */
export function mayBeSetOffStage(name: string, file: ScriptFile): boolean {
  const sets = variableSets(file).get(name) ?? NONE;
  return isSetInText(name, file) || sets.some((set) => runsElsewhereToo(set, file));
}

function librariesOf(file: ScriptFile): readonly ScriptFile[] {
  return sourceClosure(file).files.slice(1);
}

const inputsOf = perFile((file: ScriptFile): ReadonlySet<string | null> => {
  const names = new Set<string | null>();
  for (const step of runningOrder(file).steps) {
    const isInput = !step.region.test || (step.command.type === 'case' && !step.region.caller);
    for (const word of step.expanding) {
      for (const each of word.expansions) {
        if (isInput || !requiredVariableIn(each, word)) names.add(variableIn(each, word));
      }
    }
  }
  return names;
});

const expandedNames = perFile(
  ({ lines }: ScriptFile): ReadonlySet<string> => new Set(lines.text.match(/(?<=\$\{?)[A-Z_]\w*/g)),
);

/** In a string, in arithmetic, or in a function that no step calls. */
function isSetInText(name: string, file: ScriptFile): boolean {
  const offsets = textualSets(file).get(name);
  if (!offsets) return false;
  const known = (variableSets(file).get(name) ?? NONE)
    .map((step) => liftSpan(spanOf(step)))
    .sort((one, other) => one.end - other.end);
  const { text } = file.lines;
  return offsets.some((at) => {
    const span = known.at(firstIndex(known, ({ end }) => end > at));
    const isComment = /^\s*#/.test(text.slice(text.lastIndexOf('\n', at) + 1, at));
    return !isComment && !(span && span.start <= at);
  });
}

const textualSets = perFile(({ lines: { text } }: ScriptFile): ReadonlyMap<string, number[]> => {
  const offsets = new Map<string, number[]>();
  const addMatches = (within: string, start: number, names: RegExp): void => {
    for (const { 0: name, index } of within.matchAll(names)) addTo(offsets, name, start + index);
  };
  addMatches(text, 0, ASSIGNED_NAME);
  addMatches(text, 0, PROBED_NAME);
  for (const { 0: part, index } of text.matchAll(TAKES_NAMES)) addMatches(part, index, BARE_NAME);
  for (const { 0: part, index } of text.matchAll(ARITHMETIC)) {
    addMatches(part, index, CHANGED_OPERAND);
  }
  return offsets;
});

/** What a library may leave set: not what is local to its functions. */
export const variablesOfLibrary = perFile((library: ScriptFile): ReadonlySet<string> => {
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
