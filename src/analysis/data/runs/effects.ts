// What a step does with the result of Bats's `run`: `$status`, `$output` and their kin.
import {
  CHECK_LIKE_NAME,
  CLEAN_UP_NAME,
  FAILS_ON_PURPOSE,
  GREPS,
  PLAIN_CHECKS,
  PLAIN_TOOLS,
} from '../../../harness/commands';
import { RUN } from '../../../harness/run';
import { textOf } from '../../../lexer/source';
import { NONE } from '../../../lexer/tokens';
import type { FunctionDefinition, List, SimpleCommand } from '../../../parser/tree';
import { argumentsOf } from '../../../parser/words';
import { findFunction, perLibrarySet } from '../../names/functions';
import { functionNames } from '../../names/libraries';
import { perFile, perFileAnd, type ScriptFile } from '../../script-file';
import { isKnownCommand } from '../order/calls';
import { hasUnseenCode, mayBeUnseenFunction } from '../order/doubt';
import { stepsOfFunction } from '../order/running-order';
import type { Step } from '../order/step';
import { declaresLocals, variablesSetBy } from '../variables/sets-and-reads';
import { resultExpandedBy, resultNamedBy } from './result-reads';

export interface RunEffect {
  /** Whether it may look at the result that was there before it. Printing it is no look. */
  readonly reads: boolean;
  /** The variable that it is sure to judge, if it is a check of that result. */
  readonly judges: string | null;
  /** Whether it may put a new result in place. */
  readonly runs: boolean;
  /** Whether it leaves that result to its caller, unchecked. */
  readonly leavesResult: boolean;
  /** The checks that it has made of that result. */
  readonly checksMade: readonly string[];
  /** The result's variables that it sets by other means. */
  readonly sets: readonly string[];
  /** Whether it is, or holds, a check of any kind. */
  readonly checks: boolean;
}

const NO_EFFECT: RunEffect = {
  reads: false,
  judges: null,
  runs: false,
  leavesResult: false,
  checksMade: NONE,
  sets: NONE,
  checks: false,
};
const UNKNOWN_EFFECT = changed(NO_EFFECT, { reads: true, runs: true, checks: true });

/** A spread would give effects several shapes, and V8 would compile their readers again for each. */
function changed(effect: RunEffect, changes: Partial<RunEffect>): RunEffect {
  const { reads, judges, runs, leavesResult, checksMade, sets, checks } = effect;
  return Object.assign({ reads, judges, runs, leavesResult, checksMade, sets, checks }, changes);
}

const { resultVariables } = RUN;
/** The programs that are run for their verdict. */
export const CHECK_NAMES: ReadonlySet<string> = new Set([...PLAIN_CHECKS, ...GREPS, 'jq']);

/** A function or test, as steps that each have their effect. */
export interface RunTrace {
  readonly steps: readonly Step[];
  readonly effects: readonly RunEffect[];
}

export function runTrace(definition: FunctionDefinition, file: ScriptFile): RunTrace {
  const known = traces(file);
  let trace = known.get(definition);
  if (!trace) {
    const steps = stepsOfFunction(definition, file);
    // A function that calls itself sees itself as empty.
    known.set(definition, { steps: NONE, effects: NONE });
    trace = { steps, effects: steps.map((step) => effectOf(step, file)) };
    known.set(definition, trace);
  }
  return trace;
}

const traces = perFile(() => new Map<FunctionDefinition, RunTrace>());
const libraryEffects = perLibrarySet(() => new Map<string, RunEffect>());

/** The tests of a Bats file, and its own functions apart from those that clean up. */
export function testsAndHelpers({
  script,
  settings: { harness },
}: ScriptFile): FunctionDefinition[] {
  if (!harness.hasRun) return [];
  const tests = script.tests.flatMap(({ definition }) => definition ?? []);
  return [
    ...tests,
    ...script.functions.filter(({ name, title }) => !title && !CLEAN_UP_NAME.test(name)),
  ];
}

export function isRun({ command }: Step): boolean {
  return command.type === 'simple' && command.name === RUN.name;
}

/** The same for `[ "$status" -eq 0 ]` and `[[ $status -eq 0 ]]`. */
export function signatureOf({ command, link }: Step, { source }: List): string {
  const { start, end } = command.type === 'simple' ? command : link;
  return `${link.negated ? '!' : ''}${source.text.slice(start, end).replace(/^test |[\s"{}]|^\[+|\]+$/g, '')}`;
}

function effectOf(step: Step, file: ScriptFile): RunEffect {
  const { command, link, region } = step;
  const simple = command.type === 'simple' ? command : null;
  const name = simple?.name ?? '';
  const read =
    resultExpandedBy(step) ?? (command.type === 'expression' ? resultNamedBy(command) : null);
  if (simple && name === RUN.name) return effectOfRun(simple, step.name, read !== null, file);
  const assigned = variablesSetBy(command);
  const sets =
    assigned.length > 0 ? assigned.filter((variable) => resultVariables.includes(variable)) : NONE;
  const called = simple && simple.nameStart >= 0 ? effectOfCall(name, file) : NO_EFFECT;
  const isPlainCheck = command.type === 'expression' || CHECK_NAMES.has(name);
  const fails = link.negated || name === 'false';
  const isAsked = region.closest('condition') !== null;
  // Most steps add nothing to what they call.
  if (!read && !isPlainCheck && sets.length === 0 && !fails && !isAsked) return called;
  const isCheck = isPlainCheck || called.checks;
  return changed(called, {
    reads: called.reads || read !== null,
    judges: called.judges ?? (isCheck && read?.isRequired ? read.name : null),
    sets: sets.length > 0 ? [...sets, ...called.sets] : called.sets,
    checks: (isCheck || fails) && !isAsked,
  });
}

function effectOfRun(
  run: SimpleCommand,
  inner: string,
  reads: boolean,
  file: ScriptFile,
): RunEffect {
  const options = argumentsOf(run).slice(0, 3).map(textOf);
  const isChecked = options.some(
    (each, index) =>
      RUN.checkingOption.test(each) &&
      options.slice(0, index).every((before) => before.startsWith('--')),
  );
  return changed(NO_EFFECT, {
    reads: reads || effectOfCall(inner, file).reads,
    runs: true,
    leavesResult: !isChecked,
    checks: isChecked,
  });
}

export const effectOfCall = perFileAnd((name: string, file: ScriptFile): RunEffect => {
  const isShared = !PLAIN_TOOLS.has(name) && !functionNames(file).has(name) && !hasUnseenCode(file);
  if (!isShared) return findEffectOfCall(name, file);
  const effect = libraryEffects(file).get(name) ?? findEffectOfCall(name, file);
  libraryEffects(file).set(name, effect);
  return effect;
});

function findEffectOfCall(name: string, file: ScriptFile): RunEffect {
  if (name === 'eval') return UNKNOWN_EFFECT;
  const definition = PLAIN_TOOLS.has(name) ? undefined : findFunction(name, file)?.definition;
  const isNamedAsCheck = CHECK_LIKE_NAME.test(name) || FAILS_ON_PURPOSE.includes(name);
  if (definition) {
    const effect = summarize(runTrace(definition, file), definition.body);
    return changed(effect, { checks: effect.checks || isNamedAsCheck });
  }
  const judges = RUN.assertions.get(name) ?? null;
  if (judges) return changed(NO_EFFECT, { reads: true, judges, checks: true });
  const isUnseen = !isKnownCommand(name, file.settings) && mayBeUnseenFunction(name, file);
  return isUnseen ? UNKNOWN_EFFECT : changed(NO_EFFECT, { checks: isNamedAsCheck });
}

function summarize({ steps, effects }: RunTrace, body: List): RunEffect {
  const isShared = (index: number): boolean =>
    steps[index].region.closest('subshell', 'background') === null;
  const locals = steps
    .filter(({ command }) => declaresLocals(command))
    .flatMap(({ command }) => variablesSetBy(command));
  const firstRun = effects.findIndex(
    ({ runs }, index) => runs && !steps[index].region.closest('branch', 'loop'),
  );
  const before = firstRun < 0 ? effects : effects.slice(0, firstRun + 1);
  const lastRun = effects.findLastIndex(({ runs }, index) => runs && isShared(index));
  const after = effects.slice(lastRun + 1);
  const firstUse = effects.findIndex(
    ({ judges, runs, sets }) => judges !== null || runs || sets.length > 0,
  );
  const isSure =
    firstUse >= 0 &&
    !steps[firstUse].region.closest('branch', 'loop') &&
    !steps.slice(0, firstUse).some(({ name }) => name === 'return');
  const ownChecks = steps
    .slice(lastRun + 1)
    .filter((_, index) => after[index].judges !== null)
    .map((step) => signatureOf(step, body));
  return {
    reads: before.some(({ reads }) => reads),
    judges: isSure ? effects[firstUse].judges : null,
    runs: lastRun >= 0,
    leavesResult:
      lastRun >= 0 && effects[lastRun].leavesResult && !after.some(({ reads }) => reads),
    checksMade: lastRun >= 0 ? [...effects[lastRun].checksMade, ...ownChecks] : NONE,
    sets: effects.flatMap(({ sets }) => sets).filter((variable) => !locals.includes(variable)),
    checks: effects.some(({ checks, reads }) => checks || (reads && lastRun >= 0)),
  };
}
