// Checks that pass because their file, named like a capture, is not there.
import { literalValue } from '../../lexer/unquote';
import { checksFile, filesCheckedBy } from '../../model/effects/files';
import { subcommandOf } from '../../model/effects/program';
import { lastWriteBefore, mentionersOf, writesOf } from '../../model/files/history';
import { isIncluded } from '../../model/names/functions';
import { hasStepIn } from '../../model/order/ranges';
import { runningOrder } from '../../model/order/running-order';
import { OPEN_END, type Step } from '../../model/order/step';
import { redirectsOutput } from '../../model/redirects';
import { perFileAnd, type ScriptFile } from '../../model/script-file';
import { mayBeWritten } from '../../model/unknown/files';
import { reportAt } from '../rule';
import { hooksByFile, oncePerCommand, passesWithoutItsFile, type Slip } from './captures';

/** `err`, `out2` or `list.out`: a name that only a redirection would give. */
const CAPTURE_NAME = /^(?:[\w.-]+\.)?(?:actual|(?:std)?(?:out|err)|output)\d*$/;
/** The filters that nobody runs just to look at a file. */
const RESHAPERS = ['sed', 'sort', 'uniq', 'cut', 'tr', 'jq'];

export function checksOfNothing(file: ScriptFile): Slip[] {
  const checks = runningOrder(file).steps.filter(passesWithoutItsFile);
  const slips = checks.flatMap((check) => {
    const operands = check.isInTestBody && checksFile(check) ? filesCheckedBy(check) : [];
    const name = operands.map(literalValue).find((each) => each && isNeverWritten(each, check));
    const message = `nothing has written '${name}', so this check always passes; capture the command's output in it`;
    return name ? { check, report: reportAt(check.span, message) } : [];
  });
  return oncePerCommand(slips);
}

function isNeverWritten(name: string, check: Step): boolean {
  const { file, directory } = check;
  if (lastWriteBefore(name, check)) return false;
  if (!CAPTURE_NAME.test(name) && !followsIdleFilter(name, check)) return false;
  const soFar = { start: 0, end: check.region.outermostLoop()?.end ?? check.index + 1 };
  if (isShownToExist(name, check, soFar.end) || hasStepIn(stepsGivenStem(name, file), soFar)) {
    return false;
  }
  if (hooksByFile(file).has(name) || mayBeWritten(directory + name, soFar, file)) return false;
  return !isIncluded(file);
}

/** Another command needs the file, so something writes it. A later test may do that for itself. */
function isShownToExist(name: string, { file, test }: Step, soFar: number): boolean {
  const end = writesOf(name, file).length === 0 ? OPEN_END : Math.max(soFar, test?.end ?? 0);
  return hasStepIn(stepsNeeding(name, file), { start: 0, end });
}

const stepsNeeding = perFileAnd((name: string, file): Step[] =>
  mentionersOf(name, file).filter((step) => !passesWithoutItsFile(step)),
);

/** `frob build doc` may write `doc.out`. `frob list` names no file, unless the script has written `list`. */
const stepsGivenStem = perFileAnd((name: string, file): Step[] => {
  const stem = name.replace(/\.[^.]*$/, '');
  const steps = stem === name ? [] : mentionersOf(stem, file);
  return steps.filter((step) => subcommandOf(step) !== stem || lastWriteBefore(stem, step));
});

/** `sed s/a/b/ list && ! grep a filtered` lets the text go that it has just reshaped. */
function followsIdleFilter(name: string, { index, test, file }: Step): boolean {
  const before = runningOrder(file).steps[Math.max(0, index - 1)];
  const { command, link, invocation } = before;
  const endsPipeline = before.test === test && command === link.last;
  const isIdle = RESHAPERS.includes(before.name) && endsPipeline && !redirectsOutput(command);
  const acts =
    isIdle && (invocation.has('asks') || invocation.wordsFor('output', 'edited').length > 0);
  return isIdle && /^[\w.-]+$/.test(name) && !acts;
}
