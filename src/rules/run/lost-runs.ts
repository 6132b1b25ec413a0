import { ALWAYS_TRUE } from '../../harness/commands';
import { RUN } from '../../harness/run';
import { TIDYING_WORD } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { runsProgram } from '../../model/effects/program';
import { findFunction, functionsOf } from '../../model/names/functions';
import { isInAnyFile } from '../../model/names/libraries';
import type { Step } from '../../model/order/step';
import { followOutput, keepsOutput } from '../../model/redirects';
import { perFile, perFileAnd } from '../../model/script-file';
import { isCheckTool } from '../../model/status/checks';
import { readsStatus } from '../../model/status/status-reads';
import type { Word } from '../../parser/tree';
import type { ResultEffect, ResultTrace } from '../results/effects';
import { effectOfCall, testsAndHelpers, traceIn } from '../results/summaries';
import { isRun } from '../results/words';

/** The rule's messages say what each means. */
export type RunLoss = 'unread check' | 'only check' | 'ignored' | 'pipeline' | 'substitution' | 'redirected' | 'nested' | 'own status'; // prettier-ignore

/** With the run, or for its own status the step that reads it. */
export const lostRuns = perFile((file): { step: Step; loss: RunLoss }[] =>
  testsAndHelpers(file).flatMap(({ title, trace }) => {
    const runs = trace.steps.filter(({ index }) => trace.effects[index].result);
    return runs.flatMap((step) => {
      const isUnread = trace.effects[step.index].result?.isUnread;
      const reader = isUnread && readerOfOwnStatus(step, trace);
      if (reader) return { step: reader, loss: 'own status' };
      const loss =
        (isRun(step) && misuseOf(step, trace)) || (isUnread && lossOf(step, trace, title));
      return loss ? { step, loss } : [];
    });
  }),
);

/** Where `run` is taken to print, or to pass a status on. */
function misuseOf(run: Step, trace: ResultTrace): RunLoss | undefined {
  const { command, name, file } = run;
  const fillsFile = keepsOutput(command) || followOutput(command, 2) === 'kept';
  const isToLog = command.redirects.some(({ target }) => /^(?:\d|\/dev\/.*)$/.test(textOf(target)));
  if (fillsFile && !isToLog && !runPrints(file)) return 'redirected';
  if (onlyCallsRun(name, file) && isStatusChecked(run, trace)) return 'nested';
}

/** `title` is that of the test; a helper leaves its last result to its caller. */
function lossOf(run: Step, trace: ResultTrace, title: Word | null): RunLoss | undefined {
  const { command, link, region, name, harness, file } = run;
  const mayPrint = !isRun(run) || runPrints(file);
  if (link.isPipeline) return link.commands[0] === command && mayPrint ? undefined : 'pipeline';
  const fate = fateOf(run, trace);
  if (fate === 'read' || (fate === 'left' && !title && !run.isIn('subshell'))) return;
  if (region.isSubstitution && region.kind === 'subshell') {
    return mayPrint ? undefined : 'substitution';
  }
  if (fate === 'left' && effectOfCall(harness.hooks.afterEach, functionsOf(file)).judges) return;
  if (isRun(run) && (isCheckTool(name) || harness.checkName.test(name))) return 'unread check';
  return title && isOnlyCheck(run, trace, title) ? 'only check' : 'ignored';
}

function fateOf(run: Step, { steps, effects }: ResultTrace): 'read' | 'replaced' | 'left' {
  let next = run.index + 1;
  for (; next < steps.length; next++) {
    if (effects[next].reads) return 'read';
    if (effects[next].result && steps[next].runsWith(run) && steps[next].sharesShellWith(run)) {
      break;
    }
  }
  // The next round of a loop starts with this result, unless it has been replaced by then.
  const loop = run.region.outermostLoop();
  const inNextRound = loop && next >= loop.end ? effects.slice(loop.start, run.index + 1) : [];
  if (inNextRound.some(({ reads }) => reads)) return 'read';
  return next < steps.length ? 'replaced' : 'left';
}

/** `run` ends with 0 whatever its command does. */
function readerOfOwnStatus(run: Step, { steps }: ResultTrace): Step | undefined {
  const { link, region } = run;
  const next = steps.at(run.index + 1);
  if (link.isPipeline) return;
  if (next && readsStatus(next.command) && next.name !== 'echo' && next.runsWith(run)) return next;
  const isAsked = link.negated || region.kind === 'condition';
  const decides = isAsked && next?.link.operator !== '&&' && next?.region !== region;
  const hasFallback =
    next?.link.operator === '||' &&
    !ALWAYS_TRUE.includes(next.name) &&
    /^\s*\|\|/.test(link.source.text.slice(link.end, next.link.start));
  return isRun(run) && (decides || hasFallback) ? run : undefined;
}

const runPrints = perFile((file) => isInAnyFile(new RegExp(`${RUN.verboseSetting}=`), file));

/** Whether a function ends in a `run` that it leaves unread, and at most prints after it. */
const onlyCallsRun = perFileAnd((name: string, file): boolean => {
  const callee = findFunction(name, file);
  const { steps = [], effects = [] } = callee ? traceIn(file, callee) : {};
  const last = steps.findLast((step) => !file.harness.printers.includes(step.name));
  const mayFail = steps.some(
    (step) => /^(?:return|exit)$/.test(step.name) || effects[step.index].checks,
  );
  return !!last && !!effects[last.index].result?.isUnread && !last.isOptional && !mayFail;
});

function isStatusChecked({ index }: Step, { effects }: ResultTrace): boolean {
  for (let next = index + 1; next < effects.length && !effects[next].result; next++) {
    if (effects[next].judges === RUN.statusVariable) return true;
  }
  return effects[index].checks !== null;
}

/** The checks in the helpers that a test calls first are set-up, unless its last run only tidies up. */
function isOnlyCheck(run: Step, trace: ResultTrace, title: Word): boolean {
  const { hasOwnCheck, hasHelperCheck, lastProgram, lastRun } = outlineOf(trace, run.file);
  const isInternal = trace.effects[run.index].result?.isInternal;
  // Under `set -e`, a plain command after the run is a check too.
  if (hasOwnCheck || lastProgram > run.index || isInternal || run.isSkipped) return false;
  const isSubject = textOf(title)
    .toLowerCase()
    .includes(TIDYING_WORD.exec(run.text)?.[0] ?? '');
  return !hasHelperCheck || (run.index === lastRun && isSubject && !run.isIn('branch'));
}

const outlineOf = perFileAnd(({ steps, effects }: ResultTrace) => {
  const firstRun = effects.findIndex(({ result }) => result?.isUnread);
  const isOwnCheck = ({ checks, reads }: ResultEffect, at: number): boolean =>
    checks === 'itself' || (reads && at > firstRun && !isRun(steps[at]));
  const isPlainProgram = (step: Step): boolean =>
    !effects[step.index].result && !step.link.isPipeline && runsProgram(step);
  return {
    hasOwnCheck: effects.some(isOwnCheck),
    hasHelperCheck: effects.some(({ checks, reads }) => checks || reads),
    lastProgram: steps.findLastIndex(isPlainProgram),
    lastRun: effects.findLastIndex(({ result }) => result),
  };
});
