// What a whole function does with the result of `run`, as its caller sees it.
import { PLAIN_TOOLS } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import { isAssignment } from '../../parser/words';
import { tidyingWordOf } from '../order/calls';
import type { Step } from '../order/step';
import { declaresLocals, textReadsVariable, variablesSetBy } from '../variables/sets-and-reads';
import { isNegativeCheck, resultReadBy, signatureOf } from './result-reads';
import { handsOnArguments, type Result } from './run-calls';
import { changed, NO_EFFECT, type RunEffect, type RunTrace } from './run-effect';

export function summarize(trace: RunTrace): RunEffect {
  const { steps, effects } = trace;
  const locals = steps
    .filter(({ command }) => declaresLocals(command))
    .flatMap(({ command }) => variablesSetBy(command));
  const firstRun = effects.findIndex(({ result }, index) => result && !isOptional(steps[index]));
  const before = firstRun < 0 ? effects : effects.slice(0, firstRun + 1);
  const result = resultLeftBy(trace);
  const sets = new Set(effects.flatMap((effect) => effect.sets));
  return changed(NO_EFFECT, {
    ...judgementOf(trace),
    reads: before.some(({ reads }) => reads),
    result,
    sets: [...sets].filter((variable) => !locals.includes(variable)),
    checks: effects.some(({ checks, reads }) => checks || (reads && result)) ? 'maybe' : null,
  });
}

function isOptional({ region }: Step): boolean {
  return region.closest('branch', 'loop') !== null;
}

/** The check that a function is sure to make of its caller's result. */
function judgementOf(trace: RunTrace): Pick<RunEffect, 'judges' | 'isNegative'> {
  const { steps, effects } = trace;
  for (const step of steps) {
    const { judges, isNegative, reads, result, sets } = effects[step.index];
    const copy = reads && judges === null && checkOfCopy(step, trace);
    if (step.name === 'return') break;
    if (judges === null && !copy && !result && sets.length === 0) continue;
    if (isOptional(step)) break;
    return copy || { judges, isNegative };
  }
  return { judges: null, isNegative: false };
}

/** As in `local text=$output; [[ $text != *one* ]]`, where nothing else may fill the copy. */
function checkOfCopy(
  step: Step,
  { steps, effects }: RunTrace,
): Pick<RunEffect, 'judges' | 'isNegative'> | undefined {
  const read = resultReadBy(step);
  if (!read?.isRequired || !(isAssignment(step.command) || declaresLocals(step.command))) return;
  const copies = variablesSetBy(step.command);
  for (const later of steps.slice(step.index + 1)) {
    const setsCopy = variablesSetBy(later.command).some((each) => copies.includes(each));
    if (setsCopy || later.name === 'return') return;
    const readsCopy = later.expanding.some((word) =>
      copies.some((each) => textReadsVariable(textOf(word), each)),
    );
    if (readsCopy && effects[later.index].checks === 'itself' && !isOptional(later)) {
      return { judges: read.name, isNegative: isNegativeCheck(later) };
    }
  }
}

function resultLeftBy({ steps, effects }: RunTrace): Result | null {
  const isShared = ({ region }: Step): boolean => !region.closest('subshell', 'background');
  const runs = steps.filter((step) => effects[step.index].result && isShared(step));
  const run = runs.at(-1);
  const result = run && effects[run.index].result;
  if (!run || !result) return null;
  const after = steps.slice(run.index + 1);
  const checks = after.filter(({ index }) => effects[index].judges !== null).map(signatureOf);
  const isHandedOn =
    result.isHandedOn && run.command.type === 'simple' && handsOnArguments(run.command);
  const worksPlainly = steps.some(
    ({ name, index }) => name !== '' && !PLAIN_TOOLS.has(name) && !effects[index].result,
  );
  return {
    isUnread: result.isUnread && !after.some(({ index }) => effects[index].reads),
    checksMade: [...new Set([...result.checksMade, ...checks])],
    program: result.program,
    isHandedOn,
    mayHaveStderr: runs.some(({ index }) => effects[index].result?.mayHaveStderr),
    isAside:
      result.isAside || (!isHandedOn && (worksPlainly || isOptional(run) || !!tidyingWordOf(run))),
  };
}
