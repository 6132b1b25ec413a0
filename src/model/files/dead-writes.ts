// Writes that nothing can read.
import { textOf } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import { indexBy } from '../../support/multimap';
import { fileWordsOf } from '../effects/files';
import { isPlainTool } from '../effects/program';
import { storesWords, variablesSetBy } from '../effects/variables';
import { failsForCertain } from '../jumps';
import { isIncluded } from '../names/functions';
import { baseName, mayBeSamePath } from '../order/paths';
import { between, hasStepIn, stepsIn, type Range } from '../order/ranges';
import { stepsNamed } from '../order/running-order';
import { OPEN_END, type Region, type Step } from '../order/step';
import { perFile, perFileAnd } from '../script-file';
import { alsoRunsUnseen, functionsReading, mayRunIn } from '../summary/calls';
import { mayBeUsedUnseen, mayChangeDirectory, stepsStoring } from '../unknown/files';
import { readersOf } from '../variables/reads';
import { mentionersOf, type Touch, type Write } from './history';

export interface DeadWrite {
  readonly write: Write;
  /** Null if the script ends first. */
  readonly overwrite: Write | null;
}

/** Undefined if something may read what is written. */
export function asDeadWrite(write: Write): DeadWrite | undefined {
  const { step, path } = write;
  const { file } = step;
  const next = nextUse(write, step.index + 1);
  if (next?.kind === 'mention') return;
  const overwrite = next as Write | null;
  const end = overwrite ? overwrite.step.index + 1 : OPEN_END;
  const ranges = [{ start: step.index + 1, end }];
  const loops = step.region.outwards().filter((each) => each.kind === 'loop' && each.end < end);
  for (const { start } of loops) {
    const inNextRound = nextUse(write, start);
    if (inNextRound?.kind === 'mention') return;
    ranges.push({ start, end: (inNextRound?.step ?? step).index + 1 });
  }
  if (isNamedByCaller(write) || isNamedByCleanUp(write, end)) return;
  if (goesWithItsDirectory(write, ranges[0]) || outlivesUnseenCall(write, overwrite)) return;
  if (overwrite && mayNotReplace(write, overwrite)) return;
  if (ranges.some((range) => isNamedByVariable(write, range))) return;
  if (ranges.some((range) => mayBeUsedUnseen(path, range, file))) return;
  if (ranges.some((range) => mayChangeDirectory(range, file))) return;
  if (!overwrite && isIncluded(file)) return;
  return { write, overwrite };
}

/** From the step `from` on, the first mention of the file, or the write that is sure to replace it. */
function nextUse(write: Write, from: number): Touch | null {
  const covered = new Set<Region>();
  const otherWrites = new Map<string, Step>();
  for (let touch = write.from(from); touch; touch = touch.next()) {
    const { kind, path, step } = touch;
    if (kind === 'write') {
      if (path === write.path && coversEveryWay(step.region, write.step, covered)) return touch;
      otherWrites.set(path, step);
    } else if (kind === 'mention' && mayMean(touch, write.path)) {
      // It reads the newer file, if one has been written at its own path since.
      if (!otherWrites.get(path)?.runsWith(step)) return touch;
    }
  }
  return null;
}

/** A program may look elsewhere than it seems, as in `git -C sub commit -F message`. */
function mayMean({ step: { name, harness }, path }: Touch, written: string): boolean {
  return mayBeSamePath(path, written) || !(isPlainTool(name) || harness.fileChecks.has(name));
}

/** Adds a region to those `covered`, and tells whether no way on from `step` now gets round them all. */
function coversEveryWay(region: Region, step: Step, covered: Set<Region>): boolean {
  const optional = region.closest('branch', 'loop');
  if (!optional?.parent || optional.runsWith(step)) return true;
  covered.add(optional);
  const isExhausted = optional.alternatives?.every((each) => covered.has(each)) ?? false;
  return isExhausted && coversEveryWay(optional.parent, step, covered);
}

/** `>"$dir/expect"` may be another file each time, and a `return` may pass over the second write. */
function mayNotReplace({ step, word }: Write, { step: second }: Write): boolean {
  const skips = ({ region, link, file }: Step): boolean =>
    !failsForCertain(link, file.settings) &&
    region.closest('call', 'test')?.contains(second) !== false;
  const jumpsBetween = stepsIn(jumpSteps(step.file), between(step, second));
  return /\$\{?[a-z\d]/.test(textOf(word)) || jumpsBetween.some(skips);
}

const jumpSteps = stepsNamed((name) => ['return', 'continue', 'break'].includes(name));

/** The write is in a function with calls that were not followed, after which anything may read it. */
function outlivesUnseenCall({ step }: Write, overwrite: Write | null): boolean {
  const isReplacedInCall = overwrite && step.region.closest('call')?.contains(overwrite.step);
  return !isReplacedInCall && alsoRunsUnseen(step);
}

/** `mv sub other`, after a write of `sub/expect`. */
function goesWithItsDirectory({ path, step }: Write, range: Range): boolean {
  const directories = path.split('/').slice(0, -1);
  return directories.some((each) => hasStepIn(directoryUsers(step.file).get(each), range));
}

const treeTools = stepsNamed((name) => ['mv', 'cp', 'ln', 'diff', 'tar', 'rsync'].includes(name));

const directoryUsers = perFile((file) =>
  indexBy(treeTools(file), ({ command }) =>
    fileWordsOf(command).map((word) => baseName(unquotedText(word).replace(/\/\.?$/, ''))),
  ),
);

/** `check expect`, where the function writes the file and goes on to read `$1`. */
function isNamedByCaller(write: Write): boolean {
  return write.step.region.outwards().some(({ caller }) => {
    const touch = caller && write.from(caller.index);
    return touch?.kind === 'mention' && touch.step === caller;
  });
}

/** An earlier step has left code that names the file, to run when its test or the script ends. */
function isNamedByCleanUp({ name, step }: Write, end: number): boolean {
  const isDue = ({ name: command, test }: Step): boolean =>
    command === step.harness.atExit ? end === OPEN_END : !!test?.contains(step) && test.end < end;
  return cleanUpsNaming(name, step.file).some((each) => each.index <= step.index && isDue(each));
}

const cleanUpsNaming = perFileAnd((name: string, file): Step[] =>
  mentionersOf(name, file).filter((step) => file.harness.deferring.has(step.name)),
);

/** `file=expect` before the write, and `$file` after it. Any program may read the environment. */
function isNamedByVariable({ name, step: { file, index } }: Write, range: Range): boolean {
  const isRead = (variable: string): boolean =>
    /^[A-Z]/.test(variable) ||
    hasStepIn(readersOf(variable, file), range) ||
    readersOf(variable, file).some(({ command }) => storesWords(command)) ||
    mayRunIn(range, functionsReading(variable, file), file);
  return stepsIn(stepsStoring(name, file), { start: 0, end: index + 1 }).some((store) => {
    const variables = variablesSetBy(store.command);
    return variables.length === 0 || store.name === 'export' || variables.some(isRead);
  });
}
