// Which run's result a check sees, and whether a later command went without one.
import { roleOf } from '../../harness/command-table';
import { GREPS, TESTS } from '../../harness/commands';
import { RUN } from '../../harness/run';
import { CHECK_NAME } from '../../harness/wording';
import { programOf, runsProgram, tidyingWordOf } from '../../model/effects/program';
import {
  feedsCheck,
  type Result,
  type ResultEffect,
  type ResultTrace,
} from '../../model/effects/result';
import { isRun, signatureOf } from '../../model/effects/run';
import { variableIn, variablesSetBy } from '../../model/effects/variables';
import type { Step } from '../../model/order/step';
import { redirectsOutput } from '../../model/redirects';
import { perFileAnd, type ScriptFile } from '../../model/script-file';
import { effectOfHook, testsAndHelpers } from '../../model/summary/result';
import { setsOf } from '../../model/variables/scopes';

export interface StaleResult {
  readonly check: Step;
  readonly variable: string;
  readonly slip: 'no run' | 'repeated' | 'negative' | 'no stderr';
  /** Null if no run came before, or only one in the set-up. */
  readonly run: Step | null;
  /** The plain command that was likely meant. */
  readonly command: Step | null;
}

/** An operator of `test` that asks about a file, which a command may have changed. */
const FILE_OPERATOR = / -[a-mo-yLS] /;

export function staleResults(file: ScriptFile): StaleResult[] {
  return testsAndHelpers(file).flatMap(({ title, trace }) => {
    const setUp = effectOfHook(file.settings.harness.hooks.beforeEach, file);
    return new ResultFollower(trace, title && setUp)
      .follow()
      .filter(({ check }) => !check.isSkipped);
  });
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
  /** One forgotten `run` is one finding. */
  private isReported = false;

  constructor(
    private readonly trace: ResultTrace,
    /** Null for a helper, which may be given its result by its caller. */
    private readonly setUp: ResultEffect | null,
  ) {
    this.result = setUp?.result ?? null;
  }

  follow(): StaleResult[] {
    const found: StaleResult[] = [];
    for (const step of this.trace.steps) {
      const { judges: variable, result, sets } = this.trace.effects[step.index];
      if (variable === RUN.statusVariable && this.followsCommand(step)) {
        this.noteCommand(this.trace.steps[step.index - 1]);
      }
      if (variable) {
        const slip = !this.isReported && this.slipOf(step, variable);
        if (slip) found.push({ check: step, variable, slip, run: this.run, command: this.command });
        this.isReported ||= !!slip;
        this.checks.set(signatureOf(step), step);
        if (!this.judged.has(variable)) this.judged.set(variable, step);
      }
      for (const name of sets.concat(variablesSetBy(step.command))) {
        this.lastSets.set(name, step.index);
      }
      if (result || sets.length > 0) this.renew(step, result);
      else if (this.isPlainCommand(step)) this.noteCommand(step);
    }
    return found;
  }

  private noteCommand(command: Step | null): void {
    this.command = command;
    this.isReported = false;
  }

  private renew(step: Step, result: Result | null): void {
    if (result) this.run = step;
    this.result = result;
    this.noteCommand(null);
    this.checks.clear();
    this.judged.clear();
  }

  /** A program in the shell of the run, which neither checks nor is fed the result. */
  private isPlainCommand(step: Step): boolean {
    const { steps, effects } = this.trace;
    const isFed = (index: number): boolean =>
      steps[index]?.link === step.link && (effects[index].reads || isFed(index - 1));
    const isCheck = effects[step.index].checks || feedsCheck(step);
    // `sudo rm` may well fail, unlike a bare `rm`.
    const isProgram =
      runsProgram(step) || (roleOf(step.name) === 'file tool' && !!step.invocation.wrapper);
    return !isCheck && isProgram && !isFed(step.index) && isBeside(step, this.run);
  }

  /** A status that is checked on the very next line is meant to be that of any command, even a `grep`. */
  private followsCommand({ index, region }: Step): boolean {
    const before = this.trace.steps.at(index - 1);
    if (index === 0 || before?.region !== region) return false;
    const { reads, result, sets } = this.trace.effects[index - 1];
    const { name, link } = before;
    const isTool =
      /filter|question/.test(roleOf(name) ?? '') || [...GREPS, 'command', 'ls'].includes(name);
    const isCommand = isTool || (runsProgram(before) && !CHECK_NAME.test(name));
    return !link.operator && !!link.simple && isCommand && !reads && !result && sets.length === 0;
  }

  private slipOf(check: Step, variable: string): StaleResult['slip'] | undefined {
    const { run, result, command } = this;
    if (!run && !result) return this.mayBeSet(variable, check) ? undefined : 'no run';
    if (RUN.stderrVariables.includes(variable) && this.lacksStderr(check, variable)) {
      return 'no stderr';
    }
    if (!command || !isBeside(check, run)) return;
    if (this.repeats(check, command)) return 'repeated';
    const { isNegative } = this.trace.effects[check.index];
    return isNegative && this.isMeantFor(command, check, variable) ? 'negative' : undefined;
  }

  /** By a caller, an assignment, the set-up, the top level, or an earlier round of a loop. */
  private mayBeSet(variable: string, { index, region, file }: Step): boolean {
    const gives = ({ result, sets }: ResultEffect): boolean => !!result || sets.includes(variable);
    return (
      !this.setUp ||
      this.lastSets.has(variable) ||
      gives(this.setUp) ||
      this.trace.effects.slice(index, region.outermostLoop()?.end ?? 0).some(gives) ||
      isSetAtTopLevel(variable, file)
    );
  }

  /** Older Bats keeps the variables through a helper's own run, and a file may have its own `stderr`. */
  private lacksStderr(check: Step, variable: string): boolean {
    const { run, result } = this;
    const isMerged = run && result && !result.mayHaveStderr && (isRun(run) || result.isForwarded);
    const isOwn = (): boolean =>
      this.lastSets.has(variable) || setsOf(variable, check.file).length > 0;
    return !!isMerged && run.runsWith(check) && !isOwn();
  }

  /** Whether the check was made before the command, and nothing else that it looks at can have changed. */
  private repeats(check: Step, command: Step): boolean {
    const signature = signatureOf(check);
    const earlier = this.checks.get(signature);
    const since = earlier ?? this.run;
    const wasMade = earlier
      ? earlier.index < command.index
      : this.result?.checksMade.includes(signature);
    if (!wasMade || since?.runsWith(check) === false || looksAtFiles(check)) return false;
    const keepsValue = (name: string | null): boolean =>
      (this.lastSets.get(name ?? '') ?? -1) < (since?.index ?? 0);
    return check.expanding.every((word) =>
      word.expansions.every((each) => !each.code && keepsValue(variableIn(each, word))),
    );
  }

  /** Whether the result has had its checks, so that a new one must be meant for the command. */
  private isMeantFor(command: Step, check: Step, variable: string): boolean {
    const { run, result, judged } = this;
    const isBeforeCommand = (step?: Step): boolean => !!step && step.index < command.index;
    const onlyTidiesUp = tidyingWordOf(command) && !isBeforeCommand(judged.get(variable));
    if (!result || redirectsOutput(command.command) || !command.runsWith(check) || onlyTidiesUp) {
      return false;
    }
    const isOfSetUp = !run || (!isRun(run) && !result.isForwarded);
    if (isOfSetUp && result.checksMade.length > 0 && judged.size === 0) return true;
    return result.program === programOf(command) && [...judged.values()].some(isBeforeCommand);
  }
}

/** Whether a step stands in the shell of `other`, alone or in a pipeline, and is no condition. */
function isBeside({ region, link }: Step, other: Step | null): boolean {
  const own = link.isPipeline ? (region.parent ?? region) : region;
  const shell = own.closest('subshell');
  return !own.closest('condition') && (!shell || (other !== null && shell.contains(other)));
}

function looksAtFiles({ name, link, text }: Step): boolean {
  const isFileTool = roleOf(name) === 'check' && !TESTS.includes(name);
  return isFileTool || link.isPipeline || FILE_OPERATOR.test(text);
}

const isSetAtTopLevel = perFileAnd((variable: string, file: ScriptFile): boolean =>
  setsOf(variable, file).some((set) => !set.isIn('subshell')),
);
