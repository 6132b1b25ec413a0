// Which run's result a check sees, and whether a later command went without one.
import { CHECK_LIKE_NAME, COMPARISONS, FILTERS, GREPS, QUESTIONS } from '../../harness/commands';
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { redirectsOutput } from '../redirects';
import type { ScriptFile } from '../script-file';
import { perFileAnd } from '../script-file';
import { programOf, runsProgram, tidyingWordOf } from '../order/calls';
import { runsWith, spanOf, type Step } from '../order/step';
import { variableIn, variableSets, variablesSetBy } from '../variables/sets-and-reads';
import { effectOfHook, feedsCheck, isRun, testsAndHelpers } from './effects';
import { signatureOf } from './result-reads';
import { type Result } from './run-calls';
import type { RunEffect, RunTrace } from './run-effect';

export type ResultSlip = 'no run' | 'repeated' | 'negative' | 'no stderr';

export interface StaleResult {
  readonly check: Step;
  readonly variable: string;
  readonly slip: ResultSlip;
  /** Null if no run came before, or only one in the set-up. */
  readonly run: Step | null;
  /** The plain command that was likely meant. */
  readonly command: Step | null;
}

/** An operator of `test` that asks about a file, which a command may have changed. */
const FILE_OPERATOR = / -[a-mo-yLS] /;

export function staleResults(file: ScriptFile): StaleResult[] {
  return testsAndHelpers(file)
    .filter(({ steps }) => steps.at(0)?.name !== file.settings.harness.skip)
    .flatMap((trace) => new ResultFollower(trace, file).follow());
}

class ResultFollower {
  /** The last run, and what it left. */
  private run: Step | null = null;
  private result: Result | null;
  /** The last plain command since the result was given a value. */
  private command: Step | null = null;
  /** The last check of that value with each signature, and the first of each variable. */
  private readonly checks = new Map<string, Step>();
  private readonly judged = new Map<string, Step>();
  private readonly lastSets = new Map<string, number>();
  private readonly setUp: RunEffect;

  constructor(
    private readonly trace: RunTrace,
    private readonly file: ScriptFile,
  ) {
    this.setUp = effectOfHook(file.settings.harness.hooks.beforeEach, file);
    this.result = trace.definition.title ? this.setUp.result : null;
  }

  follow(): StaleResult[] {
    const found: StaleResult[] = [];
    let isReported = false;
    for (const step of this.trace.steps) {
      const effect = this.trace.effects[step.index];
      const { judges: variable, result, sets } = effect;
      if (variable !== null) {
        if (variable === 'status' && this.followsCommand(step)) {
          this.command = this.trace.steps[step.index - 1];
          isReported = false;
        }
        const slip: ResultSlip | undefined = isReported ? undefined : this.slipOf(step, variable);
        if (slip) found.push({ check: step, variable, slip, run: this.run, command: this.command });
        isReported ||= slip !== undefined;
        this.checks.set(signatureOf(step), step);
        if (!this.judged.has(variable)) this.judged.set(variable, step);
      }
      for (const name of variablesSetBy(step.command)) this.lastSets.set(name, step.index);
      for (const name of sets) this.lastSets.set(name, step.index);
      if (result || sets.length > 0) this.renew(step, result);
      else if (this.isPlainCommand(step)) this.command = step;
      else continue;
      isReported = false;
    }
    return found;
  }

  private renew(step: Step, result: Result | null): void {
    if (result) this.run = step;
    this.result = result;
    this.command = null;
    this.checks.clear();
    this.judged.clear();
  }

  /** A command in its own right, in the shell of the run: no condition, and no part of a word. */
  private isPlainCommand(step: Step): boolean {
    const { steps, effects } = this.trace;
    const { reads, checks } = effects[step.index];
    if (reads || checks || !runsProgram(step, this.file) || feedsCheck(step)) return false;
    const isFedResult = (index: number): boolean =>
      index >= 0 &&
      steps[index].link === step.link &&
      (effects[index].reads || isFedResult(index - 1));
    return isBeside(step, this.run) && !isFedResult(step.index - 1);
  }

  /** A status that is checked on the very next line is meant to be that of any command, even a `grep`. */
  private followsCommand({ index, region }: Step): boolean {
    if (index === 0) return false;
    const before = this.trace.steps[index - 1];
    const { reads, result, sets } = this.trace.effects[index - 1];
    const { name, link } = before;
    const isOwnLine = before.region === region && link.operator === '' && link.simple !== null;
    const isTool =
      FILTERS.includes(name) || QUESTIONS.includes(name) || name === 'command' || name === 'ls';
    const isCommand = isTool || (runsProgram(before, this.file) && !CHECK_LIKE_NAME.test(name));
    return isOwnLine && isCommand && !reads && !result && sets.length === 0;
  }

  private slipOf(check: Step, variable: string): ResultSlip | undefined {
    const { run, result, command } = this;
    // A helper may be given its result by its caller.
    if (!run && !result) {
      return this.trace.definition.title && !this.mayBeSet(variable, check) ? 'no run' : undefined;
    }
    if (this.lacksStderr(check, variable)) return 'no stderr';
    if (!command || !isBeside(check, run)) return;
    if (this.repeats(check, command)) return 'repeated';
    if (this.trace.effects[check.index].isNegative && this.isSpent(check, variable, command)) {
      return 'negative';
    }
  }

  /** By an assignment, by the set-up, at the top level, or in an earlier round of a loop. */
  private mayBeSet(variable: string, step: Step): boolean {
    const gives = ({ result, sets }: RunEffect): boolean => !!result || sets.includes(variable);
    const loop = step.region.outermostLoop();
    return (
      this.lastSets.has(variable) ||
      this.setUp.sets.includes(variable) ||
      (!!loop && this.trace.effects.slice(step.index, loop.end).some(gives)) ||
      isSetAtTopLevel(variable, this.file)
    );
  }

  private lacksStderr(check: Step, variable: string): boolean {
    const { run, result } = this;
    if (!run || !result || result.mayHaveStderr || !RUN.stderrVariables.includes(variable)) {
      return false;
    }
    // Older Bats keeps the variables through a helper's own run.
    if (!isRun(run) && !result.isHandedOn) return false;
    // A file that has its own `stderr` knows what it is doing.
    return (
      runsWith(run, check) && !this.lastSets.has(variable) && !variableSets(this.file).has(variable)
    );
  }

  /** Whether the check was made before the command, and nothing else that it looks at can have changed. */
  private repeats(check: Step, command: Step): boolean {
    const signature = signatureOf(check);
    const earlier = this.checks.get(signature);
    const since = earlier ?? this.run;
    const wasMade = earlier
      ? earlier.index < command.index
      : this.result?.checksMade.includes(signature);
    if (!wasMade || (since && !runsWith(since, check))) return false;
    const keepsValue = (name: string | null): boolean =>
      (this.lastSets.get(name ?? '') ?? -1) < (since?.index ?? 0);
    return (
      !looksAtFiles(check) &&
      check.expanding.every((word) =>
        word.expansions.every((each) => !each.code && keepsValue(variableIn(each, word))),
      )
    );
  }

  /** Whether the result has had its checks, so that a new one is meant for the command. */
  private isSpent(check: Step, variable: string, command: Step): boolean {
    const { run, result, judged } = this;
    if (!result || redirectsOutput(command.command) || !runsWith(command, check)) return false;
    const isBeforeCommand = (step?: Step): boolean => !!step && step.index < command.index;
    if (tidyingWordOf(command) && !isBeforeCommand(judged.get(variable))) return false;
    const isOfSetUp = !run || (!isRun(run) && !result.isHandedOn);
    if (isOfSetUp && result.checksMade.length > 0 && judged.size === 0) return true;
    return result.program === programOf(command) && [...judged.values()].some(isBeforeCommand);
  }
}

/** Whether a step stands in the shell of `other`, alone or in a pipeline, and is no condition. */
function isBeside({ region, link }: Step, other: Step | null): boolean {
  const own = link.commands.length > 1 ? (region.parent ?? region) : region;
  const shell = own.closest('subshell');
  return !own.closest('condition') && (!shell || (other !== null && shell.contains(other)));
}

function looksAtFiles(check: Step): boolean {
  const { name, link } = check;
  return (
    link.commands.length > 1 ||
    GREPS.includes(name) ||
    COMPARISONS.includes(name) ||
    FILE_OPERATOR.test(textOf(spanOf(check)))
  );
}

const isSetAtTopLevel = perFileAnd(
  (variable: string, file: ScriptFile): boolean =>
    variableSets(file)
      .get(variable)
      ?.some(({ region }) => !region.closest('subshell')) ?? false,
);
