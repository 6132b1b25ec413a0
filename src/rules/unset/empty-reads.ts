// The reads that no step provides for, less those that something else may.
import { isPlain } from '../../harness/harness';
import { MESSAGES } from '../../harness/wording';
import { liftSpan, textOf } from '../../lexer/source';
import { runsProgram } from '../../model/effects/program';
import { declaresLocals } from '../../model/effects/variables';
import { mentionersOf } from '../../model/files/history';
import { failsForCertain } from '../../model/jumps';
import { isIncluded } from '../../model/names/functions';
import { lastStepIn, stepsIn } from '../../model/order/ranges';
import { runningOrder } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import { redirectKind } from '../../model/redirects';
import type { ScriptFile } from '../../model/script-file';
import { isCheckTool } from '../../model/status/checks';
import { mayHaveOption } from '../../model/status/options';
import { goesByExitStatus } from '../../model/status/verdict';
import {
  followsComputedSet,
  followsUnknownCode,
  isProvided,
  isSetInOtherCode,
  namesGivenToSetters,
} from '../../model/unknown/variables';
import { readersOf, readsWithoutSet, type Read } from '../../model/variables/reads';
import { nearestSet, setsInScopesOf, setsOf } from '../../model/variables/scopes';
import { spanAt } from '../../parser/words';
import { asksWhetherSet, comesFromBuild, isInCapitals, mayBeInput } from './inputs';
import { certainSlipOf, isSlipOf, nearestName, slipOf } from './slips';

export type Emptiness =
  | { readonly cause: 'never set'; readonly meant: string | undefined }
  | { readonly cause: 'outer shell' | 'set later' | 'other shell'; readonly set: Step };

/** The first for each variable in each test, and in all the functions that tests call. */
export function emptyReads(file: ScriptFile): (Read & Emptiness)[] {
  // Under `set -u` the shell reports them, and a plain script's fragment gets them from its runner.
  if (isPlain(file.harness) && (mayHaveOption('nounset', file) || isIncluded(file))) return [];
  const reported = new Set<string>();
  const reads = readsWithoutSet(file).filter(({ name }) => !isProvided(name, file));
  return reads.flatMap((read) => {
    const { test, caller } = read.step.region;
    const key = `${read.name} ${caller ? '' : test?.declaration?.command.start}`;
    const cause = !reported.has(key) && emptinessOf(read, file);
    if (cause) reported.add(key);
    return cause ? { ...read, ...cause } : [];
  });
}

function emptinessOf(read: Read, file: ScriptFile): Emptiness | undefined {
  const { name, step } = read;
  if (mayBeInput(name, file) || step.isSkipped) return;
  if (isPlain(file.harness) && isExcusedInPlainScript(read, file)) return;
  const needsSwap = goesByExitStatus(file) && name.length < 7;
  const meant = setsOf(name, file).length === 0 && certainSlipOf(name, step, needsSwap);
  const cause = meant ? { cause: 'never set' as const, meant } : likelyCauseOf(read, file);
  if (!cause || isSetInOtherCode(name, file)) return;
  // A function may be called again once a sourced file has set its input.
  const lastRun = (step.region.caller && readersOf(name, file).at(-1)) || step;
  if (!meant && followsUnknownCode(lastRun)) return;
  if (namesGivenToSetters(file).has(name) || followsComputedSet(name, step)) return;
  return cause;
}

function isExcusedInPlainScript(read: Read, file: ScriptFile): boolean {
  const { name, step } = read;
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

/** For a name that is no certain slip, and so may be as it was meant. */
function likelyCauseOf(read: Read, file: ScriptFile): Emptiness | undefined {
  const { name, step } = read;
  const isEverSet = setsOf(name, file).length > 0;
  if (asksWhetherSet(step)) return;
  if (!isEverSet && isPlain(file.harness) && comesFromBuild(name, file)) return;
  // A function may have optional inputs, which only some callers set.
  const mayBeOptional = step.region.caller !== null || isInComplaint(step);
  if (mayBeOptional && (isEverSet || name.length < 4 || !nearestName(name, 1, step))) return;
  return isEverSet ? hiddenSet(read) : neverSet(read);
}

function neverSet({ name, step }: Read): Emptiness | undefined {
  const isCapitals = isInCapitals(name);
  // Short names are all within two edits of each other.
  const near = nearestName(name, isCapitals ? Math.min(2, Math.floor(name.length / 4)) : 2, step);
  const meant = near && isSlipOf(name, near) ? near : isCapitals ? undefined : slipOf(name, step);
  const isFromEnvironment = isCapitals && !(isPlain(step.harness) ? meant : near);
  return isFromEnvironment ? undefined : { cause: 'never set', meant };
}

function hiddenSet({ name, step, outer, span }: Read): Emptiness | undefined {
  const sets = setsOf(name, step.file);
  const inBody = outer && lastStepIn(sets, outer);
  // A function that declares a test may have done so before.
  if (inBody) return outer.closest('call') ? undefined : { cause: 'outer shell', set: inBody };
  const later = setsInScopesOf(name, step).at(0);
  if (!later) {
    // Name the declaration, if one makes the nearest set local.
    const nearest = nearestSet(name, step) ?? sets[0];
    const inCall = {
      start: nearest.region.closest('call')?.start ?? nearest.index,
      end: nearest.index,
    };
    const declaration = stepsIn(sets, inCall).find(({ command }) => declaresLocals(command));
    return { cause: 'other shell', set: declaration ?? nearest };
  }
  // `list="$list one"` starts from nothing on purpose.
  const isAddedTo = spanAt([liftSpan(later.span)], liftSpan(span).start);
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
