// Which command's output a check sees, and whether a later one went uncaptured.
import { CHECK_LIKE_NAME } from '../../harness/commands';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { followOutput } from '../redirects';
import { innermostArguments } from '../commands/invoked-names';
import { perFile, type ScriptFile } from '../script-file';
import { programOf, tidyingWordOf } from '../order/calls';
import { stepsNamed } from '../order/named-steps';
import { baseName, joinPath } from '../order/paths';
import { runsWith, type Step } from '../order/step';
import { between, hasStepIn, type Stretch } from '../order/stretches';
import { variableIn, variableSets } from '../variables/sets-and-reads';
import {
  capturesOf,
  holdsOutput,
  isCapture,
  isInTestBody,
  lastPrinterIn,
  lastProgramIn,
  mayStillBeWritten,
  takesErrors,
} from './captures';
import { hooksWriting, mayChange } from './changes';
import { fileOperands, isCheck, isNegated, onlyReads } from './checks';
import {
  fileHistory,
  lastWriteBefore,
  mentionsAfter,
  touchAfter,
  type Touch,
  type Write,
} from './history';
import { isExpectation } from './names';

/** A check of a capture that has had its checks, after a command whose output was not captured. */
export interface OldCheck {
  readonly check: Touch;
  readonly capture: Write;
  readonly command: Step;
  /** Whether the very same check has been made before. */
  readonly isRepeated: boolean;
}

export const oldChecks = perFile((file: ScriptFile): OldCheck[] => {
  const found = fileHistory(file)
    .writes.filter((write) => isMentionedTwice(write) && isCapture(write, file))
    .flatMap((write) => oldChecksOf(write, file));
  return [...new Map(found.map((each) => [each.check.step.command, each])).values()];
});

function isMentionedTwice(write: Write): boolean {
  return touchAfter(write)?.kind === 'mention' && touchAfter(write, 2)?.kind === 'mention';
}

function oldChecksOf(capture: Write, file: ScriptFile): OldCheck[] {
  const found: OldCheck[] = [];
  const checks = new Map<string, Touch>();
  let previous: Step | undefined;
  for (const check of mentionsAfter(capture)) {
    const { step } = check;
    if (step === capture.step) continue;
    if (!onlyReads(step, file)) break;
    if (isInTestBody(step) && isCheck(step, file)) {
      const twin = checks.get(checkText(step));
      const repeated = twin && commandBeforeRepeat(capture, twin, check, file);
      const command = repeated ?? (previous && commandMeant(capture, previous, check, file));
      if (command) found.push({ check, capture, command, isRepeated: !!repeated });
      checks.set(checkText(step), check);
    }
    // A file that has only been printed still waits for its check.
    if (previous || isCheck(step, file) || capturesOf(step).length > 0) previous = step;
  }
  return found;
}

/** The command that seems meant to have filled the capture anew, between two checks that are the same. */
function commandBeforeRepeat(
  capture: Write,
  earlier: Touch,
  check: Touch,
  file: ScriptFile,
): Step | undefined {
  const [first, second] = [earlier.step, check.step];
  const command = lastProgramIn(sinceInTest(first, second), file);
  if (!command || !runsWith(first, second)) return;
  if (capture.path !== earlier.path || capture.path !== check.path) return;
  const stretch = {
    ...between(first, second),
    keptSince: capture.step.region.closest('test')?.start,
  };
  const isUnchanged = (word: Word): boolean =>
    literalValue(word) !== null
      ? !mayChange(pathOf(word, second), stretch, file)
      : keepsValue(word, stretch, file);
  return isSettled(capture, sinceInTest(first, second), file) &&
    fileOperands(second, file.settings.harness).every(isUnchanged) &&
    second.expanding.every(isUnchanged)
    ? command
    : undefined;
}

/** The same before a new check: one against a new expectation, or one that is plainly about that command. */
function commandMeant(
  capture: Write,
  previous: Step,
  check: Touch,
  file: ScriptFile,
): Step | undefined {
  const { step } = check;
  if (step.index === previous.index + 1 || isExpectation(capture.name)) return;
  const since = sinceInTest(previous, step);
  const last = lastPrinterIn(since, file);
  if (!last || !runsWith(last, step)) return;
  const others = fileOperands(step, file.settings.harness).filter(
    (word) => baseName(unquotedText(word)) !== capture.name,
  );
  const isAnew = others.length > 0 || step.region.test !== previous.region.test;
  const candidates = [lastProgramIn(since, file) ?? last, last];
  const command = candidates.find((each) => !hasCaptureOfItsOwn(each, capture, isAnew));
  if (!command || hasCaptureOfItsOwn(last, capture, isAnew)) return;
  if (isCheck(command, file) && command.name !== capture.step.name) return;
  if (others.length === 0 && !isAboutCommand(step, command, capture, isAnew, file)) return;
  if (!isSettled(capture, since, file) || !namesCapture(check, capture, file)) return;
  // Compared with anything else, the old capture is the yardstick for something new.
  if (!others.every((word) => isMadeUp(word, step, file))) return;
  const period = { ...since, keptSince: capture.step.index };
  if (mayChange(check.path, period, file)) return;
  const hooks = hooksWriting(capture.name, file);
  return hasStepIn(hooks, { after: -1, upTo: step.index }) ? undefined : command;
}

/** As opposed to one more look at the old output, with some other command in between. */
function isAboutCommand(
  check: Step,
  command: Step,
  capture: Write,
  isInLaterTest: boolean,
  file: ScriptFile,
): boolean {
  const { name } = command;
  if (
    isCheck(command, file) ||
    SHARNESS_WORDS.helperName.test(name) ||
    CHECK_LIKE_NAME.test(name)
  ) {
    return false;
  }
  if (isInLaterTest) return true;
  if (programOf(command) !== programOf(capture.step)) return false;
  const action = actionOf(command, file);
  return (
    (action !== '' && action === actionOf(capture.step, file)) ||
    (isNegated(check, file) && !tidyingWordOf(command))
  );
}

/** `list` in `frob --quiet list all`. */
function actionOf({ command }: Step, { settings }: ScriptFile): string {
  const words = command.type === 'simple' ? innermostArguments(command, settings.harness) : [];
  const isValue = (at: number): boolean => at > 0 && /^-\w$/.test(textOf(words[at - 1]));
  return words.map(textOf).find((text, at) => !text.startsWith('-') && !isValue(at)) ?? '';
}

/** Not one that replaces the other output of the old capture's command; nor, for a check made anew, the other output. */
function hasCaptureOfItsOwn(command: Step, capture: Write, isAnew: boolean): boolean {
  if (isAnew && !takesErrors(capture)) {
    return command.link.commands.some((each) => followOutput(each, 1) !== 1);
  }
  const siblings = capturesOf(capture.step);
  return capturesOf(command).some((name) => !siblings.includes(name));
}

/** Whether a file is an expectation, by its name or by how it was written. */
function isMadeUp(word: Word, check: Step, file: ScriptFile): boolean {
  const path = unquotedText(word);
  if (isExpectation(path)) return true;
  const write = lastWriteBefore(baseName(path), check, file);
  return (
    !!write &&
    !isCapture(write, file) &&
    write.step.command.redirects.length > 0 &&
    !mayChange(write.path, between(write.step, check), file)
  );
}

/** As a file to look at, and not as a pattern or in another directory. */
function namesCapture({ step }: Touch, capture: Write, file: ScriptFile): boolean {
  return fileOperands(step, file.settings.harness).some(
    (word) =>
      literalValue(word) === unquotedText(capture.word) ||
      (literalValue(word) !== null && pathOf(word, step) === capture.path),
  );
}

/** Whether a file holds all of one command's output, with no job that may add to it. */
function isSettled(capture: Write, stretch: Stretch, file: ScriptFile): boolean {
  return (
    holdsOutput(capture, file) &&
    !mayStillBeWritten(capture, file) &&
    !hasStepIn(waitingSteps(file), stretch)
  );
}

function sinceInTest(earlier: Step, check: Step): Stretch {
  const start = check.region.closest('test')?.start ?? 0;
  return { after: Math.max(earlier.index, start - 1), upTo: check.index - 1 };
}

function pathOf(word: Word, { directory }: Step): string {
  return joinPath(directory, unquotedText(word));
}

function keepsValue(word: Word, stretch: Stretch, file: ScriptFile): boolean {
  if (word.flags & WordFlag.Opaque) return false;
  return word.expansions.every((expansion) => {
    const name = variableIn(expansion, word);
    return name !== null && !hasStepIn(variableSets(file).get(name) ?? [], stretch);
  });
}

const waitingSteps = perFile((file: ScriptFile): Step[] =>
  stepsNamed((name) => /sleep|wait/.test(name), file),
);

/** With what surrounds it: `grep a out | wc -l` and `grep a out | sort` are different checks. */
function checkText({ source, link }: Step): string {
  return source.text.slice(link.start, link.end);
}
