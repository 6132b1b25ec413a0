// Checks of a file that does not hold what their test has just run.
import { literalValue, unquotedText } from '../../lexer/unquote';
import { checksFile, filesCheckedBy } from '../../model/effects/files';
import { subcommandOf } from '../../model/effects/program';
import { asDeadWrite } from '../../model/files/dead-writes';
import {
  fileHistory,
  lastWriteBefore,
  mentionersOf,
  pathOf,
  writesOf,
  type Write,
} from '../../model/files/history';
import { isIncluded } from '../../model/names/libraries';
import { baseName } from '../../model/order/paths';
import { between, hasStepIn } from '../../model/order/ranges';
import { runningOrder } from '../../model/order/running-order';
import { OPEN_END, type Step } from '../../model/order/step';
import { redirectsOutput } from '../../model/redirects';
import { perFile, perFileAnd, type ScriptFile } from '../../model/script-file';
import { mayBeWritten, mayChange, stepsChanging } from '../../model/unknown/files';
import type { Word } from '../../parser/tree';
import {
  hooksByFile,
  isCapture,
  mayStillGrow,
  passesWithoutItsFile,
  STEPS_TO_A_CHECK,
  takesErrors,
} from './captures';
import { isExpectation, isMisspelt, isOutputName } from './file-names';

/** `err`, `out2` or `list.out`: a name that only a redirection would give. */
const CAPTURE_NAME = /^(?:[\w.-]+\.)?(?:actual|(?:std)?(?:out|err)|output)\d*$/;
/** The filters that nobody runs just to look at a file. */
const RESHAPERS = ['sed', 'sort', 'uniq', 'cut', 'tr', 'jq'];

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
  const isUnmentioned = (write: Write): boolean =>
    write.kind === 'write' &&
    (write.next()?.kind ?? 'write') === 'write' &&
    write.step.isInTestBody;
  const captures = fileHistory(file).writes.filter(isUnmentioned).filter(isCapture);
  const slips = captures.flatMap((each) =>
    isExpectation(each.name) ? [] : (checkMeantFor(each) ?? []),
  );
  return oncePerCommand(slips.filter(({ capture }) => asDeadWrite(capture)));
});

/** The checks that pass because their file, named like a capture, is not there. */
export function checksOfNothing(file: ScriptFile): WrongFile[] {
  const checks = runningOrder(file).steps.filter(passesWithoutItsFile);
  const found = checks.flatMap((check): WrongFile | [] => {
    const operands = check.isInTestBody && checksFile(check) ? filesCheckedBy(check) : [];
    const operand = operands.find((word) => isNeverWritten(literalValue(word) ?? '', check));
    return operand ? { check, operand } : [];
  });
  return oncePerCommand(found);
}

function oncePerCommand<Found extends WrongFile>(found: Found[]): Found[] {
  return [...new Map(found.map((each) => [each.check.command, each])).values()];
}

function isNeverWritten(name: string, check: Step): boolean {
  const { file, directory } = check;
  if (
    lastWriteBefore(name, check) ||
    !(CAPTURE_NAME.test(name) || followsIdleFilter(name, check))
  ) {
    return false;
  }
  const soFar = { start: 0, end: check.region.outermostLoop()?.end ?? check.index + 1 };
  if (
    isShownToExist(name, check, soFar.end) ||
    hasStepIn(stepsGivenStem(name, file), soFar) ||
    hooksByFile(file).has(name) ||
    mayBeWritten(directory + name, soFar, file) ||
    isIncluded(file)
  ) {
    return false;
  }
  return true;
}

/** Another command needs the file, so something writes it. A later test may do that for itself. */
function isShownToExist(name: string, { file, test }: Step, soFar: number): boolean {
  const end = writesOf(name, file).length === 0 ? OPEN_END : Math.max(soFar, test?.end ?? 0);
  return hasStepIn(stepsNeeding(name, file), { start: 0, end });
}

const stepsNeeding = perFileAnd((name: string, file: ScriptFile): Step[] =>
  mentionersOf(name, file).filter((step) => !passesWithoutItsFile(step)),
);

/** `frob build doc` may write `doc.out`. `frob list` names no file, unless the script has written `list`. */
const stepsGivenStem = perFileAnd((name: string, file: ScriptFile): Step[] => {
  const stem = name.replace(/\.[^.]*$/, '');
  const isFile = (step: Step): boolean =>
    subcommandOf(step) !== stem || !!lastWriteBefore(stem, step);
  return stem === name ? [] : mentionersOf(stem, file).filter(isFile);
});

/** `sed s/a/b/ list && ! grep a filtered` lets the text go that it has just reshaped. */
function followsIdleFilter(name: string, { index, test, file }: Step): boolean {
  const before = runningOrder(file).steps[Math.max(0, index - 1)];
  const { command, link } = before;
  const endsPipeline = before.test === test && command === link.commands.at(-1);
  const isIdle = RESHAPERS.includes(before.name) && endsPipeline && !redirectsOutput(command);
  const acts = (): boolean =>
    before.invocation.has('asks') || before.invocation.wordsFor('output', 'edited').length > 0;
  return isIdle && /^[\w.-]+$/.test(name) && !acts();
}

/** The next check of an older file whose name is easily written for that of the capture. */
function checkMeantFor(capture: Write): MisdirectedCheck | undefined {
  const { index, test, file } = capture.step;
  const end = Math.min(
    test?.end ?? 0,
    index + STEPS_TO_A_CHECK,
    capture.next()?.step.index ?? OPEN_END,
  );
  const steps = runningOrder(file).steps.slice(index + 1, end);
  for (const check of steps.filter((step) => step.isInTestBody && checksFile(step))) {
    for (const operand of filesCheckedBy(check)) {
      const name = baseName(literalValue(operand) ?? '');
      if (!areSimilar(name, capture.name)) continue;
      const write = lastWriteBefore(name, check);
      const earlier = write?.step.test === test ? write : null;
      const slip = { check, operand, capture, earlier };
      if (earlier ? isReplaced(earlier, slip) : isLeftFromBefore(slip)) return slip;
    }
  }
}

/** As `out` and `err`, or `a.log` and `b.log`. */
function areSimilar(name: string, capture: string): boolean {
  const isAlike = (isOutputName(name) && isOutputName(capture)) || isMisspelt(name, capture);
  return isAlike && name !== capture && !isExpectation(name);
}

/** Whether a test's first capture has had its checks, and the second is of the same kind. */
function isReplaced(first: Write, { capture, check }: MisdirectedCheck): boolean {
  return (
    wasReadBefore(capture.step.index, first) &&
    takesErrors(first) === takesErrors(capture) &&
    !mayChange(first.path, between(capture.step, check), check.file)
  );
}

/** Whether the test has done nothing that could have given the file new content. */
function isLeftFromBefore({ operand, check, capture }: MisdirectedCheck): boolean {
  const { file } = check;
  const start = check.test?.start ?? 0;
  const path = unquotedText(operand);
  const name = baseName(path);
  if (mayChange(pathOf(operand, check), { start, end: check.index }, file)) {
    return false;
  }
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
  const next = write.all.at(write.positionFrom(write.step.index + 1));
  return (
    next?.kind === 'mention' && next.step.index < index && isCapture(write) && !mayStillGrow(write)
  );
}
