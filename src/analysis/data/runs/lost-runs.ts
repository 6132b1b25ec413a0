import { ALWAYS_TRUE } from '../../../harness/commands';
import { RUN } from '../../../harness/run';
import type { Source } from '../../../lexer/source';
import type { FunctionDefinition, List } from '../../../parser/tree';
import { readsStatus } from '../../flow/status-reads';
import { perFile, type ScriptFile } from '../../script-file';
import { isCommandUnderTest } from '../order/calls';
import { runsWith, sharesShellWith, type Step } from '../order/step';
import {
  CHECK_NAMES,
  effectOfCall,
  isRun,
  runTrace,
  testsAndHelpers,
  type RunTrace,
} from './effects';

export type RunLoss =
  /** It runs a check, whose verdict nobody asks for. */
  | 'unread check'
  /** Nothing else in its test is a check. */
  | 'only check'
  | 'ignored'
  | 'pipeline'
  | 'substitution'
  /** The status of `run` itself is taken for that of its command. */
  | 'own status';

export interface LostRun {
  /** The run, or for its own status the step that reads it. */
  readonly step: Step;
  readonly source: Source;
  readonly loss: RunLoss;
}

export const lostRuns = perFile((file: ScriptFile): LostRun[] =>
  testsAndHelpers(file).flatMap((each) => lostRunsIn(each, file)),
);

function lostRunsIn(definition: FunctionDefinition, file: ScriptFile): LostRun[] {
  const trace = runTrace(definition, file);
  const { source } = definition.body;
  const runs = trace.steps.filter(({ index }) => trace.effects[index].runs);
  return runs.flatMap((step): LostRun | [] => {
    const reader = readerOfOwnStatus(step, trace, definition.body);
    if (reader) return { step: reader, source, loss: 'own status' };
    const loss = lossOf(step, trace, definition, file);
    return loss ? { step, source, loss } : [];
  });
}

function lossOf(
  step: Step,
  trace: RunTrace,
  { title, body }: FunctionDefinition,
  file: ScriptFile,
): RunLoss | undefined {
  const { leavesResult } = trace.effects[step.index];
  if (step.link.commands.length > 1) {
    // A wrapper may be there for what it prints.
    return leavesResult && (isRun(step) || step.link.commands[0] !== step.command)
      ? 'pipeline'
      : undefined;
  }
  if (!leavesResult) return;
  const fate = fateOfRun(step, trace);
  if (fate === 'read' || (fate === 'left' && !title && !step.region.closest('subshell'))) return;
  if (
    /(?:\$\(|`)\s*$/.test(
      body.source.text.slice(Math.max(0, step.command.start - 8), step.command.start),
    )
  ) {
    return isRun(step) ? 'substitution' : undefined;
  }
  if (fate === 'left' && effectOfCall(file.settings.harness.hooks.afterEach, file).judges) return;
  if (runsCheck(step, file)) return 'unread check';
  return title && hasNoOtherCheck(step, trace, file) ? 'only check' : 'ignored';
}

function fateOfRun(run: Step, { steps, effects }: RunTrace): 'read' | 'replaced' | 'left' {
  const loop = run.region.outwards().findLast(({ kind }) => kind === 'loop');
  let next = run.index + 1;
  for (; next < steps.length; next++) {
    if (effects[next].reads) return 'read';
    if (effects[next].runs && runsWith(steps[next], run) && sharesShellWith(steps[next], run)) {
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
function readerOfOwnStatus(
  run: Step,
  { steps, effects }: RunTrace,
  { source }: List,
): Step | undefined {
  if (!effects[run.index].leavesResult || run.link.commands.length > 1) return;
  const next = steps.at(run.index + 1);
  if (next && readsStatus(next.command) && next.name !== 'echo' && runsWith(next, run)) return next;
  if (!isRun(run)) return;
  const isAsked = run.link.negated || run.region.kind === 'condition';
  const hasFallback =
    next?.link.operator === '||' &&
    !ALWAYS_TRUE.includes(next.name) &&
    /^\s*\|\|/.test(source.text.slice(run.link.end, next.link.start));
  return (isAsked && next?.link.operator !== '&&' && next?.region !== run.region) || hasFallback
    ? run
    : undefined;
}

function runsCheck({ command, name }: Step, { settings: { harness } }: ScriptFile): boolean {
  if (command.type !== 'simple' || command.name !== RUN.name) return false;
  return CHECK_NAMES.has(name) || harness.checkName.test(name);
}

/** Under `set -e`, a plain command after the run is a check too. */
function hasNoOtherCheck(run: Step, { steps, effects }: RunTrace, file: ScriptFile): boolean {
  if (
    effects.some(({ checks, reads }) => checks || reads) ||
    steps[0].name === file.settings.harness.skip
  ) {
    return false;
  }
  return !steps
    .slice(run.index + 1)
    .some((step) => !effects[step.index].runs && isCommandUnderTest(step, file));
}
