import { BATS_WORDS } from '../../harness/bats';
import { COMPARISONS, GREPS } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import type { FunctionDefinition } from '../../parser/tree';
import type { ScriptFile } from '../script-file';
import { isCommandUnderTest } from './checks';
import {
  effectOfCall,
  runTrace,
  signatureOf,
  testsAndHelpers,
  type RunEffect,
  type RunTrace,
} from './run-effects';
import { runsWith, spanOf, type Step } from './step';
import { variableIn, variableSets, variablesSetBy } from './variables';

/** A check of the result of `run` that looks at none, or at one that has been checked so already. */
export interface StaleResult {
  readonly check: Step;
  readonly variable: string;
  /** Null if no run came before. */
  readonly run: Step | null;
  /** The plain command that was likely meant. */
  readonly command: Step | null;
}

export function staleResults(file: ScriptFile): StaleResult[] {
  return file.settings.harness.name === 'bats'
    ? testsAndHelpers(file).flatMap((each) => staleResultsIn(each, file))
    : [];
}

function staleResultsIn(test: FunctionDefinition, file: ScriptFile): StaleResult[] {
  const trace = runTrace(test, file);
  const { steps, effects } = trace;
  if (steps.at(0)?.name === BATS_WORDS.skip) return [];
  const found: StaleResult[] = [];
  let run: Step | null = null;
  let command: Step | null = null;
  let isReported = false;
  let checks = new Map<string, Step>();
  const assigned = new Set<string>();
  for (const step of steps) {
    const {
      judges: variable,
      runs,
      reads,
      sets,
      checksMade,
      checks: isCheck,
    } = effects[step.index];
    if (variable !== null) {
      const signature = signatureOf(step, test.body);
      const earlier = checks.get(signature);
      const isRepeated =
        earlier &&
        run &&
        command &&
        earlier.index < command.index &&
        isSameCheck(earlier, step, steps);
      // A helper may be given its result by its caller.
      const hasNoResult =
        test.title !== null &&
        !run &&
        !assigned.has(variable) &&
        !mayHaveResult(variable, step, trace, file);
      if ((isRepeated || hasNoResult) && !isReported) {
        found.push({ check: step, variable, run, command });
      }
      isReported ||= Boolean(isRepeated) || hasNoResult;
      checks.set(signature, step);
    }
    if (runs || sets.length > 0) {
      if (runs) run = step;
      for (const each of sets) assigned.add(each);
      checks = new Map(checksMade.map((signature) => [signature, step]));
      [command, isReported] = [null, false];
    } else if (!reads && !isCheck && isCommandUnderTest(step, file) && isBeside(step, run)) {
      [command, isReported] = [step, false];
    }
  }
  return found;
}

/** Whether a step is a command in its own right, in the shell of `other`: no condition, and no part of a word. */
function isBeside({ region }: Step, other: Step | null): boolean {
  const shell = region.closest('subshell');
  return !region.closest('condition') && (!shell || (other !== null && shell.contains(other)));
}

/** Whether nothing else that the check looks at can have changed. */
function isSameCheck(earlier: Step, later: Step, steps: readonly Step[]): boolean {
  if (!runsWith(earlier, later) || later.link.commands.length > 1 || !isBeside(later, earlier)) {
    return false;
  }
  if (
    GREPS.includes(later.name) ||
    COMPARISONS.includes(later.name) ||
    / -[a-mo-yLS] /.test(textOf(spanOf(later)))
  ) {
    return false;
  }
  const changed = steps
    .slice(earlier.index, later.index)
    .flatMap(({ command }) => variablesSetBy(command));
  return later.expanding.every((word) =>
    word.expansions.every(
      (expansion) => !expansion.code && !changed.includes(variableIn(expansion, word) ?? ''),
    ),
  );
}

/** From `setup`, from the top level, or from an earlier round of a loop. */
function mayHaveResult(
  variable: string,
  step: Step,
  { effects }: RunTrace,
  file: ScriptFile,
): boolean {
  const gives = ({ runs, sets }: RunEffect): boolean => runs || sets.includes(variable);
  const loop = step.region.outwards().findLast(({ kind }) => kind === 'loop');
  if (loop && effects.slice(loop.start, loop.end).some(gives)) return true;
  if (gives(effectOfCall(BATS_WORDS.setUp, file))) return true;
  return (
    variableSets(file)
      .get(variable)
      ?.some(({ region }) => !region.closest('subshell')) ?? false
  );
}
