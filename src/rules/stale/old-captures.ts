// A capture that has had its checks is checked once more, after a command whose output was not captured.
import { roleOf } from '../../harness/command-table';
import { GREPS } from '../../harness/commands';
import { CHECK_NAME, TIDYING_WORD } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import { checksFile, filesCheckedBy, onlyReads } from '../../model/effects/files';
import { programOf, runsProgram, subcommandOf } from '../../model/effects/program';
import { variableIn } from '../../model/effects/variables';
import {
  fileHistory,
  lastWriteBefore,
  pathOf,
  type Touch,
  type Write,
} from '../../model/files/history';
import { baseName, mayBeSamePath } from '../../model/order/paths';
import { between, hasStepIn, type Range } from '../../model/order/ranges';
import { runningOrder, stepsNamed } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import { followOutput, redirectKind } from '../../model/redirects';
import { lineOf, perFile, type ScriptFile } from '../../model/script-file';
import { mayChange } from '../../model/unknown/files';
import { setsOf } from '../../model/variables/scopes';
import type { Word } from '../../parser/tree';
import { reportPair, type Report } from '../rule';
import {
  hooksByFile,
  isCapture,
  mayStillGrow,
  oncePerCommand,
  passesWithoutItsFile,
  takesErrors,
  type Slip,
} from './captures';
import { isExpectation, isOutputName } from './file-names';

/** In steps, from a check to the command that it may be about. */
const LONGEST_LOOK_BACK = 1000;
const NEGATIVE_CHECK = /^\S+ +! |^\w+(?:(?:be|file)_empty|_not_contains) /;

export const oldChecks = perFile((file): Slip[] => {
  const captures = fileHistory(file).writes.filter(hasStepBetweenMentions).filter(isCapture);
  return oncePerCommand(captures.flatMap(oldChecksOf));
});

/** Most checks of a capture stand in a row, with no room for a command. */
function hasStepBetweenMentions({ all, position }: Write): boolean {
  for (let at = position + 1; at < all.length && all[at].kind === 'mention'; at++) {
    if (at > position + 1 && all[at].step.index > all[at - 1].step.index + 1) return true;
  }
  return false;
}

function oldChecksOf(capture: Write): Slip[] {
  const found: Slip[] = [];
  const checksByText = new Map<string, Touch>();
  let previous: Step | undefined;
  for (let check = capture.next(); check?.kind === 'mention'; check = check.next()) {
    const { step } = check;
    if (!onlyReads(step)) break;
    const isCheck = checksFile(step);
    if (isCheck && step.isInTestBody) {
      // With its pipeline: `grep a out | wc -l` and `grep a out | sort` are different checks.
      const twin = checksByText.get(textOf(step.link));
      const repeated = twin && commandBeforeRepeat(capture, twin, check);
      const meant = repeated ?? (previous && commandBeforeNewCheck(capture, previous, check));
      if (meant) found.push({ check: step, report: reportOld(check, capture, meant, !!repeated) });
      checksByText.set(textOf(step.link), check);
    }
    // A file that has only been printed still waits for its check.
    if (previous || isCheck || outputsOf(step).length > 0) previous = step;
  }
  return found;
}

/** `command` is the one whose output seems meant to have been captured. */
function reportOld(
  { name, path, step }: Touch,
  capture: Write,
  command: Step,
  isRepeat: boolean,
): Report {
  const [written, meant] = [capture.word, command.span].map((span) => lineOf(span, step.file));
  const message = mayBeSamePath(path, capture.path)
    ? `this ${isRepeat ? 'repeats a check of' : 'checks'} '${name}', which still holds the output of line ${written}; capture that of line ${meant}`
    : `nothing has written '${name}' in this directory; capture the output of line ${meant}`;
  return reportPair(step.span, message, capture.word, `'${name}' was last written here`);
}

function commandBeforeRepeat(capture: Write, earlier: Touch, check: Touch): Step | undefined {
  const [first, second] = [earlier.step, check.step];
  const since = sinceInTest(first, second);
  const command = lastIn(since, second, runsProgram);
  if (!command || !first.runsWith(second)) return;
  if (earlier.path !== capture.path || check.path !== capture.path) return;
  if (isInput(capture) || isBeingFilled(capture, since)) return;
  const period = { ...between(first, second), scriptsFrom: capture.step.test?.start };
  const mayDiffer = (word: Word): boolean =>
    literalValue(word) === null
      ? mayChangeValue(word, period, second.file)
      : mayChange(pathOf(word, second), period, second.file);
  return [...filesCheckedBy(second), ...second.expanding].some(mayDiffer) ? undefined : command;
}

/** For a check against a new expectation, or one that is plainly about that command. */
function commandBeforeNewCheck(capture: Write, previous: Step, check: Touch): Step | undefined {
  const { step } = check;
  const since = sinceInTest(previous, step);
  const last = lastIn(since, step, printsOutput);
  if (!last || !last.runsWith(step) || isExpectation(capture.name)) return;
  const files = filesCheckedBy(step);
  const others = files.filter((word) => baseName(unquotedText(word)) !== capture.name);
  const isAnew = others.length > 0 || step.test !== previous.test;
  if (hasOwnCapture(last, capture, isAnew)) return;
  const program = lastIn(since, step, runsProgram) ?? last;
  const command = hasOwnCapture(program, capture, isAnew) ? last : program;
  if (checksFile(command) && command.name !== capture.step.name) return;
  if (others.length === 0 && isFurtherLook(step, command, capture, isAnew)) return;
  if (isInput(capture) || isBeingFilled(capture, since)) return;
  if (!files.some((word) => namesCapture(word, step, capture))) return;
  if (others.some((word) => isNewOutput(word, step))) return;
  if (mayChange(check.path, { ...since, scriptsFrom: capture.step.index + 1 }, step.file)) return;
  if (hasStepIn(hooksByFile(step.file).get(capture.name), { start: 0, end: step.index + 1 })) {
    return;
  }
  return command;
}

/** `frob list >out; grep a out; frob add b; grep c out` takes one more look at the old output. */
function isFurtherLook(check: Step, command: Step, capture: Write, isLaterTest: boolean): boolean {
  const { name, text } = command;
  if (checksFile(command) || name.startsWith('test_') || CHECK_NAME.test(name)) return true;
  const subcommand = subcommandOf(command);
  const isSameAgain = subcommand !== undefined && subcommand === subcommandOf(capture.step);
  const isNegative = NEGATIVE_CHECK.test(check.text) || passesWithoutItsFile(check);
  const isAboutCommand = isSameAgain || (isNegative && !TIDYING_WORD.test(text));
  return !isLaterTest && !(programOf(command) === programOf(capture.step) && isAboutCommand);
}

/** `frob b >other`; not one that only replaces the second output of the old capture's command. */
function hasOwnCapture(command: Step, capture: Write, isAnew: boolean): boolean {
  return isAnew && !takesErrors(capture)
    ? command.link.commands.some((each) => followOutput(each, 1) !== 1)
    : outputsOf(command).some((name) => !outputsOf(capture.step).includes(name));
}

/** In `frob b >new; cmp old new`, the old capture is the yardstick. */
function isNewOutput(word: Word, check: Step): boolean {
  const path = unquotedText(word);
  if (isExpectation(path)) return false;
  const write = lastWriteBefore(baseName(path), check);
  const isMadeUp = write && !isCapture(write) && write.step.command.redirects.length > 0;
  return !isMadeUp || mayChange(write.path, between(write.step, check), check.file);
}

/** As a file to look at, and not as a pattern or in another directory. */
function namesCapture(word: Word, check: Step, capture: Write): boolean {
  const value = literalValue(word);
  return (
    value === unquotedText(capture.word) || (value !== null && pathOf(word, check) === capture.path)
  );
}

/** `frob init >config; frob set a` makes a file for commands to change: it has no output's name, and no check at once. */
function isInput(capture: Write): boolean {
  const { step: next } = capture.from(capture.step.index + 1) ?? capture;
  return !isOutputName(capture.name) && !!lastIn(between(capture.step, next), next, runsProgram);
}

/** A job may add to the file, to judge by how it was started or by a wait for it. */
function isBeingFilled(capture: Write, range: Range): boolean {
  return mayStillGrow(capture) || hasStepIn(waits(capture.step.file), range);
}

const waits = stepsNamed((name) => /sleep|wait/.test(name));

function mayChangeValue(word: Word, range: Range, file: ScriptFile): boolean {
  const names = word.expansions.map((each) => variableIn(each, word));
  const maySet = (name: string | null): boolean =>
    name === null || hasStepIn(setsOf(name, file), range);
  return !!(word.flags & WordFlag.Opaque) || names.some(maySet);
}

function sinceInTest(earlier: Step, check: Step): Range {
  return { start: Math.max(earlier.index + 1, check.test?.start ?? 0), end: check.index };
}

/** Of the commands that stand in a body themselves. */
function lastIn(
  { start, end }: Range,
  { file }: Step,
  test: (step: Step) => boolean,
): Step | undefined {
  const steps = runningOrder(file).steps.slice(Math.max(start, end - LONGEST_LOOK_BACK), end);
  return steps.findLast((step) => test(step) && isOnItsOwn(step));
}

/** A filter's output is as easily left uncaptured as a program's. */
function printsOutput(step: Step): boolean {
  return roleOf(step.name) === 'filter' || GREPS.includes(step.name) || runsProgram(step);
}

/** Not in a function, a condition or a word, and not there to make an expectation. */
function isOnItsOwn(step: Step): boolean {
  const isNested =
    step.region.caller || step.region.isSubstitution || step.isIn('condition', 'redirected');
  return !isNested && !outputsOf(step).some(isExpectation);
}

/** The names of the files that a command's pipeline is redirected to. */
function outputsOf({ link }: Step): string[] {
  const redirects = link.simple?.redirects ?? link.commands.flatMap((each) => each.redirects);
  return redirects.filter(redirectKind).map(({ target }) => baseName(unquotedText(target)));
}
