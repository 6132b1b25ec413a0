// Checks of a file that does not hold what their test has just run.
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { isIncluded } from '../names/libraries';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { baseName, joinPath } from '../order/paths';
import { runningOrder } from '../order/running-order';
import type { Region, Step } from '../order/step';
import { between, hasStepIn } from '../order/stretches';
import { isCapture, isIdleFilter, isInTestBody, mayStillBeWritten, takesErrors } from './captures';
import { changersOf, hooksWriting, mayBeWritten, mayChange, stepsNaming } from './changes';
import { fileOperands, isCheck, passesWithoutItsFile, STEPS_TO_A_CHECK } from './checks';
import {
  fileHistory,
  firstTouchFrom,
  lastWriteBefore,
  touchAfter,
  touchesOf,
  type Write,
} from './history';
import { areSimilar, isCaptureName, isExpectation, isMisspelt, isOutputName } from './names';
import { fateOf } from './unread-writes';

export interface WrongFile {
  readonly check: Step;
  readonly operand: Word;
}

/** A check of some other file than the one that its test has just captured. */
export interface MisdirectedCheck extends WrongFile {
  readonly capture: Write;
  /** Of the file that is checked, if the same test made it. */
  readonly earlier: Write | null;
}

export const misdirectedChecks = perFile((file: ScriptFile): MisdirectedCheck[] => {
  const slips = fileHistory(file)
    .writes.filter(isLeftAlone)
    .flatMap((capture) => findMisdirectedCheck(capture, file) ?? []);
  return [...new Map(slips.map((slip) => [slip.check.command, slip])).values()];
});

/** The checks that pass because their file, named like a capture, is not there. */
export function checksOfNothing(file: ScriptFile): WrongFile[] {
  const { harness } = file.settings;
  const checks = runningOrder(file).steps.filter(
    (step) => passesWithoutItsFile(step, harness) && isInTestBody(step) && isCheck(step, file),
  );
  const misdirected = new Set(misdirectedChecks(file).map(({ check }) => check.command));
  const found = checks.flatMap((check): WrongFile | [] => {
    const operand = fileOperands(check, harness).find((word) => isNeverWritten(word, check, file));
    return operand && !misdirected.has(check.command) ? { check, operand } : [];
  });
  return [...new Map(found.map((each) => [each.check.command, each])).values()];
}

function isNeverWritten(operand: Word, check: Step, file: ScriptFile): boolean {
  const name = literalValue(operand) ?? '';
  if (!(isCaptureName(name) || followsIdleFilter(name, check, file))) return false;
  if (lastWriteBefore(name, check, file)) return false;
  const upTo = check.region.outermostLoop()?.end ?? check.index;
  const soFar = { after: -1, upTo };
  const stem = name.replace(/\.[^.]*$/, '');
  // A check that needs the file shows that something writes it, unless a later test does that itself.
  const testEnd = check.region.closest('test')?.end ?? 0;
  const proofUpTo = touchesOf(name, file).length === 0 ? Infinity : Math.max(upTo, testEnd - 1);
  return (
    !hasStepIn(stepsNeeding(name, file), { after: -1, upTo: proofUpTo }) &&
    // A command that is given `name` may write `name.out`.
    (stem === name || !hasStepIn(stepsNaming(stem, file), soFar)) &&
    hooksWriting(name, file).length === 0 &&
    !mayBeWritten(check.directory + name, soFar, file) &&
    !isIncluded(file)
  );
}

const stepsNeeding = perFileAnd((name: string, file: ScriptFile): Step[] =>
  stepsNaming(name, file).filter((step) => !passesWithoutItsFile(step, file.settings.harness)),
);

function followsIdleFilter(name: string, check: Step, file: ScriptFile): boolean {
  const before = runningOrder(file).steps.at(check.index - 1);
  return (
    /^[\w.-]+$/.test(name) && before?.region.test === check.region.test && isIdleFilter(before)
  );
}

/** Whether a test writes a file, and nothing names it again but to replace it. */
function isLeftAlone(write: Write): boolean {
  const next = touchAfter(write);
  return (!next || next.kind === 'write') && write.kind === 'write' && isInTestBody(write.step);
}

function findMisdirectedCheck(capture: Write, file: ScriptFile): MisdirectedCheck | undefined {
  const { step } = capture;
  const test = step.region.closest('test');
  if (!test || !isCapture(capture, file) || isExpectation(capture.name)) return;
  const end = Math.min(
    test.end,
    step.index + STEPS_TO_A_CHECK,
    touchAfter(capture)?.step.index ?? Infinity,
  );
  for (const check of runningOrder(file).steps.slice(step.index + 1, end)) {
    if (!isCheck(check, file) || !isInTestBody(check)) continue;
    for (const operand of fileOperands(check, file.settings.harness)) {
      const name = baseName(literalValue(operand) ?? '');
      if (name === capture.name || !areSimilar(name, capture.name)) continue;
      const write = lastWriteBefore(name, check, file);
      const earlier = write && test.contains(write.step) ? write : null;
      const isOld = earlier
        ? isReplacedBy(earlier, capture, check, file)
        : isLeftFromBefore(operand, check, capture, test, file);
      if (isOld) return fateOf(capture, file) ? { check, operand, capture, earlier } : undefined;
    }
  }
}

/** Whether a test's first capture has had its checks, and the second is of the same kind. */
function isReplacedBy(first: Write, second: Write, check: Step, file: ScriptFile): boolean {
  return (
    isSpent(first, second.step.index, file) &&
    takesErrors(first) === takesErrors(second) &&
    !mayChange(first.path, between(second.step, check), file)
  );
}

/** Whether the test has done nothing that could have given the file new content. */
function isLeftFromBefore(
  operand: Word,
  check: Step,
  capture: Write,
  test: Region,
  file: ScriptFile,
): boolean {
  const path = unquotedText(operand);
  const name = baseName(path);
  const inTest = { after: test.start - 1, upTo: check.index - 1 };
  if (mayChange(joinPath(check.directory, path), inTest, file)) return false;
  // The program under test may well write a file in a directory of its own.
  if (touchesOf(name, file).length === 0) {
    const mayBeSlip = isOutputName(name) || passesWithoutItsFile(check, file.settings.harness);
    return mayBeSlip && path === name && changersOf(name, file).length === 0;
  }
  const write = lastWriteBefore(name, check, file);
  if (!write || isSpent(write, test.start, file)) return true;
  return (
    isMisspelt(capture.name, name) && isCapture(write, file) && !mayStillBeWritten(write, file)
  );
}

/** A capture that has not been looked at yet is meant for later. */
function isSpent(capture: Write, before: number, file: ScriptFile): boolean {
  const next = capture.touches.at(firstTouchFrom(capture.touches, capture.step.index + 1));
  return (
    next?.kind === 'mention' &&
    next.step.index < before &&
    isCapture(capture, file) &&
    !mayStillBeWritten(capture, file)
  );
}
