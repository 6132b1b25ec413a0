// What a step does with the result of Bats's `run`: `$status`, `$output` and their kin.
import {
  CHECK_LIKE_NAME,
  CLEAN_UP_NAME,
  FAILS_ON_PURPOSE,
  GREPS,
  PLAIN_CHECKS,
  PLAIN_TOOLS,
} from '../../harness/commands';
import { RUN } from '../../harness/run';
import type { FunctionDefinition, SimpleCommand } from '../../parser/tree';
import { followOutput } from '../redirects';
import { calleesFirst, perLibrarySet } from '../names/functions';
import { functionNames } from '../names/libraries';
import { perFile, type ScriptFile } from '../script-file';
import { programOf } from '../order/calls';
import {
  commandsInDoubt,
  isShownToBeProgram,
  mayBeUnseenFunction,
  reachOfUnseenFiles,
} from '../order/doubt';
import { evaluatedCode } from '../order/evaluated-code';
import { stepsOfFunction } from '../order/running-order';
import type { Step } from '../order/step';
import { handedOverBy } from '../variables/computed-sets';
import { textThatSets, variablesSetBy } from '../variables/sets-and-reads';
import { isNegativeCheck, resultReadBy } from './result-reads';
import { resultOfCall, resultOfRun } from './run-calls';
import { changed, NO_EFFECT, UNKNOWN_EFFECT, type RunEffect, type RunTrace } from './run-effect';
import { summarize } from './summaries';

/** The programs that are run for their verdict. */
export const CHECK_NAMES: ReadonlySet<string> = new Set([...PLAIN_CHECKS, ...GREPS, 'jq']);

/** The tests of a Bats file, and its own functions apart from those that clean up. */
export const testsAndHelpers = perFile((file: ScriptFile): RunTrace[] => {
  const { script, settings } = file;
  if (!settings.harness.hasRun) return [];
  const traceOfTest = (test: FunctionDefinition): RunTrace =>
    trace(test, file, ({ command }) => commandsInDoubt(file).has(command));
  return [
    ...script.tests.flatMap(({ definition }) => (definition ? traceOfTest(definition) : [])),
    ...script.functions
      .filter(({ name, title }) => !title && !CLEAN_UP_NAME.test(name))
      .map((helper) => traceOfHelper(helper, file)),
  ];
});

/** For a function that may run anywhere in its script, such as a hook. */
export function traceOfHelper(definition: FunctionDefinition, file: ScriptFile): RunTrace {
  return trace(definition, file, () => !reachOfUnseenFiles(file).isEmpty);
}

/** By what can be seen of it: a hook that leaves a result to the tests is rare. */
export function effectOfHook(name: string, file: ScriptFile): RunEffect {
  return effectOfCall(name, false, file);
}

export function isRun({ command }: Step): boolean {
  return command.type === 'simple' && command.name === RUN.name;
}

function trace(
  definition: FunctionDefinition,
  file: ScriptFile,
  isInDoubt: (step: Step) => boolean,
): RunTrace {
  const steps = stepsOfFunction(definition, file);
  const valuesOf = (variable: string): string => textThatSets(variable, steps);
  const effects = steps.map((step) => effectOf(step, isInDoubt(step), valuesOf, file));
  return { definition, steps, effects };
}

function effectOf(
  step: Step,
  isInDoubt: boolean,
  valuesOf: (variable: string) => string,
  file: ScriptFile,
): RunEffect {
  const { command, link, region } = step;
  const simple = command.type === 'simple' ? command : null;
  const read = resultReadBy(step);
  if (simple?.name === RUN.name) {
    const result = resultOfRun(step, simple, valuesOf);
    const reads = read !== null || effectOfCall(step.name, isInDoubt, file).reads;
    return changed(NO_EFFECT, { reads, result, checks: result.isUnread ? null : 'itself' });
  }
  const called = simple ? effectOfCommand(step, simple, isInDoubt, file) : NO_EFFECT;
  const sets = resultVariablesSetBy(step, file);
  const isPlainCheck =
    command.type === 'expression' || (CHECK_NAMES.has(simple?.name ?? '') && !isForItsOutput(step));
  const fails = link.negated || simple?.name === 'false';
  const isAsked = region.closest('condition') !== null;
  // Most steps add nothing to what they call.
  if (!read && !isPlainCheck && sets.length === 0 && !fails && !isAsked) {
    if (!called.result && !called.judges) return called;
  }
  const result = simple && called.result && resultOfCall(called.result, simple, valuesOf);
  const isCheck =
    isPlainCheck || CHECK_NAMES.has(step.name) || called.checks !== null || feedsCheck(step);
  const judges = called.judges ?? (isCheck && read?.isRequired ? read.name : null);
  const checksItself = isPlainCheck || fails || judges !== null || isCheckedByCall(called, result);
  return changed(called, {
    reads: called.reads || read !== null,
    judges,
    isNegative: judges !== null && (called.isNegative ? !link.negated : isNegativeCheck(step)),
    result,
    sets: sets.length > 0 ? [...new Set([...sets, ...called.sets])] : called.sets,
    checks: isAsked ? null : checksItself ? 'itself' : called.checks,
  });
}

/** As in `id=$(jq .id state)`. */
function isForItsOutput({ region, link }: Step): boolean {
  return region.isSubstitution || link.commands.some((each) => followOutput(each, 1) === 'kept');
}

/** As in `wrapper -0 frob`. */
function isCheckedByCall(called: RunEffect, result: RunEffect['result']): boolean {
  return !!called.result?.isUnread && !result?.isUnread;
}

/** As in `echo "$output" | grep -q one`. */
export function feedsCheck({ link: { commands }, region }: Step): boolean {
  const last = commands[commands.length - 1];
  return (
    commands.length > 1 &&
    !region.isSubstitution &&
    last.type === 'simple' &&
    CHECK_NAMES.has(last.name)
  );
}

function resultVariablesSetBy(step: Step, file: ScriptFile): readonly string[] {
  const { resultVariables } = RUN;
  const assigned = variablesSetBy(step.command);
  return assigned.length > 0
    ? assigned.filter((variable) => resultVariables.includes(variable))
    : handedOverBy(step, resultVariables, file);
}

function effectOfCommand(
  step: Step,
  command: SimpleCommand,
  isInDoubt: boolean,
  file: ScriptFile,
): RunEffect {
  if (command.nameStart < 0) return NO_EFFECT;
  if (command.name === 'eval') return evaluatedCode(command) ? NO_EFFECT : UNKNOWN_EFFECT;
  if (command.name !== '') return effectOfCall(command.name, isInDoubt, file);
  const program = programOf(step);
  const isAssignmentOrPath = /^[^\s/]*=|\//.test(program);
  return isAssignmentOrPath || isShownToBeProgram(program, file) ? NO_EFFECT : COMPUTED_CALL;
}

/** It may be any function that checks the result. */
const COMPUTED_CALL = changed(NO_EFFECT, { reads: true, checks: 'maybe' });

function effectOfCall(name: string, isInDoubt: boolean, file: ScriptFile): RunEffect {
  if (PLAIN_TOOLS.has(name)) return NO_EFFECT;
  const known = summariesFor(name, isInDoubt, file).get(name);
  if (known) return known;
  const isNew = (each: string): boolean =>
    !PLAIN_TOOLS.has(each) && !summariesFor(each, isInDoubt, file).has(each);
  const functions = calleesFirst(name, file, isNew);
  // A function that calls itself sees itself as empty.
  for (const each of functions) summariesFor(each.name, isInDoubt, file).set(each.name, NO_EFFECT);
  for (const each of functions) {
    const effect = summarize(trace(each, file, () => isInDoubt));
    const summary = isNamedAsCheck(each.name) ? changed(effect, { checks: 'itself' }) : effect;
    summariesFor(each.name, isInDoubt, file).set(each.name, summary);
  }
  const summaries = summariesFor(name, isInDoubt, file);
  const effect = summaries.get(name) ?? effectOfUndefined(name, isInDoubt, file);
  summaries.set(name, effect);
  return effect;
}

function effectOfUndefined(name: string, isInDoubt: boolean, file: ScriptFile): RunEffect {
  const judges = RUN.assertions.get(name);
  if (judges) {
    const isNegative = name.startsWith('refute');
    return changed(NO_EFFECT, { reads: true, judges, isNegative, checks: 'itself' });
  }
  const isUnseen = isInDoubt && mayBeUnseenFunction(name, file) && !isShownToBeProgram(name, file);
  const effect = isUnseen ? UNKNOWN_EFFECT : NO_EFFECT;
  return isNamedAsCheck(name) ? changed(effect, { checks: 'itself' }) : effect;
}

function isNamedAsCheck(name: string): boolean {
  return CHECK_LIKE_NAME.test(name) || FAILS_ON_PURPOSE.includes(name);
}

function summariesFor(name: string, isInDoubt: boolean, file: ScriptFile): Map<string, RunEffect> {
  if (isInDoubt) return summariesInDoubt(file);
  return functionNames(file).has(name) ? ownSummaries(file) : librarySummaries(file);
}

const summariesInDoubt = perFile(() => new Map<string, RunEffect>());
const ownSummaries = perFile(() => new Map<string, RunEffect>());
const librarySummaries = perLibrarySet(() => new Map<string, RunEffect>());
