// The ways in which a variable may be set without a step that plainly does so.
import { DECLARATIONS } from '../../harness/commands';
import { liftSpan, textOf, type Span } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { Command } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { addTo } from '../../support/multimap';
import { mayOverlap, type Pattern } from '../commands/patterns';
import { isHarnessCommand } from '../effects/program';
import { ANY_NAME, computedNamesIn, declaresLocals, variablesSetBy } from '../effects/variables';
import { calleesFrom, findFunction } from '../names/functions';
import { someLibrary } from '../names/libraries';
import { bodyCommands, scriptCommands } from '../names/test-code';
import { StepsAfter } from '../order/ranges';
import { runningOrder, stepsNamed } from '../order/running-order';
import type { Step } from '../order/step';
import { perFile, perFileAnd } from '../script-file';
import { summariesIn } from '../summary';
import { alsoRunsUnseen, callGraph, waysTo } from '../summary/calls';
import { setsOf } from '../variables/scopes';
import { afterUnseenFiles, unseenCalls } from './libraries';

/** What the shell or any login sets. */
export const ENVIRONMENT =
  /^(?:_|HOME|PATH|PWD|OLDPWD|IFS|USER|LOGNAME|E?UID|GROUPS|PPID|SHELL|SHELLOPTS|SHLVL|TERM|TMPDIR|TMP|TZ|LANG|LC_\w+|EDITOR|PAGER|HOSTNAME|S?RANDOM|SECONDS|LINENO|REPLY|OPT(?:ARG|IND)|PIPESTATUS|FUNCNAME|MAPFILE|COPROC\w*|COMP\w+|BASH\w*|KSH_VERSION|EPOCH\w+|(?:OS|HOST|MACH)TYPE|PS[1-4]|XDG_\w+|(?:https?|ftp|all|no)_proxy)$/;
/** `name=`, `name[key]+=`, `${name:=…}`, `name++` and `{name}>`. */
const ASSIGNED_NAME = /(?<![\w.$-])[A-Za-z_]\w*(?=(?:\[[^\]\n]*\])?(?:[:+]?=|\+\+|\}[<>]))/g;
/** From a command that takes the names of variables to its end; `[[ -v name ]]` expects that something may set it. */
const TAKES_NAMES =
  /\b(?:for|read|getopts|mapfile|readarray|let) [^;&|\n]*|(?:\bcoproc|\bset -A|(?:\[|\btest|!|&&|\|\|) +-v) +["']?\w+/g;
const BARE_NAME = /(?<!\w|\$\{?[#!]?)[A-Za-z_]\w*/g;
const CHANGED_IN_ARITHMETIC = /(?<=\+\+|--)\w+|\w+(?=\s*(?:(?:[-+*/%|&^]|<<|>>)?=(?!=)|--))/g;

/** By the shell, the harness or a library. */
export const isProvided = perFileAnd((name: string, file): boolean => {
  const isKnown = ENVIRONMENT.test(name) || file.harness.variables.test(name);
  return isKnown || someLibrary(file, (library) => isSetByLibrary(name, library));
});

const isSetByLibrary = perFileAnd(
  (name: string, library) => library.text.includes(name) && variablesOfLibrary(library).has(name),
);

/** What a library may leave set: not what is local to its functions. */
export const variablesOfLibrary = perFile((library): ReadonlySet<string> => {
  const locals = new Map<Command, readonly string[]>();
  for (const { commands } of summariesIn(library)) {
    const names = commands.filter(declaresLocals).flatMap(variablesSetBy);
    if (names.length > 0) commands.forEach((command) => locals.set(command, names));
  }
  const namesIn = (command: Command): readonly string[] => {
    const mayHide = command.name === 'eval' || command.name === ':';
    const inText = (mayHide && textOf(command).match(/\b[A-Za-z_]\w*(?=:?=)/g)) || NONE;
    return variablesSetBy(command)
      .filter((name) => !locals.get(command)?.includes(name))
      .concat(inText);
  };
  return new Set(scriptCommands(library).concat(bodyCommands(library)).flatMap(namesIn));
});

/** In a string, in arithmetic, or in a function that runs where no step shows it. */
export const isSetInOtherCode = perFileAnd((name: string, file): boolean => {
  const { text } = file;
  const sets = setsOf(name, file);
  const spans = sets.map(({ span }) => liftSpan(span)).sort((one, other) => one.end - other.end);
  const isOther = (at: number): boolean =>
    !covers(spans, at) &&
    !covers(titlesOf(file), at) &&
    !/^\s*#/.test(text.slice(text.lastIndexOf('\n', at) + 1, at));
  // `coproc name` sets `name_PID` too.
  const offsets = setsInText(file).get(name) ?? setsInText(file).get(name.replace(/_PID$/, ''));
  return !!offsets?.some(isOther) || sets.some(alsoRunsUnseen);
});

function covers(spans: readonly Span[], at: number): boolean {
  return (spans.at(firstIndex(spans, ({ end }) => end > at))?.start ?? Infinity) <= at;
}

const titlesOf = perFile(({ script }) => script.tests.flatMap(({ title }) => title ?? []));

const setsInText = perFile(({ text }): ReadonlyMap<string, number[]> => {
  const offsets = new Map<string, number[]>();
  const add = (part: string, start: number, names: RegExp): void => {
    for (const { 0: name, index } of part.matchAll(names)) addTo(offsets, name, start + index);
  };
  add(text, 0, ASSIGNED_NAME);
  for (const found of text.matchAll(TAKES_NAMES)) add(found[0], found.index, BARE_NAME);
  for (const found of text.matchAll(/\(\(.*/g)) add(found[0], found.index, CHANGED_IN_ARITHMETIC);
  return offsets;
});

/** Whether a command is a function that may set what it is given, as in `get_port port`. */
export const setsByName = perFileAnd((name: string, file): boolean =>
  calleesFrom(name, file, isHarnessCommand).some((each) => each.setsByName),
);

const callsOfSetters = stepsNamed(setsByName);

/** The arguments of such functions, and of those that cannot be seen. */
export const namesGivenToSetters = perFile((file): ReadonlySet<string | null> => {
  const calls = [...callsOfSetters(file), ...unseenCalls(file)];
  return new Set(calls.flatMap(({ invocation }) => invocation.words.map(literalValue)));
});

/** Whether an unseen file, or an `eval` of unknown text, may have set any variable by then. */
export function followsUnknownCode(read: Step): boolean {
  const isAfterFile = afterUnseenFiles(read.file).contains(read);
  return isAfterFile || !!computedSets(read.file).get(ANY_NAME)?.contains(read);
}

/** Whether code that has run by then builds a name like this one, as in `eval "port_$kind=1"`. */
export function followsComputedSet(name: string, read: Step): boolean {
  return [...computedSets(read.file)].some(
    ([pattern, after]) => pattern !== ANY_NAME && after.contains(read) && mayOverlap(name, pattern),
  );
}

const builtins = stepsNamed(
  (name) => /^(?:eval|printf)$/.test(name) || DECLARATIONS.includes(name),
);

const computedSets = perFile((file): ReadonlyMap<Pattern, StepsAfter> => {
  const origins = new Map<Pattern, (Step | null)[]>();
  const add = (patterns: readonly Pattern[] | undefined, origin: Step | null): void =>
    patterns?.forEach((pattern) => addTo(origins, pattern, origin));
  for (const step of builtins(file)) add(computedNamesIn(step.command, !!step.region.caller), step);
  for (const call of runningOrder(file).steps.filter(({ isFollowed }) => isFollowed)) {
    add(findFunction(call.name, file)?.storedNames, call);
  }
  for (const each of callGraph(file).functions) {
    const ways = each.computedNames.length > 0 ? waysTo([each], file) : null;
    const calls = ways?.callbacks.length ? [null] : ways?.calls;
    calls?.forEach((origin) => add(each.computedNames, origin));
  }
  return new Map([...origins].map(([pattern, steps]) => [pattern, new StepsAfter(steps)]));
});
