// What a whole function does with the result of `run`, as its caller sees it.
import { RUN } from '../../harness/run';
import { CHECK_NAME, CLEAN_UP_NAME, FAILS_ON_PURPOSE } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { isAssignment } from '../../parser/words';
import { isPlainTool, tidyingWordOf } from '../effects/program';
import { ANY_EFFECT, NO_EFFECT, ResultTrace, type ResultEffect } from '../effects/result';
import { asksForAbsence, forwardsArguments, signatureOf } from '../effects/run';
import { declaresLocals, textReadsVariable, variablesSetBy } from '../effects/variables';
import { functionsOf, type Callee, type Functions } from '../names/functions';
import { orderOfFunction, runningOrder } from '../order/running-order';
import type { Step } from '../order/step';
import { perFile, type ScriptFile } from '../script-file';
import { afterUnseenFiles, mayBeUnseenFunction } from '../unknown/libraries';
import { perFunction } from './per-function';

/** The tests of a file, and its own functions apart from those that clean up. */
export const testsAndHelpers = perFile((file: ScriptFile) => {
  const { tests = [], functions = [] } = file.settings.harness.run ? file.script : {};
  const helpers = functions.filter(
    ({ functionName: name, title }) => !title && !CLEAN_UP_NAME.test(name),
  );
  const all = [...tests.flatMap(({ definition }) => definition ?? []), ...helpers];
  return all.map((definition) => ({
    title: definition.title,
    trace: traceIn(file, { definition, file }),
  }));
});

/** A helper may run anywhere in the script, and so after any unseen file. */
export function traceIn(script: ScriptFile, { definition, file }: Callee): ResultTrace {
  const hasUnseen = afterUnseenFiles(script).ranges.length > 0;
  return new ResultTrace(orderOfFunction(definition, file), (name, { command }) => {
    const isInDoubt = hasUnseen && (!definition.title || commandsInDoubt(script).has(command));
    return effectOfCall(name, functionsOf(script), isInDoubt ? script : null);
  });
}

const commandsInDoubt = perFile((file: ScriptFile) => {
  const steps = runningOrder(file).steps.filter((step) => afterUnseenFiles(file).contains(step));
  return new Set(steps.map(({ command }) => command));
});

/** By what can be seen of it: a hook that leaves a result to the tests is rare. */
export function effectOfHook(name: string, file: ScriptFile): ResultEffect {
  return effectOfCall(name, functionsOf(file), null);
}

/** `doubter` is the script, if an unseen file of it may have been loaded by then. */
function effectOfCall(
  name: string,
  functions: Functions,
  doubter: ScriptFile | null,
): ResultEffect {
  const callee = functions.find(name);
  const judges = !callee && RUN.assertions.get(name);
  const isNegative = judges && RUN.negativeAssertion.test(name);
  if (judges) {
    return { ...NO_EFFECT, reads: true, judges, isNegative: !!isNegative, checks: 'itself' };
  }
  const undefinedEffect = doubter && mayBeUnseenFunction(name, doubter) ? ANY_EFFECT : NO_EFFECT;
  const summarized = doubter ? summariesInDoubt(doubter) : summaries;
  const effect = callee ? summarized(callee, functions) : undefinedEffect;
  const isNamedAsCheck = CHECK_NAME.test(name) || FAILS_ON_PURPOSE.includes(name);
  return isNamedAsCheck ? { ...effect, checks: 'itself' } : effect;
}

/** A function that calls itself adds nothing by that. Those that call each other may do anything. */
function summariesFor(doubter: ScriptFile | null): ReturnType<typeof perFunction<ResultEffect>> {
  return perFunction(({ definition, file }, functions) => {
    const effectOf = (name: string): ResultEffect =>
      name === definition.functionName ? NO_EFFECT : effectOfCall(name, functions, doubter);
    return summarize(new ResultTrace(orderOfFunction(definition, file), effectOf));
  }, ANY_EFFECT);
}

const summaries = summariesFor(null);
const summariesInDoubt = perFile(summariesFor);

function summarize(trace: ResultTrace): ResultEffect {
  const { steps, effects } = trace;
  const locals = steps.flatMap(({ command }) =>
    declaresLocals(command) ? variablesSetBy(command) : [],
  );
  const firstRun = effects.findIndex(({ result }, index) => result && !isOptional(steps[index]));
  const before = firstRun < 0 ? effects : effects.slice(0, firstRun + 1);
  const result = resultLeftBy(trace);
  const sets = [...new Set(effects.flatMap((effect) => effect.sets))];
  const printer = !result && sets.length === 0 && steps.find(({ index }) => effects[index].prints);
  const { judges, isNegative } = judgementOf(trace);
  return {
    reads: before.some(({ reads }) => reads),
    needs: null,
    prints: printer && !isOptional(printer) ? effects[printer.index].prints : null,
    judges,
    isNegative,
    result,
    sets: sets.filter((variable) => !locals.includes(variable)),
    checks: effects.some(({ checks, reads }) => checks || (reads && result)) ? 'maybe' : null,
  };
}

function isOptional(step: Step): boolean {
  return step.isIn('branch', 'loop');
}

/** The check that a function is sure to make of its caller's result. */
function judgementOf(trace: ResultTrace): ResultEffect {
  for (const step of trace.steps) {
    const effect = checkOfCopy(step, trace) ?? trace.effects[step.index];
    if (step.name === 'return') break;
    if (effect.judges || effect.result || effect.sets.length > 0) {
      return isOptional(step) ? NO_EFFECT : effect;
    }
  }
  return NO_EFFECT;
}

/** As in `local text=$output; [[ $text != *one* ]]`, where nothing else may fill the copy. */
function checkOfCopy(
  { command, index }: Step,
  { steps, effects }: ResultTrace,
): ResultEffect | null {
  const { needs } = effects[index];
  const copies =
    needs && (isAssignment(command) || declaresLocals(command)) ? variablesSetBy(command) : [];
  for (const later of copies.length > 0 ? steps.slice(index + 1) : []) {
    const setsCopy = variablesSetBy(later.command).some((each) => copies.includes(each));
    if (setsCopy || later.name === 'return') break;
    const text = later.expanding.map(textOf).join(' ');
    const isCheck = effects[later.index].checks === 'itself' && !isOptional(later);
    if (isCheck && copies.some((each) => textReadsVariable(text, each))) {
      return { ...NO_EFFECT, judges: needs, isNegative: asksForAbsence(later) };
    }
  }
  return null;
}

function resultLeftBy({ steps, effects }: ResultTrace): ResultEffect['result'] {
  const runs = steps.filter(
    (step) => effects[step.index].result && !step.isIn('subshell', 'background'),
  );
  const last = runs.at(-1);
  const result = last && effects[last.index].result;
  if (!result) return null;
  const after = steps.slice(last.index + 1);
  const checks = after.filter(({ index }) => effects[index].judges).map(signatureOf);
  const isForwarded = result.isForwarded && forwardsArguments(last);
  const doesOtherWork = steps.some(
    ({ name, index }) => name && !isPlainTool(name) && !effects[index].result,
  );
  const isForItself = doesOtherWork || isOptional(last) || !!tidyingWordOf(last);
  return {
    isUnread: result.isUnread && !after.some(({ index }) => effects[index].reads),
    checksMade: [...new Set([...result.checksMade, ...checks])],
    program: result.program,
    isForwarded,
    mayHaveStderr: runs.some(({ index }) => effects[index].result?.mayHaveStderr),
    isInternal: result.isInternal || (!isForwarded && isForItself),
  };
}
