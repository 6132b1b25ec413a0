import { BUILD_VARIABLE } from '../../harness/commands';
import { liftSpan, textOf, type Span } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import type { Test } from '../../parser/test-calls';
import type { Word } from '../../parser/tree';
import { isAssignment } from '../../parser/words';
import { isArithmetic } from '../conditionals';
import { failsForCertain } from '../jumps';
import { isIncluded } from '../names/libraries';
import { setsNounset } from '../status/shell-options';
import { perFileAnd, type ScriptFile } from '../script-file';
import { reachOfUnseenFiles } from '../order/doubt';
import { runningOrder } from '../order/running-order';
import type { Region } from '../order/step';
import { spanOf, type Step } from '../order/step';
import { lastStepIn, stepsIn } from '../order/stretches';
import { followsSetOfSuchName, followsUnknownCode, isHandedOver } from './computed-sets';
import { isProvided, isTakenAsInput, mayBeSetOffStage } from './indirect-sets';
import { isSlipOf, nearestName, plainSlipOf } from './near-names';
import {
  asksWhetherSet,
  bareNamesIn,
  declaresLocals,
  requiredVariableIn,
  variableReaders,
  variableSets,
} from './sets-and-reads';
import { isSetFor, latestBefore, setsInShellsOf } from './visibility';

interface Read {
  readonly name: string;
  /** With its `$` and braces, if it has them. */
  readonly expansion: Span;
  readonly step: Step;
  /** The test in whose body, still a word, the outer shell expands it. */
  readonly outer: Region | null;
}

export type Emptiness =
  | { readonly cause: 'never set'; readonly meant: string | undefined }
  | { readonly cause: 'outer shell' | 'set later' | 'other shell'; readonly set: Step };

export type UnsetRead = Read & Emptiness;

/** The first expansion, in each test, of each variable that nothing can have set by then. */
export function unsetReads(file: ScriptFile): UnsetRead[] {
  // Under `set -u` the shell reports them, and a plain script's fragment gets them from its runner.
  if (isRunByBuild(file) && (isIncluded(file) || setsNounset(file))) return [];
  /** By test, or for all the functions that tests call. */
  const reported = new Map<Test | null, Set<string>>();
  return doubtfulReads(file).flatMap((read): UnsetRead | [] => {
    const { name, step } = read;
    const place = step.region.caller ? null : step.region.test;
    const names = reported.get(place) ?? new Set();
    const emptiness = !names.has(name) && emptinessOf(read, file);
    if (!emptiness) return [];
    reported.set(place, names.add(name));
    return { ...read, ...emptiness };
  });
}

/** Those that no step plainly provides for. */
function doubtfulReads(file: ScriptFile): Read[] {
  const { steps, tests } = runningOrder(file);
  const reads: Read[] = [];
  const consider = (name: string, expansion: Span, step: Step, outer: Region | null): void => {
    if (!isSetFor(name, step, file)) reads.push({ name, expansion, step, outer });
  };
  const look = (word: Word, step: Step, outer: Region | null): void => {
    const { source, expansions } = word;
    for (let index = 0; index < expansions.length; index++) {
      const { start, end, type } = expansions[index];
      const name = requiredVariableIn(expansions[index], word);
      if (name !== null) consider(name, { source, start, end }, step, outer);
      if (type !== 'arithmetic') continue;
      for (const bare of bareNamesIn({ source, start, end }, expansions)) {
        consider(textOf(bare), bare, step, outer);
      }
    }
  };
  tests.forEach((region) => {
    const { test, start, end } = region;
    if (test?.bodyWord && start < end) look(test.bodyWord, steps[start], region);
  });
  steps.forEach((step) => {
    const { expanding, region, command, source } = step;
    if (!region.test) return;
    for (let index = 0; index < expanding.length; index++) look(expanding[index], step, null);
    if (command.type !== 'expression' || !isArithmetic(command, { source, statements: NONE })) {
      return;
    }
    for (const word of command.words) {
      for (const bare of bareNamesIn(word, word.expansions)) {
        consider(textOf(bare), bare, step, null);
      }
    }
  });
  return reads;
}

function emptinessOf(read: Read, file: ScriptFile): Emptiness | null {
  const { name, step } = read;
  if (isProvided(name, file) || mayComeFromElsewhere(name, file)) return null;
  const sets = variableSets(file).get(name);
  const slip = sets ? undefined : plainSlipOf(name, step, file);
  const emptiness = slip ? { cause: 'never set' as const, meant: slip } : suspicionOf(read, file);
  if (!emptiness || isHandedOver(name, file)) return null;
  return followsSetOfSuchName(name, step, file) ? null : emptiness;
}

/** For a name that is no plain slip of the pen, and so may be as it was meant. */
function suspicionOf(read: Read, file: ScriptFile): Emptiness | null {
  const { name, step } = read;
  if (asksWhetherSet(step)) return null;
  const sets = variableSets(file).get(name);
  if (!sets && isRunByBuild(file) && comesFromBuild(name, file)) return null;
  // A function may have optional inputs, which only some callers set.
  const needsSlip = step.region.caller !== null || isInFailingBranch(step, file);
  if (needsSlip && (sets || name.length < 4 || !nearestName(name, 1, step, file))) return null;
  const emptiness = sets ? suspectHidden(read, sets, file) : suspectUnknown(read, file);
  if (!emptiness) return null;
  return reachOfUnseenFiles(file).contains(step) || followsUnknownCode(step, file)
    ? null
    : emptiness;
}

const mayComeFromElsewhere = perFileAnd((name: string, file: ScriptFile): boolean => {
  if (isRunByBuild(file) && isTakenAsInput(name, file)) return true;
  if (!isCapitalized(name)) return mayBeSetOffStage(name, file);
  // In such a script `CURL` is no slip of `URL`, nor `HOME_DIR` of `_HOME_DIR`.
  if (isRunByBuild(file) && (name.length < 6 || variableSets(file).has(`_${name}`))) return true;
  // A name such as `FROB_HOME` may come from the environment, and one test override it.
  const isOwn = ({ command }: Step): boolean =>
    declaresLocals(command) || (isAssignment(command) && !name.includes('_'));
  const sets = variableSets(file).get(name) ?? NONE;
  return !sets.every(isOwn) || isTakenAsInput(name, file) || mayBeSetOffStage(name, file);
});

/** A script that is its own test has no set-up that would show what it takes from outside. */
function isRunByBuild({ settings }: ScriptFile): boolean {
  return settings.harness.testForm === 'inline';
}

/** To judge by its name, by a build file, or by the script asking whether it is set. */
const comesFromBuild = perFileAnd(
  (name: string, file: ScriptFile): boolean =>
    BUILD_VARIABLE.test(name) ||
    (variableReaders(file).get(name) ?? NONE).some(asksWhetherSet) ||
    file.isSetByBuild(name),
);

function isCapitalized(name: string): boolean {
  return /^_*[A-Z][A-Z\d_]*$/.test(name);
}

function suspectHidden(read: Read, sets: readonly Step[], file: ScriptFile): Emptiness | null {
  const { name, step, outer, expansion } = read;
  const inBody = outer && lastStepIn(sets, { after: outer.start - 1, upTo: outer.end - 1 });
  // A function that declares a test may have done so before.
  if (inBody) return outer.closest('call') ? null : { cause: 'outer shell', set: inBody };
  const later = setsInShellsOf(step, name, file).at(0);
  if (!later) return { cause: 'other shell', set: hiddenSetFor(sets, step) };
  // `list="$list one"` starts from nothing on purpose.
  const { start } = liftSpan(expansion);
  const around = liftSpan(spanOf(later));
  const isAddedTo = around.start <= start && start < around.end;
  return isAddedTo || isCapitalized(name) ? null : { cause: 'set later', set: later };
}

/** The latest, or the declaration that makes that one local. */
function hiddenSetFor(sets: readonly Step[], read: Step): Step {
  const latest = latestBefore(sets, read);
  const call = latest.region.closest('call');
  const inCall = call ? stepsIn(sets, { after: call.start - 1, upTo: latest.index }) : NONE;
  return inCall.find(({ command }) => declaresLocals(command)) ?? latest;
}

function suspectUnknown({ name, step }: Read, file: ScriptFile): Emptiness | null {
  const mayBeInput = isCapitalized(name);
  // Short names are all within two edits of each other.
  const reach = Math.min(2, mayBeInput ? Math.floor(name.length / 4) : 2);
  const near = nearestName(name, reach, step, file);
  const meant = near && isSlipOf(name, near) ? near : undefined;
  return mayBeInput && !(isRunByBuild(file) ? meant : near) ? null : { cause: 'never set', meant };
}

/** There a name is only part of the complaint. */
function isInFailingBranch({ region }: Step, file: ScriptFile): boolean {
  const branch = region.closest('branch', 'test');
  const last = branch?.kind === 'branch' && runningOrder(file).steps[branch.end - 1];
  return !!last && last.region === branch && failsForCertain(last.link, file.settings);
}
