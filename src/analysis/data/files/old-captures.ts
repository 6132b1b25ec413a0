import { textOf } from '../../../lexer/source';
import { WordFlag } from '../../../lexer/tokens';
import { literalValue, unquotedText } from '../../../lexer/unquote';
import type { Word } from '../../../parser/tree';
import { innermostName } from '../../names/invoked-names';
import { perFile, type ScriptFile } from '../../script-file';
import { isCommandUnderTest } from '../order/calls';
import { baseName } from '../order/paths';
import { runningOrder } from '../order/running-order';
import { runsWith, type Region, type Step } from '../order/step';
import { variableIn, variableSets } from '../variables/sets-and-reads';
import { fileOperands, isCheck, isCheckName, onlyReads } from './checks';
import {
  fileHistory,
  firstTouchFrom,
  mentionsAfter,
  operandsOf,
  touchAfter,
  touchesOf,
  type Touch,
  type Write,
} from './history';
import { keepersOf, mayBeTouchedIndirectly, type Stretch } from './indirect-touches';
import { areSimilar, isExpectation, isOutputName, namesInWord } from './names';
import { fateOf } from './unread-writes';

/** A check that is made again, after a command whose output was not captured. */
export interface RepeatedCheck {
  readonly check: Touch;
  readonly capture: Write;
  readonly command: Step;
}

/** A check of some other file than the one that its test has just captured. */
export interface MisdirectedCheck {
  readonly check: Step;
  readonly operand: Word;
  readonly capture: Write;
}

export const repeatedChecks = perFile((file: ScriptFile): RepeatedCheck[] => {
  const repeats = fileHistory(file)
    .writes.filter(isMentionedTwice)
    .filter((write) => hasTwinChecks(write, file))
    .flatMap((write) => repeatedChecksOf(write, file));
  return [...new Map(repeats.map((each) => [each.check.step.command, each])).values()];
});

export const misdirectedChecks = perFile((file: ScriptFile): MisdirectedCheck[] => {
  const slips = fileHistory(file)
    .writes.filter(isLeftAlone)
    .flatMap((capture) => findMisdirectedCheck(capture, file) ?? []);
  const found = new Map(slips.map((slip) => [slip.check.command, slip]));
  // The same slip may look like both.
  for (const { check } of repeatedChecks(file)) found.delete(check.step.command);
  return [...found.values()];
});

function isMentionedTwice(write: Write): boolean {
  return touchAfter(write)?.kind === 'mention' && touchAfter(write, 2)?.kind === 'mention';
}

function hasTwinChecks(write: Write, { settings }: ScriptFile): boolean {
  const checks = mentionsAfter(write).filter(({ step }) =>
    isCheckName(step.name, settings.harness),
  );
  return (
    checks.length > 1 && new Set(checks.map(({ step }) => checkText(step))).size < checks.length
  );
}

function repeatedChecksOf(capture: Write, file: ScriptFile): RepeatedCheck[] {
  const found: RepeatedCheck[] = [];
  const checks = new Map<string, Touch>();
  for (const check of mentionsAfter(capture)) {
    const { step } = check;
    if (!onlyReads(step, file)) break;
    if (!isCheck(step, file) || step.region.caller) continue;
    const earlier = checks.get(checkText(step));
    const command = earlier && commandBetween(capture, earlier, check, file);
    if (command) found.push({ check, capture, command });
    checks.set(checkText(step), check);
  }
  return found;
}

/** Whether a test writes a file, and nothing names it again but to replace it. */
function isLeftAlone(write: Write): boolean {
  const next = touchAfter(write);
  return (!next || next.kind === 'write') && write.kind === 'write' && isInTestBody(write.step);
}

/** The command that seems meant to have filled the capture anew. */
function commandBetween(
  capture: Write,
  earlier: Touch,
  check: Touch,
  file: ScriptFile,
): Step | undefined {
  const { harness } = file.settings;
  const [first, second] = [earlier.step, check.step];
  const path = capture.path;
  if (
    first === second ||
    !second.region.test ||
    !runsWith(first, second) ||
    !isCapture(capture, file)
  ) {
    return;
  }
  if (path !== earlier.path || path !== check.path) return;
  const start = Math.max(first.index + 1, second.region.closest('test')?.start ?? 0);
  const between = runningOrder(file).steps.slice(start, second.index);
  const command = between.findLast((step) => isCommandUnderTest(step, file));
  if (
    !command ||
    between.some(waits) ||
    !holdsOutput(capture, file) ||
    mayStillBeWritten(capture, file)
  ) {
    return;
  }
  const stretch = {
    after: first.index,
    upTo: second.index - 1,
    keptSince: capture.step.region.closest('test')?.start,
  };
  const isUnchanged = (word: Word): boolean =>
    literalValue(word) !== null
      ? !mayChange(baseName(unquotedText(word)), stretch, file)
      : keepsValue(word, stretch, file);
  return fileOperands(second, harness).every(isUnchanged) && second.expanding.every(isUnchanged)
    ? command
    : undefined;
}

function findMisdirectedCheck(capture: Write, file: ScriptFile): MisdirectedCheck | undefined {
  const { harness } = file.settings;
  const test = capture.step.region.closest('test');
  if (!test || !isCapture(capture, file) || isExpectation(capture.name)) return;
  const end = Math.min(test.end, touchAfter(capture)?.step.index ?? Infinity);
  for (const check of runningOrder(file).steps.slice(capture.step.index + 1, end)) {
    if (!isCheck(check, file) || !isInTestBody(check)) continue;
    const operand = fileOperands(check, harness).find((word) => {
      const name = baseName(literalValue(word) ?? '');
      return (
        name !== capture.name &&
        areSimilar(name, capture.name) &&
        isLeftFromBefore(word, check, test, file)
      );
    });
    if (operand) return fateOf(capture, file) ? { check, operand, capture } : undefined;
  }
}

/** Whether the test has done nothing that could have given the file new content. */
function isLeftFromBefore(operand: Word, check: Step, test: Region, file: ScriptFile): boolean {
  const path = unquotedText(operand);
  const name = baseName(path);
  const touches = touchesOf(name, file);
  if (mayChange(name, { after: test.start - 1, upTo: check.index - 1 }, file)) return false;
  if (touches.length > 0) {
    const write = lastWriteBefore(check, touches);
    return (
      !write ||
      (isCapture(write, file) &&
        !mayStillBeWritten(write, file) &&
        wasChecked(write, touches, test))
    );
  }
  // The program under test may well write a file in a directory of its own.
  return (
    path === name &&
    runningOrder(file).steps.every((step) => !mentions(step, name) || onlyReads(step, file))
  );
}

function lastWriteBefore({ index }: Step, touches: readonly Touch[]): Write | undefined {
  for (let at = firstTouchFrom(touches, index) - 1; at >= 0; at--) {
    const touch = touches[at];
    if (touch.kind !== 'mention') return touch;
  }
}

/** A capture that its own test leaves alone is meant for later ones. */
function wasChecked(write: Write, touches: readonly Touch[], before: Region): boolean {
  return touches
    .slice(firstTouchFrom(touches, write.step.index + 1), firstTouchFrom(touches, before.start))
    .some(({ kind }) => kind === 'mention');
}

function mayChange(name: string, stretch: Stretch, file: ScriptFile): boolean {
  const steps = runningOrder(file).steps.slice(stretch.after + 1, stretch.upTo + 1);
  const writes = (step: Step): boolean =>
    step.command.redirects.some(({ target }) => baseName(unquotedText(target)) === name);
  return (
    keepersOf(name, file).length > 0 ||
    steps.some((step) => writes(step) || (mentions(step, name) && !onlyReads(step, file))) ||
    mayBeTouchedIndirectly(name, stretch, file)
  );
}

function keepsValue(word: Word, { after, upTo }: Stretch, file: ScriptFile): boolean {
  if (word.flags & WordFlag.Opaque) return false;
  return word.expansions.every((expansion) => {
    const name = variableIn(expansion, word);
    const sets = name === null ? null : (variableSets(file).get(name) ?? []);
    return sets?.every(({ index }) => index <= after || index > upTo) ?? false;
  });
}

/** A file that holds what some command under test printed, as opposed to text that the test made up. */
function isCapture({ step, word, name }: Write, file: ScriptFile): boolean {
  const { command, link } = step;
  if (!command.redirects.some(({ target }) => target === word) || /[$`]/.test(name)) return false;
  const first = link.simple ?? link.commands[0];
  const { harness } = file.settings;
  return first.type !== 'simple'
    ? isOutputName(name)
    : first.nameStart >= 0 && !harness.generators.has(innermostName(first, harness));
}

/** As opposed to input, such as a file that commands go on to change: it is named so, or checked at once. */
function holdsOutput(capture: Write, file: ScriptFile): boolean {
  if (isOutputName(capture.name)) return true;
  const { touches } = capture;
  const next = touches.at(firstTouchFrom(touches, capture.step.index + 1));
  const between = runningOrder(file).steps.slice(capture.step.index + 1, next?.step.index);
  return !between.some((step) => isCommandUnderTest(step, file));
}

function mayStillBeWritten({ step }: Touch, file: ScriptFile): boolean {
  const { command, region } = step;
  if (region.closest('background') || (command.type === 'simple' && command.name === 'exec')) {
    return true;
  }
  // A block or a function that starts a job hands its redirection on to it.
  const isInside = (other: Step): boolean =>
    other.region.outwards().some(({ caller }) => caller === step) ||
    (command.type !== 'simple' && other.region.test === region.test);
  return backgroundSteps(file).some(isInside);
}

const backgroundSteps = perFile((file: ScriptFile): Step[] =>
  runningOrder(file).steps.filter(({ region }) => region.closest('background')),
);

function isInTestBody({ region }: Step): boolean {
  return region.test !== null && region.caller === null;
}

function waits({ name }: Step): boolean {
  return /sleep|wait/.test(name);
}

function mentions({ command }: Step, name: string): boolean {
  if (command.type === 'simple' && !textOf(command).includes(name)) return false;
  return operandsOf(command).some(
    (word) =>
      textOf(word).includes(name) &&
      !word.expansions.some(({ code }) => code) &&
      namesInWord(word).includes(name),
  );
}

/** With what surrounds it: `grep a out | wc -l` and `grep a out | sort` are different checks. */
function checkText({ command, link }: Step): string {
  return command.type === 'simple' ? command.source.text.slice(link.start, link.end) : '';
}
