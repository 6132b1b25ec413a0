import { COMPARISONS, GREPS } from '../../../harness/commands';
import { textOf } from '../../../lexer/source';
import type { FunctionDefinition, List } from '../../../parser/tree';
import type { ScriptFile } from '../../script-file';
import { isCommandUnderTest } from '../order/calls';
import { runsWith, spanOf, type Step } from '../order/step';
import { variableIn, variableSets, variablesSetBy } from '../variables/sets-and-reads';
import {
  effectOfCall,
  runTrace,
  signatureOf,
  testsAndHelpers,
  type RunEffect,
  type RunTrace,
} from './effects';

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
  return testsAndHelpers(file).flatMap((each) => staleResultsIn(each, file));
}

function staleResultsIn(test: FunctionDefinition, file: ScriptFile): StaleResult[] {
  const trace = runTrace(test, file);
  const { steps, effects } = trace;
  if (steps.at(0)?.name === file.settings.harness.skip) return [];
  const found: StaleResult[] = [];
  let run: Step | null = null;
  /** The last step to give the result a value, and the last plain command since. */
  let source: Step | null = null;
  let command: Step | null = null;
  let isReported = false;
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    const { judges: variable, runs, reads, sets, checks } = effects[index];
    if (variable !== null && !isReported) {
      // A helper may be given its result by its caller.
      isReported = run
        ? !!source && !!command && repeatsCheck(step, source, command, trace, test.body)
        : test.title !== null && !mayHaveResult(variable, step, trace, file);
      if (isReported) found.push({ check: step, variable, run, command });
    }
    if (runs) run = step;
    if (runs || sets.length > 0) {
      source = step;
      command = null;
      isReported = false;
    } else if (!reads && !checks && isCommandUnderTest(step, file) && isBeside(step, run)) {
      command = step;
      isReported = false;
    }
  }
  return found;
}

/** Whether a check was made already, between the source of the result and a plain command. */
function repeatsCheck(
  check: Step,
  source: Step,
  command: Step,
  { steps, effects }: RunTrace,
  body: List,
): boolean {
  const signature = signatureOf(check, body);
  const isSame = (step: Step): boolean =>
    effects[step.index].judges !== null && signatureOf(step, body) === signature;
  const earlier =
    steps.slice(source.index + 1, command.index).findLast(isSame) ??
    (effects[source.index].checksMade.includes(signature) ? source : null);
  return earlier !== null && isSameCheck(earlier, check, steps);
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

/** From an assignment, from `setup`, from the top level, or from an earlier round of a loop. */
function mayHaveResult(
  variable: string,
  step: Step,
  { effects }: RunTrace,
  file: ScriptFile,
): boolean {
  const gives = ({ runs, sets }: RunEffect): boolean => runs || sets.includes(variable);
  const loop = step.region.outwards().findLast(({ kind }) => kind === 'loop');
  if (effects.slice(0, loop?.end ?? step.index).some(gives)) return true;
  if (gives(effectOfCall(file.settings.harness.hooks.beforeEach, file))) return true;
  return (
    variableSets(file)
      .get(variable)
      ?.some(({ region }) => !region.closest('subshell')) ?? false
  );
}
