import { ALWAYS_TRUE } from '../../harness/commands';
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { memoize } from '../../support/memoize';
import { followOutput } from '../redirects';
import { readsStatus } from '../status/status-reads';
import { findFunction } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { runsProgram, tidyingWordOf } from '../order/calls';
import { runsWith, sharesShellWith, type Step } from '../order/step';
import { CHECK_NAMES, effectOfHook, isRun, testsAndHelpers, traceOfHelper } from './effects';
import type { RunTrace } from './run-effect';

export type RunLoss =
  /** It runs a check, whose verdict nobody asks for. */
  | 'unread check'
  /** Nothing else in its test is a check. */
  | 'only check'
  | 'ignored'
  | 'pipeline'
  | 'substitution'
  | 'redirected'
  /** It runs a function that keeps the status in a `run` of its own. */
  | 'nested'
  /** The status of `run` itself is taken for that of its command. */
  | 'own status';

export interface LostRun {
  /** The run, or for its own status the step that reads it. */
  readonly step: Step;
  readonly loss: RunLoss;
}

export const lostRuns = perFile((file: ScriptFile): LostRun[] =>
  testsAndHelpers(file).flatMap((trace) =>
    trace.steps.flatMap((step): LostRun | [] => {
      if (!trace.effects[step.index].result) return [];
      const reader = readerOfOwnStatus(step, trace);
      if (reader) return { step: reader, loss: 'own status' };
      const loss = lossOfOutput(step, trace, file) ?? lossOfResult(step, trace, file);
      return loss ? { step, loss } : [];
    }),
  ),
);

/** Where `run` is taken to print, or to pass a status on. */
function lossOfOutput(step: Step, trace: RunTrace, file: ScriptFile): RunLoss | undefined {
  if (!isRun(step)) return;
  const { command } = step;
  const fillsFile = followOutput(command, 1) === 'kept' || followOutput(command, 2) === 'kept';
  const isToLog = command.redirects.some(({ target }) => /^(?:\d|\/dev\/.*)$/.test(textOf(target)));
  if (fillsFile && !isToLog && !runPrints(file)) return 'redirected';
  if (onlyCallsRun(step.name, file) && isStatusAskedFor(step, trace)) return 'nested';
}

function lossOfResult(step: Step, trace: RunTrace, file: ScriptFile): RunLoss | undefined {
  const { command, link, region } = step;
  const { title } = trace.definition;
  const result = trace.effects[step.index].result;
  if (!result?.isUnread) return;
  const mayPrint = (): boolean => !isRun(step) || runPrints(file);
  if (link.commands.length > 1) {
    return link.commands[0] === command && mayPrint() ? undefined : 'pipeline';
  }
  const fate = fateOfRun(step, trace);
  if (fate === 'read' || (fate === 'left' && !title && !region.closest('subshell'))) return;
  if (region.isSubstitution && region.kind === 'subshell') {
    return mayPrint() ? undefined : 'substitution';
  }
  if (fate === 'left' && effectOfHook(file.settings.harness.hooks.afterEach, file).judges) return;
  if (runsCheck(step, file)) return 'unread check';
  return title && !result.isAside && isOnlyCheck(step, trace, file) ? 'only check' : 'ignored';
}

function fateOfRun(run: Step, { steps, effects }: RunTrace): 'read' | 'replaced' | 'left' {
  const loop = run.region.outermostLoop();
  let next = run.index + 1;
  for (; next < steps.length; next++) {
    if (effects[next].reads) return 'read';
    if (effects[next].result && runsWith(steps[next], run) && sharesShellWith(steps[next], run)) {
      break;
    }
  }
  // The next round starts with this result, unless it has been replaced by then.
  if (
    loop &&
    next >= loop.end &&
    effects.slice(loop.start, run.index + 1).some(({ reads }) => reads)
  ) {
    return 'read';
  }
  return next < steps.length ? 'replaced' : 'left';
}

/** `run` ends with 0 whatever its command does. */
function readerOfOwnStatus(run: Step, { steps, effects }: RunTrace): Step | undefined {
  if (!effects[run.index].result?.isUnread || run.link.commands.length > 1) return;
  const next = steps.at(run.index + 1);
  if (next && readsStatus(next.command) && next.name !== 'echo' && runsWith(next, run)) return next;
  if (!isRun(run)) return;
  const isAsked = run.link.negated || run.region.kind === 'condition';
  const hasFallback =
    next?.link.operator === '||' &&
    !ALWAYS_TRUE.includes(next.name) &&
    /^\s*\|\|/.test(run.source.text.slice(run.link.end, next.link.start));
  return (isAsked && next?.link.operator !== '&&' && next?.region !== run.region) || hasFallback
    ? run
    : undefined;
}

function runsCheck(step: Step, { settings: { harness } }: ScriptFile): boolean {
  return isRun(step) && (CHECK_NAMES.has(step.name) || harness.checkName.test(step.name));
}

const runPrints = perFile((file: ScriptFile): boolean =>
  sourceClosure(file).files.some(({ lines }) => lines.text.includes(`${RUN.verboseSetting}=`)),
);

/** Whether a function ends in a `run` that it leaves unread, and at most prints after it. */
const onlyCallsRun = perFileAnd((name: string, file: ScriptFile): boolean => {
  const definition = findFunction(name, file)?.definition;
  if (!definition) return false;
  const { steps, effects } = traceOfHelper(definition, file);
  const { printers } = file.settings.harness;
  const last = steps.findLast((step) => !printers.includes(step.name));
  return (
    !!last &&
    !!effects[last.index].result?.isUnread &&
    !last.region.closest('branch', 'loop') &&
    !steps.some(({ name: each, index }) => /^(?:return|exit)$/.test(each) || effects[index].checks)
  );
});

function isStatusAskedFor(run: Step, { effects }: RunTrace): boolean {
  if (effects[run.index].checks) return true;
  for (let next = run.index + 1; next < effects.length && !effects[next].result; next++) {
    if (effects[next].judges === 'status') return true;
  }
  return false;
}

/** The checks in the helpers that a test calls first are set-up, unless its last run only tidies up. */
function isOnlyCheck(run: Step, trace: RunTrace, file: ScriptFile): boolean {
  const { hasOwnCheck, hasHelperCheck, lastProgram, lastRun } = outlineOf(trace, file);
  // Under `set -e`, a plain command after the run is a check too.
  if (hasOwnCheck || lastProgram > run.index) return false;
  if (!hasHelperCheck) return true;
  const tidying = tidyingWordOf(run);
  const { title } = trace.definition;
  const isSubject = !tidying || (!!title && textOf(title).toLowerCase().includes(tidying));
  return run.index === lastRun && isSubject && !run.region.closest('branch');
}

const outlineOf = memoize(({ steps, effects }: RunTrace, file: ScriptFile) => {
  const firstRun = effects.findIndex(({ result }) => result?.isUnread);
  return {
    hasOwnCheck:
      steps[0].name === file.settings.harness.skip ||
      effects.some(
        ({ checks, reads }, index) =>
          checks === 'itself' || (reads && index > firstRun && !isRun(steps[index])),
      ),
    hasHelperCheck: effects.some(({ checks, reads }) => checks || reads),
    lastProgram: steps.findLastIndex(
      (step) =>
        !effects[step.index].result && step.link.commands.length === 1 && runsProgram(step, file),
    ),
    lastRun: effects.findLastIndex(({ result }) => result),
  };
});
