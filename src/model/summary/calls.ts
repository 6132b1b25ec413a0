// The functions that run where the running order does not show them, and the calls that lead there.
import { hasQuotedBodies } from '../../harness/harness';
import { NONE } from '../../lexer/tokens';
import type { FunctionDefinition } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { addTo } from '../../support/multimap';
import { isHarnessCommand, runsCommand, runsProgram } from '../effects/program';
import { textReadsVariable } from '../effects/variables';
import { findFunction, namesCalledBy, textOfFunction } from '../names/functions';
import { functionNames, sourceClosure } from '../names/libraries';
import { hasStepIn, inOrder, type Range } from '../order/ranges';
import { runningOrder, stepsByName } from '../order/running-order';
import { OPEN_END, type Step } from '../order/step';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { summaryOf, type Summary } from '.';

/** The steps that call something by a name, and were not followed into it. */
export const unfollowedCalls = perFileAnd((name: string, file: ScriptFile): readonly Step[] => {
  const { followedCalls } = runningOrder(file);
  const steps = isHarnessCommand(name, file.settings) ? NONE : stepsByName(file).get(name);
  return (steps ?? NONE).filter((step) => runsCommand(step) && !followedCalls.has(step));
});

/** The functions that the harness, a trap or a library may call at any time, by name. */
const callbacks = perFile((file: ScriptFile): ReadonlySet<string> => {
  const { beforeFile, beforeEach, afterEach, setUp } = file.settings.harness.hooks;
  const helpers = runningOrder(file).functions.filter(
    ({ functionName: name, title }) =>
      !title && ![beforeFile, beforeEach, afterEach].includes(name),
  );
  const mentions = new Map(helpers.map(({ functionName: name }) => [name, 0]));
  // Few words start as a helper's name does.
  const starts = new Set(
    helpers.map(({ functionName: name }) => name.slice(0, 3).replace(/\W/g, '\\$&')),
  );
  const words = new RegExp(`(?<![\\w:.-])(?:${[...starts].join('|')})(?:[\\w:.-]*\\w)?`, 'g');
  for (const word of (helpers.length > 0 && file.lines.text.match(words)) || NONE) {
    if (mentions.has(word)) mentions.set(word, (mentions.get(word) ?? 0) + 1);
  }
  const isCallback = ([name, count]: [string, number]): boolean => {
    const sites = new Set((stepsByName(file).get(name) ?? NONE).map(({ command }) => command));
    return sites.size === 0 || count > sites.size + 1;
  };
  const libraryHooks = setUp.filter((name) => !functionNames(file).has(name));
  return new Set([...[...mentions].filter(isCallback).map(([name]) => name), ...libraryHooks]);
});

/** All that those calls and callbacks may run in turn, and who calls each. */
export const callGraph = perFile((file: ScriptFile) => {
  const own = new Map<string, Summary[]>();
  for (const each of new Set(runningOrder(file).functions)) {
    addTo(own, each.functionName, summaryOf(each, file));
  }
  const called = [...stepsByName(file).keys()].filter((name) => unfollowedCalls(name, file).length);
  const names = new Set([...called, ...callbacks(file)]);
  const functions = new Set<Summary>();
  const callers = new Map<string, Summary[]>();
  // A set's iterator also yields what is added on the way.
  for (const name of names) {
    const found = !isHarnessCommand(name, file.settings) && findFunction(name, file);
    for (const each of own.get(name) ??
      (found ? [summaryOf(found.definition, found.file)] : NONE)) {
      functions.add(each);
      for (const callee of namesCalledBy(each.definition, each.file)) {
        addTo(callers, callee, each);
        names.add(callee);
      }
    }
  }
  return { functions, callers };
});

/** The calls, in running order, and the callbacks that may lead to one of some functions. */
export const waysTo = perFileAnd((targets: readonly Summary[], file: ScriptFile) => {
  const { functions, callers } = callGraph(file);
  const reached = new Set(targets.filter((each) => functions.has(each)));
  for (const each of reached) {
    callers.get(each.definition.functionName)?.forEach((next) => reached.add(next));
  }
  const definitions = [...reached].map(({ definition }) => definition);
  return {
    calls: inOrder(definitions.flatMap(({ functionName: name }) => unfollowedCalls(name, file))),
    callbacks: definitions.filter(({ functionName: name }) => callbacks(file).has(name)),
  };
});

export function mayRunIn(range: Range, targets: readonly Summary[], file: ScriptFile): boolean {
  const ways = targets.length > 0 ? waysTo(targets, file) : null;
  // A callback that declares tests runs only between them, and so at some step of the top level.
  const mayRun = (callback: FunctionDefinition): boolean =>
    !declaresTests(callback, file) || range.end === OPEN_END || hasStepIn(outerCalls(file), range);
  return !!ways && (hasStepIn(ways.calls, range) || ways.callbacks.some(mayRun));
}

function declaresTests({ start, end }: FunctionDefinition, file: ScriptFile): boolean {
  const { tests } = file.script;
  const next = tests.at(firstIndex(tests, ({ command }) => command.start >= start));
  return hasQuotedBodies(file.settings.harness) && !!next && next.command.start < end;
}

const outerCalls = perFile((file: ScriptFile): Step[] => {
  const { steps, followedCalls } = runningOrder(file);
  return steps.filter(
    (step) => !step.test && !followedCalls.has(step) && (step.name === 'eval' || runsProgram(step)),
  );
});

/** Whether a step is in a function that also runs where the running order does not show it. */
export function alsoRunsUnseen({ region, file }: Step): boolean {
  const isCalled = (name: string): boolean =>
    unfollowedCalls(name, file).length > 0 || callGraph(file).callers.has(name);
  return (
    !runningOrder(file).isComplete &&
    region.outwards().some(({ caller }) => caller !== null && isCalled(caller.name))
  );
}

export const functionsNamingFile = perFileAnd((name: string, file: ScriptFile) =>
  functionsWithWord(name, file).filter((each) => each.namesFile(name)),
);

export const functionsReading = perFileAnd((variable: string, file: ScriptFile) =>
  functionsWithWord(variable, file).filter(({ text }) => textReadsVariable(text, variable)),
);

/** Those that may hold a name. A script is asked about many names, and a library about few. */
function functionsWithWord(name: string, script: ScriptFile): Summary[] {
  const own = ownFunctionsByWord(script).get(/\w+/.exec(name)?.[0] ?? '') ?? [];
  const libraries = sourceClosure(script).files.slice(1);
  return own.concat(libraries.flatMap((library) => functionsHolding(name, library)));
}

const functionsHolding = perFileAnd((name: string, library: ScriptFile): Summary[] =>
  (library.lines.text.includes(name) ? library.script.functions : NONE)
    .filter((each) => textOfFunction(each).includes(name))
    .map((each) => summaryOf(each, library)),
);

const ownFunctionsByWord = perFile((file: ScriptFile): ReadonlyMap<string, Summary[]> => {
  const index = new Map<string, Summary[]>();
  for (const each of new Set(runningOrder(file).functions)) {
    const words = new Set(textOfFunction(each).match(/\w+/g));
    for (const word of words) addTo(index, word, summaryOf(each, file));
  }
  return index;
});
