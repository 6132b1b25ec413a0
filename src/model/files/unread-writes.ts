import { ALWAYS_TRUE, TAKES_DIRECTORIES } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { addTo } from '../../support/multimap';
import { patternOf } from '../commands/patterns';
import { failsForCertain } from '../jumps';
import { isIncluded } from '../names/libraries';
import type { ScriptFile } from '../script-file';
import { perFile } from '../script-file';
import { runsElsewhereToo } from '../order/calls';
import { stepsNamed } from '../order/named-steps';
import { baseName } from '../order/paths';
import { runningOrder } from '../order/running-order';
import { runsWith, type Region, type Step } from '../order/step';
import { between, hasStepIn, stepsIn, type Stretch } from '../order/stretches';
import { fileOperands, isCheck, STEPS_TO_A_CHECK } from './checks';
import {
  fileHistory,
  firstTouchFrom,
  lastWriteBefore,
  mayMean,
  operandsOf,
  touchAfter,
  type Touch,
  type Write,
} from './history';
import {
  deferrersOf,
  keepersOf,
  mayBeTouchedIndirectly,
  mayLeaveDirectory,
  mayUseKeptWords,
} from './indirect-touches';
import { isExpectation } from './names';

export interface UnreadWrite {
  readonly write: Write;
  /** Null if the script ends first. */
  readonly overwrite: Write | null;
}

/** Signs of the program Expect, whose scripts end in `.exp`. */
const USES_EXPECT = /^\s*spawn |\b(?:dejagnu|runtest)\b/im;

/** The expectations that nothing names before they are overwritten or the script ends. */
export function unreadExpectations(file: ScriptFile): UnreadWrite[] {
  const { touches, writes } = fileHistory(file);
  const isForExpect = (name: string): boolean =>
    name.endsWith('.exp') && USES_EXPECT.test(file.lines.text);
  const names = new Set(
    [...touches.keys()].filter((name) => isExpectation(name) && !isForExpect(name)),
  );
  const expectations = writes.filter(({ name }) => names.has(name));
  const suspects = expectations.filter((write) => !isReadAtOnce(write));
  if (suspects.length === 0) return [];
  const unread = new Map<Word, UnreadWrite>();
  // A write in a function is unread only if it is so after every call.
  const read = new Set(expectations.filter(isReadAtOnce).map(({ word }) => word));
  for (const write of suspects) {
    const fate = startsContent(write) && !read.has(write.word) && fateOf(write, file);
    if (fate) unread.set(write.word, unread.get(write.word) ?? fate);
    else read.add(write.word);
  }
  return [...unread.values()].filter(({ write }) => !read.has(write.word));
}

function isReadAtOnce(write: Write): boolean {
  const next = touchAfter(write);
  return next?.kind === 'mention' && next.path === write.path;
}

/** What becomes of a write that nothing reads; null if something may. */
export function fateOf(write: Write, file: ScriptFile): UnreadWrite | null {
  const { step, name, word } = write;
  if (name.includes('$') || name.includes('`')) return fateOfComputed(write, file);
  const overwrite = firstUse(write, step.index + 1, file);
  if (overwrite?.kind === 'mention') return null;
  if (!overwrite && isIncluded(file)) return null;
  const isSettledInCall = overwrite && step.region.closest('call')?.contains(overwrite.step);
  if (!isSettledInCall && runsElsewhereToo(step, file)) return null;
  const upTo = overwrite?.step.index ?? Infinity;
  const stretches: Stretch[] = [{ after: step.index, upTo }];
  for (const region of step.region.outwards()) {
    if (region.kind !== 'loop' || region.end > upTo) continue;
    const nextRound = firstUse(write, region.start, file);
    if (nextRound?.kind === 'mention') return null;
    stretches.push({ after: region.start - 1, upTo: nextRound?.step.index ?? step.index });
  }
  if (isKeptFor(write, stretches, file)) return null;
  if (goesWithItsDirectory(write, upTo, file)) return null;
  if (
    overwrite &&
    (mayBeSkipped(step, overwrite.step, file) || /\$\{?[a-z\d]/.test(textOf(word)))
  ) {
    return null;
  }
  return stretches.some(
    (each) => mayBeTouchedIndirectly(write.path, each, file) || mayLeaveDirectory(each, file),
  )
    ? null
    : { write, overwrite };
}

/** From the step `from` on, the first mention of the file, or the write that is sure to replace it. */
function firstUse(write: Write, from: number, file: ScriptFile): Touch | null {
  const { harness } = file.settings;
  const { path, touches } = write;
  const covered = new Set<Region>();
  const otherWrites = new Map<string, Step>();
  for (let index = firstTouchFrom(touches, from); index < touches.length; index++) {
    const touch = touches[index];
    const touched = touch.path;
    if (touch.kind === 'write') {
      if (touched === path && coversEveryWay(touch.step.region, write.step, covered)) return touch;
      otherWrites.set(touched, touch.step);
    } else if (touch.kind === 'mention' && mayMean(touch, path, harness)) {
      // Wherever that file is, it has been written since.
      const newer = otherWrites.get(touched);
      if (!newer || !runsWith(newer, touch.step)) return touch;
    }
  }
  return null;
}

/** Adds a region to those `covered`, and tells whether no way on from `step` now gets round them all. */
function coversEveryWay(region: Region, step: Step, covered: Set<Region>): boolean {
  const optional = region.closest('branch', 'loop');
  if (!optional?.parent || optional.comesWith(step)) return true;
  covered.add(optional);
  const isExhausted = optional.alternatives?.every((each) => covered.has(each)) ?? false;
  return isExhausted && coversEveryWay(optional.parent, step, covered);
}

/** Whether a directory that holds the file is moved, copied or compared as a whole. */
function goesWithItsDirectory(write: Write, upTo: number, file: ScriptFile): boolean {
  const directories = write.path.split('/').slice(0, -1);
  if (directories.length === 0) return false;
  const stretch = { after: write.step.index, upTo: upTo - 1 };
  return directories.some((each) => hasStepIn(directoryTakers(file).get(each) ?? NONE, stretch));
}

const directoryTakers = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const takers = new Map<string, Step[]>();
  for (const step of stepsNamed((name) => TAKES_DIRECTORIES.includes(name), file)) {
    for (const word of operandsOf(step.command)) {
      addTo(takers, baseName(unquotedText(word).replace(/\/\.?$/, '')), step);
    }
  }
  return takers;
});

/** `expect.$kind` is unread only if its literal part stands nowhere else. */
function fateOfComputed(write: Write, file: ScriptFile): UnreadWrite | null {
  const pattern = baseName(patternOf(write.word));
  const { text } = file.lines;
  const stem = pattern
    .split('*')
    .find(isExpectation)
    ?.replace(/^\W+|\W+$/g, '');
  if (!stem || text.indexOf(stem) !== text.lastIndexOf(stem) || isIncluded(file)) return null;
  const stretch = { after: write.step.index, upTo: Infinity };
  return mayBeTouchedIndirectly(`$/${pattern}`, stretch, file) ? null : { write, overwrite: null };
}

/** Emptying a file prepares nothing, and appending to what was prepared goes on with it. */
function startsContent(write: Write): boolean {
  if (empties(write)) return false;
  const previous = touchAfter(write, -1);
  return write.kind === 'write' || !previous || previous.kind === 'mention' || empties(previous);
}

function empties({ step: { command, name } }: Touch): boolean {
  if (command.type !== 'simple') return false;
  return (
    command.nameStart < 0 ||
    ALWAYS_TRUE.includes(name) ||
    /^(?:printf (?:""|'')|(?:cat|cp) \/dev\/null) /.test(textOf(command))
  );
}

/** Whether an earlier mention hands the name on to later: to a variable, a function or a clean-up. */
function isKeptFor(
  { name, step: writer, touches }: Write,
  stretches: readonly Stretch[],
  file: ScriptFile,
): boolean {
  const [{ upTo }] = stretches;
  const isGivenName = ({ caller }: Region): boolean => {
    const touch = caller && touches.at(firstTouchFrom(touches, caller.index));
    return touch?.kind === 'mention' && touch.step === caller;
  };
  const isUsed = (step: Step): boolean =>
    step.index <= writer.index && stretches.some((each) => mayUseKeptWords(step, each, file));
  const comesDue = (step: Step): boolean => {
    if (step.index > writer.index) return false;
    if (step.name === file.settings.harness.atExit) return upTo === Infinity;
    const test = step.region.closest('test');
    return !!test && test.contains(writer) && test.end <= upTo;
  };
  return (
    writer.region.outwards().some(isGivenName) ||
    keepersOf(name, file).some(isUsed) ||
    deferrersOf(name, file).some(comesDue)
  );
}

/** Whether a jump between two steps may pass over the second, with the test still passing. */
function mayBeSkipped(first: Step, second: Step, file: ScriptFile): boolean {
  return stepsIn(quietJumps(file), between(first, second)).some(
    ({ region }) => region.closest('call', 'test')?.contains(second) ?? true,
  );
}

const quietJumps = perFile((file: ScriptFile): Step[] =>
  stepsNamed((name) => ['return', 'continue', 'break'].includes(name), file).filter(
    ({ link }) => !failsForCertain(link, file.settings),
  ),
);

/** The expectation that the same test goes on to compare, though it did not write it. */
export function likelyExpectation({ step }: Touch, file: ScriptFile): Word | undefined {
  const test = step.region.closest('test');
  if (!test) return;
  const { steps } = runningOrder(file);
  for (const check of steps.slice(
    step.index + 1,
    Math.min(test.end, step.index + STEPS_TO_A_CHECK),
  )) {
    const word = expectationChecked(check, file);
    const write = word && lastWriteBefore(baseName(unquotedText(word)), check, file);
    if (word && !(write && test.contains(write.step))) return word;
  }
}

export function expectationChecked(step: Step, file: ScriptFile): Word | undefined {
  if (!isCheck(step, file)) return;
  return fileOperands(step, file.settings.harness).find((word) =>
    isExpectation(literalValue(word) ?? ''),
  );
}
