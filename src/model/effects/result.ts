// What each step of a function does with the result of `run`.
import { roleOf } from '../../harness/command-table';
import { RUN } from '../../harness/run';
import { NONE } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { RunningOrder } from '../order/running-order';
import type { Step } from '../order/step';
import { programsUnderTest } from '../unknown/libraries';
import { setsByName } from '../unknown/variables';
import { keepsOutput } from './files';
import { programOf, runsCommand } from './program';
import * as run from './run';
import { variablesSetBy } from './variables';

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

export const NO_EFFECT: ResultEffect = {
  reads: false, needs: null, prints: null, judges: null, isNegative: false, result: null, sets: NONE, checks: null,
}; // prettier-ignore

const NEW_RESULT: Result = {
  isUnread: true, checksMade: NONE, program: '', isForwarded: true, mayHaveStderr: false, isInternal: false,
}; // prettier-ignore

/** Of a computed command, which may be any function that checks the result. */
const MAY_CHECK: ResultEffect = { ...NO_EFFECT, reads: true, checks: 'maybe' };

export const ANY_EFFECT: ResultEffect = {
  ...MAY_CHECK,
  result: { ...NEW_RESULT, isUnread: false, mayHaveStderr: true },
};

/** A function or a test, as steps that each have their effect. */
export class ResultTrace {
  readonly steps: readonly Step[];
  readonly effects: ResultEffect[] = [];

  constructor(
    private readonly order: RunningOrder,
    private readonly effectOfCall: (name: string, step: Step) => ResultEffect,
  ) {
    this.steps = order.steps;
    for (const step of order.steps) {
      this.effects.push(run.isRun(step) ? this.effectOfRun(step) : this.effectOf(step));
    }
  }

  private effectOfRun(step: Step): ResultEffect {
    const isForwarded = run.forwardsArguments(step);
    const result = this.withOptions({ ...NEW_RESULT, program: programOf(step), isForwarded }, step);
    const called = this.effectOfCall(step.name, step);
    const reads = called.reads || called.prints !== null || run.resultReadBy(step) !== null;
    return { ...NO_EFFECT, reads, result, checks: result.isUnread ? null : 'itself' };
  }

  private withOptions(result: Result, step: Step): Result {
    const options = run.runOptionsOf(step, this.order);
    const mayCheck = options.some((each) => each === null || RUN.checkingOption.test(each));
    const maySeparate = options.includes(null) || options.includes(RUN.stderrOption);
    const { isUnread, mayHaveStderr } = result;
    return {
      ...result,
      isUnread: isUnread && !mayCheck,
      mayHaveStderr: mayHaveStderr || maySeparate,
    };
  }

  private effectOf(step: Step): ResultEffect {
    const { command, link, region } = step;
    const name = command.type === 'simple' ? command.name : '';
    const called = this.effectOfCommand(step, name);
    const own = run.resultReadBy(step);
    const printed = own && ['echo', 'printf', 'cat'].includes(name) ? own.name : called.prints;
    const prints = printed && run.printsToLog(step) ? printed : null;
    const read = prints === own?.name ? null : own;
    const result = called.result?.isForwarded
      ? this.withOptions(called.result, step)
      : called.result;
    // `id=$(jq .id state)` is there for its output.
    const isPlainCheck =
      command.type === 'expression' ||
      (isCheckTool(name) && !region.isSubstitution && !keepsOutput(step));
    const isCheck = isPlainCheck || isCheckTool(step.name) || !!called.checks || feedsCheck(step);
    const needs = read?.isRequired ? read.name : prints ? null : called.prints;
    const judges = called.judges ?? (isCheck ? (needs ?? this.neededInWords(step)) : null);
    const isCheckedByOption = !!called.result?.isUnread && !result?.isUnread;
    const checksItself =
      isPlainCheck || link.negated || name === 'false' || judges || isCheckedByOption;
    return {
      reads: called.reads || !!read || !!needs,
      needs,
      prints,
      judges,
      isNegative: !!judges && (called.isNegative ? !link.negated : run.asksForAbsence(step)),
      result,
      sets: called.sets.concat(resultVariablesSetBy(step)),
      checks: step.isIn('condition') ? null : checksItself ? 'itself' : called.checks,
    };
  }

  private effectOfCommand(step: Step, name: string): ResultEffect {
    if (name === 'eval') return this.order.followedCalls.has(step) ? NO_EFFECT : ANY_EFFECT;
    if (name !== '') return this.effectOfCall(name, step);
    const program = programOf(step);
    const isAssignmentOrPath = !runsCommand(step) || /^[^\s/]*=|\//.test(program);
    return isAssignmentOrPath || programsUnderTest(step.file).has(program) ? NO_EFFECT : MAY_CHECK;
  }

  /** As in `[ "$(echo "$output" | wc -l)" = 1 ]`, where the substitution's steps come just before. */
  private neededInWords({ index, region }: Step): string | null {
    let start = index;
    while (!region.isSubstitution && this.steps[start - 1]?.region.isSubstitution) start--;
    const inWords = this.effects.slice(start, index);
    const renews = inWords.some(({ result, sets }) => result || sets.length > 0);
    return renews ? null : (inWords.find(({ needs }) => needs)?.needs ?? null);
  }
}

/** A standard command that is run for its verdict. */
export function isCheckTool(name: string): boolean {
  return roleOf(name) === 'check' || name === 'jq';
}

/** As in `echo "$output" | grep -q one`. */
export function feedsCheck({ link: { commands }, region }: Step): boolean {
  const last = commands[commands.length - 1];
  const isPiped = commands.length > 1 && !region.isSubstitution;
  return isPiped && last.type === 'simple' && isCheckTool(last.name);
}

/** By assignment, or as the argument of a function that sets what it is given. */
function resultVariablesSetBy(step: Step): readonly string[] {
  const assigned = variablesSetBy(step.command);
  const mayBeGiven = assigned.length === 0 && !roleOf(step.name) && run.RESULT_NAME.test(step.text);
  if (!mayBeGiven && assigned.length === 0) return NONE;
  const words = mayBeGiven ? step.invocation.words.map(literalValue) : assigned;
  const named = RUN.resultVariables.filter((variable) => words.includes(variable));
  return named.length > 0 && (!mayBeGiven || setsByName(step.name, step.file)) ? named : NONE;
}
