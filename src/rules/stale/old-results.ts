// Which run's result a check sees, and whether a later command went without one.
import { roleOf } from '../../harness/command-table';
import { GREPS, TESTS } from '../../harness/commands';
import { RUN } from '../../harness/run';
import { CHECK_NAME, TIDYING_WORD } from '../../harness/wording';
import { programOf, runsProgram } from '../../model/effects/program';
import { variableIn, variablesSetBy } from '../../model/effects/variables';
import { functionsOf } from '../../model/names/functions';
import type { Step } from '../../model/order/step';
import { redirectsOutput } from '../../model/redirects';
import { lineOf, perFileAnd, type ScriptFile } from '../../model/script-file';
import { setsOf } from '../../model/variables/scopes';
import type { Result, ResultEffect, ResultTrace } from '../results/effects';
import { effectOfCall, testsAndHelpers } from '../results/summaries';
import { feedsCheck, isRun, signatureOf } from '../results/words';
import { reportAt, reportPair, type Report } from '../rule';

/** An operator of `test` that asks about a file, which a command may have changed. */
const FILE_OPERATOR = / -[a-mo-yLS] /;

export function oldResults(file: ScriptFile): Report[] {
  return testsAndHelpers(file).flatMap(({ title, trace }) => {
    const setUp = title && effectOfCall(file.harness.hooks.beforeEach, functionsOf(file));
    return new ResultFollower(trace, setUp).follow();
  });
}

class ResultFollower {
  /** The last run, and what it left. The run is null if it was one in the set-up. */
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

  follow(): Report[] {
    const reports: Report[] = [];
    for (const step of this.trace.steps) {
      const { judges: variable, result, sets } = this.trace.effects[step.index];
      if (variable === RUN.statusVariable && this.followsCommand(step)) {
        this.noteCommand(this.trace.steps[step.index - 1]);
      }
      if (variable) {
        const report = !this.isReported && this.check(step, variable);
        if (report && !step.isSkipped) reports.push(report);
        this.isReported ||= !!report;
        this.checks.set(signatureOf(step), step);
        if (!this.judged.has(variable)) this.judged.set(variable, step);
      }
      for (const name of sets.concat(variablesSetBy(step.command))) {
        this.lastSets.set(name, step.index);
      }
      if (result || sets.length > 0) this.renew(step, result);
      else if (this.isPlainCommand(step)) this.noteCommand(step);
    }
    return reports;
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
    const isWrappedTool = roleOf(step.name) === 'file tool' && step.invocation.wrappers.length > 0;
    return (
      !isCheck &&
      (runsProgram(step) || isWrappedTool) &&
      !isFed(step.index) &&
      isBeside(step, this.run)
    );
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

  private check(check: Step, variable: string): Report | undefined {
    const { run, result, command } = this;
    const origin = (): string => (run ? `line ${lineOf(run.span, check.file)}` : 'the set-up');
    if (!run && !result) {
      const fault = `no 'run' has set '$${variable}' yet, so this check looks at nothing`;
      return this.mayBeSet(variable, check) ? undefined : reportMissingRun(check, fault, command);
    }
    if (run && RUN.stderrVariables.includes(variable) && this.lacksStderr(run, check, variable)) {
      const message = `'$${variable}' is empty, as the run of ${origin()} keeps all in '$output'; give it '--separate-stderr'`;
      return reportPair(check.command, message, run.span, "this has no '--separate-stderr'");
    }
    if (!command || !isBeside(check, run)) return;
    const isRepeat = this.repeats(check, command);
    const { isNegative } = this.trace.effects[check.index];
    if (!isRepeat && !(isNegative && this.isMeantFor(command, check, variable))) return;
    const fault = `this ${isRepeat ? 'repeats a check of' : 'checks'} '$${variable}', which still holds the result of ${origin()}`;
    return reportMissingRun(check, fault, command);
  }

  /** By a caller, an assignment, the set-up, the top level, or an earlier round of a loop. */
  private mayBeSet(variable: string, { index, region, file }: Step): boolean {
    const gives = ({ result, sets }: ResultEffect): boolean => !!result || sets.includes(variable);
    if (!this.setUp || this.lastSets.has(variable) || gives(this.setUp)) return true;
    const restOfLoop = this.trace.effects.slice(index, region.outermostLoop()?.end ?? 0);
    return restOfLoop.some(gives) || isSetAtTopLevel(variable, file);
  }

  /** Older Bats keeps the variables through a helper's own run, and a file may have its own `stderr`. */
  private lacksStderr(run: Step, check: Step, variable: string): boolean {
    const { result, lastSets } = this;
    const isMerged = result && !result.mayHaveStderr && (isRun(run) || result.isForwarded);
    return (
      !!isMerged &&
      run.runsWith(check) &&
      !lastSets.has(variable) &&
      !setsOf(variable, check.file).length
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
    const onlyTidiesUp = TIDYING_WORD.test(command.text) && !isBeforeCommand(judged.get(variable));
    if (!result || redirectsOutput(command.command) || !command.runsWith(check) || onlyTidiesUp) {
      return false;
    }
    const isOfSetUp = !run || (!isRun(run) && !result.isForwarded);
    if (isOfSetUp && result.checksMade.length > 0 && judged.size === 0) return true;
    return result.program === programOf(command) && [...judged.values()].some(isBeforeCommand);
  }
}

/** `meant` is the plain command whose result the check was likely meant for. */
function reportMissingRun({ command, file }: Step, fault: string, meant: Step | null): Report {
  if (!meant) return reportAt(command, `${fault}; put 'run' before the command`);
  const line = `line ${lineOf(meant.span, file)}`;
  const advice = meant.link.isPipeline
    ? `the pipeline of ${line} under 'run'`
    : `'run' before ${line}`;
  return reportPair(command, `${fault}; put ${advice}`, meant.span, "this is not under 'run'");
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

const isSetAtTopLevel = perFileAnd((variable: string, file): boolean =>
  setsOf(variable, file).some((set) => !set.isIn('subshell')),
);
