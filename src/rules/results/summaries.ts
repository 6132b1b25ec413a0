// What a whole function does with the result of `run`, as its caller sees it.
import { RUN } from '../../harness/run';
import { CHECK_NAME, CLEAN_UP_NAME, FAILS_ON_PURPOSE, TIDYING_WORD } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { isPlainTool } from '../../model/effects/program';
import { declaresLocals, textReadsVariable, variablesSetBy } from '../../model/effects/variables';
import { functionsOf, type Functions } from '../../model/names/functions';
import { runningOrder } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import { perFile, type ScriptFile } from '../../model/script-file';
import { summaryOf, type Summary } from '../../model/summary';
import { perFunction } from '../../model/summary/per-function';
import { afterUnseenFiles, mayBeUnseenFunction } from '../../model/unknown/libraries';
import { isAssignment } from '../../parser/words';
import {
  ANY_EFFECT,
  NO_EFFECT,
  traceResults,
  type Result,
  type ResultEffect,
  type ResultTrace,
} from './effects';
import { asksForAbsence, forwardsArguments, signatureOf } from './words';

/** The tests of a file, and its own functions apart from those that clean up. */
export const testsAndHelpers = perFile((file) => {
  const { tests = [], functions = [] } = file.harness.run ? file.script : {};
  const helpers = functions.filter((each) => !each.title && !CLEAN_UP_NAME.test(each.functionName));
  const all = [...tests.flatMap(({ definition }) => definition ?? []), ...helpers];
  return all.map((each) => ({ title: each.title, trace: traceIn(file, summaryOf(each, file)) }));
});

/** A helper may run anywhere in the script, and so after any unseen file. */
export function traceIn(script: ScriptFile, callee: Summary): ResultTrace {
  const hasUnseen = afterUnseenFiles(script).ranges.length > 0;
  return traceResults(callee, (name, { command }) => {
    const isInDoubt =
      hasUnseen && (!callee.definition.title || commandsInDoubt(script).has(command));
    return effectOfCall(name, functionsOf(script), isInDoubt ? script : null);
  });
}

const commandsInDoubt = perFile((file) => {
  const steps = runningOrder(file).steps.filter((step) => afterUnseenFiles(file).contains(step));
  return new Set(steps.map(({ command }) => command));
});

/** `doubter` is the script, if an unseen file of it may have been loaded by then. */
export function effectOfCall(
  name: string,
  functions: Functions,
  doubter: ScriptFile | null = null,
): ResultEffect {
  const callee = functions.find(name);
  const judges = !callee && RUN.assertions.get(name);
  const isNegative = !!judges && RUN.negativeAssertion.test(name);
  if (judges) return { ...NO_EFFECT, reads: true, judges, isNegative, checks: 'itself' };
  const undefinedEffect = doubter && mayBeUnseenFunction(name, doubter) ? ANY_EFFECT : NO_EFFECT;
  const summarized = doubter ? summariesInDoubt(doubter) : summaries;
  const effect = callee ? summarized(callee, functions) : undefinedEffect;
  const isNamedAsCheck = CHECK_NAME.test(name) || FAILS_ON_PURPOSE.includes(name);
  return isNamedAsCheck ? { ...effect, checks: 'itself' } : effect;
}

/** A function that calls itself adds nothing by that. Those that call each other may do anything. */
function summariesFor(doubter: ScriptFile | null): ReturnType<typeof perFunction<ResultEffect>> {
  return perFunction((callee, functions) => {
    const effectOf = (name: string): ResultEffect =>
      name === callee.name ? NO_EFFECT : effectOfCall(name, functions, doubter);
    return summarize(traceResults(callee, effectOf));
  }, ANY_EFFECT);
}

const summaries = summariesFor(null);
const summariesInDoubt = perFile(summariesFor);

function summarize(trace: ResultTrace): ResultEffect {
  const { steps, effects } = trace;
  const locals = steps
    .map(({ command }) => command)
    .filter(declaresLocals)
    .flatMap(variablesSetBy);
  const firstRun = effects.findIndex(({ result }, index) => result && !steps[index].isOptional);
  const reads = effects.slice(0, firstRun + 1 || undefined).some((effect) => effect.reads);
  const result = resultLeftBy(trace);
  const allSets = [...new Set(effects.flatMap((effect) => effect.sets))];
  const printer =
    !result && allSets.length === 0 && steps.find(({ index }) => effects[index].prints);
  const prints = printer && !printer.isOptional ? effects[printer.index].prints : null;
  const { judges, isNegative } = judgementOf(trace);
  const sets = allSets.filter((variable) => !locals.includes(variable));
  const checks = effects.some((each) => each.checks || (each.reads && result)) ? 'maybe' : null;
  return { reads, needs: null, prints, judges, isNegative, result, sets, checks };
}

/** The check that a function is sure to make of its caller's result. */
function judgementOf(trace: ResultTrace): ResultEffect {
  for (const step of trace.steps) {
    const effect = checkOfCopy(step, trace) ?? trace.effects[step.index];
    if (step.name === 'return') break;
    if (effect.judges || effect.result || effect.sets.length) {
      return step.isOptional ? NO_EFFECT : effect;
    }
  }
  return NO_EFFECT;
}

/** As in `local text=$output; [[ $text != *one* ]]`, where nothing else may fill the copy. */
function checkOfCopy({ command, index }: Step, trace: ResultTrace): ResultEffect | undefined {
  const judges = trace.effects[index].needs;
  const copies =
    judges && (isAssignment(command) || declaresLocals(command)) ? variablesSetBy(command) : [];
  for (const later of copies.length > 0 ? trace.steps.slice(index + 1) : []) {
    const setsCopy = variablesSetBy(later.command).some((each) => copies.includes(each));
    if (setsCopy || later.name === 'return') break;
    const text = later.expanding.map(textOf).join(' ');
    const isCheck = trace.effects[later.index].checks === 'itself' && !later.isOptional;
    if (isCheck && copies.some((each) => textReadsVariable(text, each))) {
      return { ...NO_EFFECT, judges, isNegative: asksForAbsence(later) };
    }
  }
}

function resultLeftBy({ steps, effects }: ResultTrace): Result | null {
  const runs = steps.filter(
    (step) => effects[step.index].result && !step.isIn('subshell', 'background'),
  );
  const last = runs.at(-1);
  const result = last && effects[last.index].result;
  if (!result) return null;
  const after = steps.slice(last.index + 1);
  const checks = after.filter(({ index }) => effects[index].judges).map(signatureOf);
  const isForwarded = result.isForwarded && forwardsArguments(last);
  const isOtherWork = ({ name, index }: Step): boolean =>
    !!name && !isPlainTool(name) && !effects[index].result;
  const isForItself = steps.some(isOtherWork) || last.isOptional || TIDYING_WORD.test(last.text);
  return {
    isUnread: result.isUnread && !after.some(({ index }) => effects[index].reads),
    checksMade: [...new Set([...result.checksMade, ...checks])],
    program: result.program,
    isForwarded,
    mayHaveStderr: runs.some(({ index }) => effects[index].result?.mayHaveStderr),
    isInternal: result.isInternal || (!isForwarded && isForItself),
  };
}
