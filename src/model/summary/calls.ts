// The functions that run where the running order does not show them, and the calls that lead there.
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { indexBy } from '../../support/multimap';
import { isHarnessCommand, runsCommand, runsProgram } from '../effects/program';
import { textReadsVariable } from '../effects/variables';
import { findFunction } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import { hasStepIn, inOrder, type Range } from '../order/ranges';
import { runningOrder, stepsByName } from '../order/running-order';
import { OPEN_END, type Region, type Step } from '../order/step';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { functionsByName, summariesIn, summaryOf, type Summary } from '.';

/** The steps that call something by a name, and were not followed into it. */
export const unfollowedCalls = perFileAnd((name: string, file): readonly Step[] => {
  const steps = !isHarnessCommand(name, file) && stepsByName(file).get(name);
  return steps ? steps.filter(isUnfollowed) : NONE;
});

function isUnfollowed(step: Step): boolean {
  return runsCommand(step) && !step.isFollowed;
}

/** The script's own functions, in tests too. */
const ownFunctions = perFile((file) =>
  [...runningOrder(file).functions].map((each) => summaryOf(each, file)),
);

/** The functions that the harness, a trap or a library may call at any time, by name. */
const callbacks = perFile((file): ReadonlySet<string> => {
  const { beforeFile, beforeEach, afterEach, setUp } = file.harness.hooks;
  const helpers = ownFunctions(file)
    .filter(
      ({ name, definition }) =>
        !definition.title && ![beforeFile, beforeEach, afterEach].includes(name),
    )
    .map(({ name }) => name);
  // Few words start as a helper's name does.
  const starts = new Set(helpers.map((name) => name.slice(0, 8).replace(/\W/g, '\\$&')));
  const words = new RegExp(`(?<![\\w:.-])(?:${[...starts].join('|')})(?:[\\w:.-]*\\w)?`, 'g');
  const mentions = indexBy((helpers.length > 0 && file.text.match(words)) || NONE, (word) => [
    word,
  ]);
  const isCallback = (name: string): boolean => {
    const sites = new Set(
      stepsByName(file)
        .get(name)
        ?.map(({ command }) => command),
    );
    return sites.size === 0 || (mentions.get(name)?.length ?? 0) > sites.size + 1;
  };
  const libraryHooks = setUp.filter((name) => !functionsByName(file).has(name));
  return new Set([...helpers.filter(isCallback), ...libraryHooks]);
});

/** All that those calls and callbacks may run in turn, and who calls each. */
export const callGraph = perFile((file) => {
  const own = indexBy(ownFunctions(file), ({ name }) => [name]);
  const isCalled = (name: string): boolean =>
    !isHarnessCommand(name, file) && !!stepsByName(file).get(name)?.some(isUnfollowed);
  const names = new Set([...[...stepsByName(file).keys()].filter(isCalled), ...callbacks(file)]);
  const functions: Summary[] = [];
  // A set's iterator also yields what is added on the way.
  for (const name of names) {
    const found = !isHarnessCommand(name, file) && findFunction(name, file);
    for (const each of own.get(name) ?? (found ? [found] : NONE)) {
      functions.push(each);
      for (const callee of each.calls) names.add(callee);
    }
  }
  return { functions: new Set(functions), callers: indexBy(functions, ({ calls }) => calls) };
});

/** The calls, in running order, and the callbacks that may lead to one of some functions. */
export const waysTo = perFileAnd((targets: readonly Summary[], file) => {
  const { functions, callers } = callGraph(file);
  const reached = new Set(targets.filter((each) => functions.has(each)));
  for (const { name } of reached) callers.get(name)?.forEach((next) => reached.add(next));
  return {
    calls: inOrder([...reached].flatMap(({ name }) => unfollowedCalls(name, file))),
    callbacks: [...reached].filter(({ name }) => callbacks(file).has(name)),
  };
});

export function mayRunIn(range: Range, targets: readonly Summary[], file: ScriptFile): boolean {
  const ways = targets.length > 0 ? waysTo(targets, file) : null;
  // A callback that declares tests runs only between them, and so at some step of the top level.
  const mayRun = ({ declaresTests }: Summary): boolean =>
    !declaresTests || range.end === OPEN_END || hasStepIn(outerCalls(file), range);
  return !!ways && (hasStepIn(ways.calls, range) || ways.callbacks.some(mayRun));
}

const outerCalls = perFile((file) =>
  runningOrder(file).steps.filter(
    (step) => !step.test && !step.isFollowed && (step.name === 'eval' || runsProgram(step)),
  ),
);

/** Whether a step is in a function that also runs where the running order does not show it. */
export function alsoRunsUnseen({ region, file }: Step): boolean {
  const isCalled = ({ caller }: Region): boolean =>
    caller !== null &&
    (unfollowedCalls(caller.name, file).length > 0 || callGraph(file).callers.has(caller.name));
  return !runningOrder(file).isComplete && region.outwards().some(isCalled);
}

export const functionsNamingFile = perFileAnd((name: string, file) =>
  functionsWithWord(name, file).filter((each) => each.namesFile(name)),
);

export const functionsReading = perFileAnd((variable: string, file) =>
  functionsWithWord(variable, file).filter(({ text }) => textReadsVariable(text, variable)),
);

/** Those that may hold a name. A script is asked about many names, and a library about few. */
function functionsWithWord(name: string, script: ScriptFile): Summary[] {
  const own = ownFunctionsByWord(script).get(/\w+/.exec(name)?.[0] ?? '') ?? [];
  const libraries = sourceClosure(script).files.slice(1);
  return own.concat(libraries.flatMap((library) => functionsHolding(name, library)));
}

const functionsHolding = perFileAnd((name: string, library): Summary[] => {
  const functions = library.text.includes(name) ? summariesIn(library) : NONE;
  return functions.filter(({ definition }) => textOf(definition).includes(name));
});

const ownFunctionsByWord = perFile((file) =>
  indexBy(ownFunctions(file), ({ definition }) => new Set(textOf(definition).match(/\w+/g))),
);
