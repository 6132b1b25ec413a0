// Checks of some other file than the one that their test has just captured.
import { literalValue, unquotedText } from '../../lexer/unquote';
import { filesCheckedBy } from '../../model/effects/files';
import { asDeadWrite } from '../../model/files/dead-writes';
import {
  fileHistory,
  lastWriteBefore,
  pathOf,
  writesOf,
  type Write,
} from '../../model/files/history';
import { baseName } from '../../model/order/paths';
import { between } from '../../model/order/ranges';
import type { Step } from '../../model/order/step';
import { lineOf, perFile } from '../../model/script-file';
import { mayChange, stepsChanging } from '../../model/unknown/files';
import type { Word } from '../../parser/tree';
import { reportPair, suggesting, type Report } from '../rule';
import {
  checksAfter,
  isCapture,
  mayStillGrow,
  oncePerCommand,
  passesWithoutItsFile,
  takesErrors,
  type Slip,
} from './captures';
import { isExpectation, isMisspelt, isOutputName } from './file-names';

export const misdirectedChecks = perFile((file): Slip[] => {
  const isUnmentioned = (write: Write): boolean =>
    write.kind === 'write' &&
    (write.next()?.kind ?? 'write') === 'write' &&
    write.step.isInTestBody;
  const captures = fileHistory(file).writes.filter(isUnmentioned).filter(isCapture);
  return oncePerCommand(
    captures.flatMap((each) => (!isExpectation(each.name) && checkMeantFor(each)) || []),
  );
});

/** The next check of an older file whose name is easily written for that of the capture. */
function checkMeantFor(capture: Write): Slip | undefined {
  const checks = checksAfter(capture.step, capture.next()?.step.index);
  for (const check of checks.filter(({ isInTestBody }) => isInTestBody)) {
    for (const operand of filesCheckedBy(check)) {
      const name = baseName(literalValue(operand) ?? '');
      if (!areSimilar(name, capture.name)) continue;
      const write = lastWriteBefore(name, check);
      const earlier = write?.step.test === check.test ? write : null;
      const isOld = earlier
        ? isReplaced(earlier, capture, check)
        : isLeftFromBefore(operand, capture, check);
      if (isOld) {
        return (
          asDeadWrite(capture) && { check, report: reportSlip(check, operand, capture, earlier) }
        );
      }
    }
  }
}

/** `earlier` is the write of the file that is checked, if the same test made it. */
function reportSlip(
  { span, file }: Step,
  operand: Word,
  { word }: Write,
  earlier: Write | null,
): Report {
  const [name, meant] = [operand, word].map(unquotedText);
  const fault = earlier
    ? `'${name}' still holds the output of line ${lineOf(earlier.word, file)}, and nothing reads the '${meant}' of line`
    : `this test does not write '${name}', and nothing reads the '${meant}' that it captures on line`;
  const message = `${fault} ${lineOf(word, file)}; did you mean '${meant}'?`;
  const report = reportPair(span, message, word, `'${meant}' is captured here, and never read`);
  return suggesting(meant, operand, report);
}

/** As `out` and `err`, or `a.log` and `b.log`. */
function areSimilar(name: string, capture: string): boolean {
  const isAlike = (isOutputName(name) && isOutputName(capture)) || isMisspelt(name, capture);
  return isAlike && name !== capture && !isExpectation(name);
}

/** Whether a test's first capture has had its checks, and the second is of the same kind. */
function isReplaced(first: Write, second: Write, check: Step): boolean {
  const isDone =
    wasReadBefore(second.step.index, first) && takesErrors(first) === takesErrors(second);
  return isDone && !mayChange(first.path, between(second.step, check), check.file);
}

/** Whether the test has done nothing that could have given the file new content. */
function isLeftFromBefore(operand: Word, capture: Write, check: Step): boolean {
  const { file, index, test } = check;
  const start = test?.start ?? 0;
  const path = unquotedText(operand);
  const name = baseName(path);
  if (mayChange(pathOf(operand, check), { start, end: index }, file)) return false;
  // The program under test may well write a file of its own, or in a directory of its own.
  if (writesOf(name, file).length === 0) {
    const mayBeSlip = isOutputName(name) || passesWithoutItsFile(check);
    return mayBeSlip && path === name && stepsChanging(name, file).length === 0;
  }
  const write = lastWriteBefore(name, check);
  if (!write || wasReadBefore(start, write)) return true;
  return isMisspelt(capture.name, name) && isCapture(write) && !mayStillGrow(write);
}

/** A capture that has not been looked at yet is meant for later. */
function wasReadBefore(index: number, write: Write): boolean {
  const next = write.from(write.step.index + 1);
  return (
    next?.kind === 'mention' && next.step.index < index && isCapture(write) && !mayStillGrow(write)
  );
}
