// The reads that no step provides for, less those that something else may.
import { MESSAGES } from '../../harness/wording';
import { liftSpan, textOf } from '../../lexer/source';
import { redirectKind } from '../../model/effects/files';
import { runsProgram } from '../../model/effects/program';
import { isCheckTool } from '../../model/effects/result';
import { declaresLocals } from '../../model/effects/variables';
import { mentionersOf } from '../../model/files/history';
import { failsForCertain } from '../../model/jumps';
import { isIncluded } from '../../model/names/libraries';
import { lastStepIn, stepsIn } from '../../model/order/ranges';
import { runningOrder } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import type { ScriptFile } from '../../model/script-file';
import { mayHaveOption } from '../../model/status/shell-options';
import { goesByExitStatus } from '../../model/status/verdict';
import * as unknown from '../../model/unknown/variables';
import { readersOf, readsWithoutSet, type Read } from '../../model/variables/reads';
import { nearestSet, setsInScopesOf, setsOf } from '../../model/variables/scopes';
import { spanAt } from '../../parser/words';
import { asksWhetherSet, comesFromBuild, isInCapitals, isPlainScript, mayBeInput } from './inputs';
import { certainSlipOf, isSlipOf, nearestName, slipOf } from './slips';

type Cause =
  | { readonly cause: 'never set'; readonly meant: string | undefined }
  | { readonly cause: 'outer shell' | 'set later' | 'other shell'; readonly set: Step };

export type EmptyRead = Read & Cause;

/** The first for each variable in each test, and in all the functions that tests call. */
export function emptyReads(file: ScriptFile): EmptyRead[] {
  // Under `set -u` the shell reports them, and a plain script's fragment gets them from its runner.
  if (isPlainScript(file) && (mayHaveOption('nounset', file) || isIncluded(file))) return [];
  const reported = new Set<string>();
  const reads = readsWithoutSet(file).filter(({ name }) => !unknown.isProvided(name, file));
  return reads.flatMap((read): EmptyRead | [] => {
    const { test, caller } = read.step.region;
    const key = `${read.name} ${caller ? '' : test?.declaration?.command.start}`;
    const cause = !reported.has(key) && causeOf(read);
    if (cause) reported.add(key);
    return cause ? { ...read, ...cause } : [];
  });
}

function causeOf(read: Read): Cause | undefined {
  const { name, step } = read;
  const { file } = step;
  if (mayBeInput(name, file) || step.isSkipped || isExcusedInPlainScript(read)) return;
  const needsSwap = goesByExitStatus(file) && name.length < 7;
  const meant = setsOf(name, file).length === 0 && certainSlipOf(name, step, needsSwap);
  const cause: Cause | undefined = meant ? { cause: 'never set', meant } : likelyCauseOf(read);
  if (
    !cause ||
    unknown.isSetInOtherCode(name, file) ||
    (!meant && unknown.followsUnknownCode(lastRunOf(read))) ||
    unknown.isSetByCallee(name, file) ||
    unknown.followsComputedSet(name, step)
  ) {
    return;
  }
  return cause;
}

function isExcusedInPlainScript(read: Read): boolean {
  const { name, step } = read;
  const { file } = step;
  if (!isPlainScript(file)) return false;
  const isNeverSet = setsOf(name, file).length === 0;
  // A script without `set -e` gets many names from its runner, so there only a slip counts.
  return goesByExitStatus(file)
    ? !isNeverSet || isInNoCheck(read) || !slipOf(name, step) || isArgument(name, file)
    : isNeverSet && isInNoCheck(read) && !slipOf(name, step);
}

/** After `start_server info`, a function of the runner may have set `$info`. */
function isArgument(name: string, file: ScriptFile): boolean {
  const calls = mentionersOf(name, file).filter(runsProgram);
  return calls.some(({ invocation }) => invocation.words.some((word) => textOf(word) === name));
}

/** A function may be called again once a sourced file has set its input. */
function lastRunOf({ name, step }: Read): Step {
  return (step.region.caller && readersOf(name, step.file).at(-1)) || step;
}

/** For a name that is no certain slip, and so may be as it was meant. */
function likelyCauseOf(read: Read): Cause | undefined {
  const { name, step } = read;
  const { file } = step;
  const isEverSet = setsOf(name, file).length > 0;
  // A function may have optional inputs, which only some callers set.
  const mayBeOptional = step.region.caller !== null || isInComplaint(step);
  if (
    asksWhetherSet(step) ||
    (!isEverSet && isPlainScript(file) && comesFromBuild(name, file)) ||
    (mayBeOptional && (isEverSet || name.length < 4 || !nearestName(name, 1, step)))
  ) {
    return;
  }
  return isEverSet ? hiddenSet(read) : neverSet(read);
}

function neverSet({ name, step }: Read): Cause | undefined {
  const isCapitals = isInCapitals(name);
  // Short names are all within two edits of each other.
  const near = nearestName(name, isCapitals ? Math.min(2, Math.floor(name.length / 4)) : 2, step);
  const meant = near && isSlipOf(name, near) ? near : isCapitals ? undefined : slipOf(name, step);
  const isFromEnvironment = isCapitals && !(isPlainScript(step.file) ? meant : near);
  return isFromEnvironment ? undefined : { cause: 'never set', meant };
}

function hiddenSet({ name, step, outer, span }: Read): Cause | undefined {
  const sets = setsOf(name, step.file);
  const inBody = outer && lastStepIn(sets, outer);
  // A function that declares a test may have done so before.
  if (inBody) return outer.closest('call') ? undefined : { cause: 'outer shell', set: inBody };
  const later = setsInScopesOf(name, step).at(0);
  if (!later) {
    // Name the declaration, if one makes the nearest set local.
    const nearest = nearestSet(name, step) ?? sets[0];
    const start = nearest.region.closest('call')?.start ?? nearest.index;
    const inCall = stepsIn(sets, { start, end: nearest.index });
    return {
      cause: 'other shell',
      set: inCall.find(({ command }) => declaresLocals(command)) ?? nearest,
    };
  }
  // `list="$list one"` starts from nothing on purpose.
  const [{ start }, around] = [liftSpan(span), liftSpan(later.span)];
  const isAddedTo = around.start <= start && start < around.end;
  return isAddedTo || isInCapitals(name) ? undefined : { cause: 'set later', set: later };
}

/** In `frob || { echo "no $name"; exit 1; }` the test fails all the same. */
function isInComplaint({ region, file }: Step): boolean {
  const branch = region.closest('branch', 'test');
  const last = branch?.kind === 'branch' && runningOrder(file).steps[branch.end - 1];
  return !!last && last.region === branch && failsForCertain(last.link, file.settings);
}

/** `echo $name`, `error "cannot add $name"` and `rm -f $name` decide nothing. */
function isInNoCheck({ step, span }: Read): boolean {
  const isToFile = step.command.redirects.some((each) => redirectKind(each) === 'write');
  const word = spanAt(step.expanding, span.start);
  const isProse = !!word && /^"[^"]* [^"]*"$/.test(textOf(word)) && !isCheckTool(step.name);
  const isMessage = MESSAGES.includes(step.name) || (isProse && !/\beval\b/.test(step.text));
  return step.name === 'rm' || (isMessage && !isToFile && !step.isIn('subshell'));
}
