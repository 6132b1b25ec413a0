// What each step of a function does with the result of `run`.
import { RUN } from '../../harness/run';
import { NONE } from '../../lexer/tokens';
import { programOf, runsCommand } from '../../model/effects/program';
import { orderOfFunction, type RunningOrder } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import { keepsOutput } from '../../model/redirects';
import { isCheckTool } from '../../model/status/checks';
import type { Summary } from '../../model/summary';
import { programsUnderTest } from '../../model/unknown/libraries';
import {
  asksForAbsence,
  feedsCheck,
  forwardsArguments,
  isRun,
  printsToLog,
  resultReadBy,
  resultVariablesSetBy,
  runOptionsOf,
} from './words';

/** A result that has been put in place. */
export interface Result {
  /** Whether nothing has looked at it yet, not even `run` itself. */
  readonly isUnread: boolean;
  /** The signatures of the checks that have been made of it. */
  readonly checksMade: readonly string[];
  readonly program: string;
  /** Whether the command, or the options of `run`, are the arguments of the function that it is in. */
  readonly isForwarded: boolean;
  readonly mayHaveStderr: boolean;
  /** Whether a helper ran it for its own work, and not for its caller. */
  readonly isInternal: boolean;
}

/** Of a step, or of a whole function. */
export interface ResultEffect {
  /** Whether it may look at the result that was there before it. Printing it to the log is no look. */
  readonly reads: boolean;
  /** The variable that it needs for that, if that is known. */
  readonly needs: string | null;
  /** The variable that it only prints. */
  readonly prints: string | null;
  /** The variable that it is sure to judge, if it is a check of that result. */
  readonly judges: string | null;
  /** Whether that check asks for something to be absent, and so passes on nearly any result. */
  readonly isNegative: boolean;
  /** The new result that it may put in place. */
  readonly result: Result | null;
  /** The result's variables that it sets by other means. */
  readonly sets: readonly string[];
  /** Whether it is a check of any kind, or a helper that holds one, or may. */
  readonly checks: 'itself' | 'maybe' | null;
}

/** The steps of a function or a test, each with its effect. */
export type ResultTrace = {
  readonly steps: readonly Step[];
  readonly effects: readonly ResultEffect[];
};

export const NO_EFFECT: ResultEffect = {
  reads: false, needs: null, prints: null, judges: null, isNegative: false, result: null, sets: NONE, checks: null,
}; // prettier-ignore
const NEW_RESULT: Result = {
  isUnread: true, checksMade: NONE, program: '', isForwarded: true, mayHaveStderr: false, isInternal: false,
}; // prettier-ignore

/** Of a computed command, which may be any function that checks the result. */
const MAY_CHECK: ResultEffect = { ...NO_EFFECT, reads: true, checks: 'maybe' };
const ANY_RESULT = { ...NEW_RESULT, isUnread: false, mayHaveStderr: true };
export const ANY_EFFECT: ResultEffect = { ...MAY_CHECK, result: ANY_RESULT };

export function traceResults(
  { body, file }: Summary,
  effectOfCall: (name: string, step: Step) => ResultEffect,
): ResultTrace {
  const order = orderOfFunction(body, file);
  const effects: ResultEffect[] = [];
  const trace = { steps: order.steps, effects };
  for (const step of order.steps) {
    const { name } = isRun(step) ? step : step.command;
    const isNamed = isRun(step) || (name !== '' && name !== 'eval');
    const called = isNamed ? effectOfCall(name, step) : effectOfComputedCode(step);
    effects.push(
      isRun(step) ? effectOfRun(step, called, order) : effectOf(step, called, order, trace),
    );
  }
  return trace;
}

function effectOfComputedCode(step: Step): ResultEffect {
  if (step.command.name === 'eval') return step.isFollowed ? NO_EFFECT : ANY_EFFECT;
  const program = programOf(step);
  const isAssignmentOrPath = !runsCommand(step) || /^[^\s/]*=|\//.test(program);
  return isAssignmentOrPath || programsUnderTest(step.file).has(program) ? NO_EFFECT : MAY_CHECK;
}

function effectOfRun(step: Step, called: ResultEffect, order: RunningOrder): ResultEffect {
  const own = { ...NEW_RESULT, program: programOf(step), isForwarded: forwardsArguments(step) };
  const result = withOptions(own, runOptionsOf(step, order));
  const reads = called.reads || called.prints !== null || resultReadBy(step) !== null;
  return { ...NO_EFFECT, reads, result, checks: result.isUnread ? null : 'itself' };
}

function withOptions(result: Result, options: readonly (string | null)[]): Result {
  const mayCheck = options.some((each) => each === null || RUN.checkingOption.test(each));
  const mayHaveStderr =
    result.mayHaveStderr || options.includes(null) || options.includes(RUN.stderrOption);
  return { ...result, isUnread: result.isUnread && !mayCheck, mayHaveStderr };
}

function effectOf(
  step: Step,
  called: ResultEffect,
  order: RunningOrder,
  soFar: ResultTrace,
): ResultEffect {
  const { link, region } = step;
  const { name, type } = step.command;
  const own = resultReadBy(step);
  const printed = own && ['echo', 'printf', 'cat'].includes(name) ? own.name : called.prints;
  const prints = printed && printsToLog(step) ? printed : null;
  const read = prints === own?.name ? null : own;
  const given = called.result;
  const result = given?.isForwarded ? withOptions(given, runOptionsOf(step, order)) : given;
  // `id=$(jq .id state)` is there for its output.
  const isTool = isCheckTool(name) && !region.isSubstitution && !link.commands.some(keepsOutput);
  const isPlainCheck = type === 'expression' || isTool;
  const isCheck = isPlainCheck || isCheckTool(step.name) || !!called.checks || feedsCheck(step);
  const needs = read?.isRequired ? read.name : prints ? null : called.prints;
  const judges = called.judges ?? (isCheck ? (needs ?? neededInWords(step, soFar)) : null);
  const isCheckedByOption = !!given?.isUnread && !result?.isUnread;
  const checksItself =
    isPlainCheck || link.negated || name === 'false' || judges || isCheckedByOption;
  const checks = step.isIn('condition') ? null : checksItself ? 'itself' : called.checks;
  const reads = called.reads || !!read || !!needs;
  const isNegative = !!judges && (called.isNegative ? !link.negated : asksForAbsence(step));
  const sets = called.sets.concat(resultVariablesSetBy(step));
  return { reads, needs, prints, judges, isNegative, result, sets, checks };
}

/** As in `[ "$(echo "$output" | wc -l)" = 1 ]`, where the substitution's steps come just before. */
function neededInWords({ index, region }: Step, { steps, effects }: ResultTrace): string | null {
  let start = index;
  while (!region.isSubstitution && steps[start - 1]?.region.isSubstitution) start--;
  const inWords = effects.slice(start, index);
  const renews = inWords.some(({ result, sets }) => result || sets.length > 0);
  return renews ? null : (inWords.find(({ needs }) => needs)?.needs ?? null);
}
