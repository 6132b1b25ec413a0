// Files that hold what a command printed, and the commands whose output goes nowhere.
import { FILTERS, RESHAPERS } from '../../harness/commands';
import { unquotedText } from '../../lexer/unquote';
import type { Command } from '../../parser/tree';
import { operatorOf } from '../../parser/words';
import { hasOption } from '../conditionals';
import { redirectsOutput } from '../redirects';
import { innermostName } from '../commands/invoked-names';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { isKnownCommand, runsProgram } from '../order/calls';
import { baseName } from '../order/paths';
import { runningOrder } from '../order/running-order';
import type { Region, Step } from '../order/step';
import { between, lastStepIn, type Stretch } from '../order/stretches';
import { firstTouchFrom, type Touch, type Write } from './history';
import { isExpectation, isOutputName } from './names';

/** `sed -i`, `sort -o`, `sort -c` and `jq -e` */
const ACTS_OR_JUDGES = /^-(?:i|[oce]$|-(?:in-place|output|check|exit-status))/;

/** A file that holds what some command under test printed, as opposed to text that the test made up. */
export function isCapture({ step, word, name }: Write, file: ScriptFile): boolean {
  const { command, link } = step;
  if (!command.redirects.some(({ target }) => target === word) || /[$`]/.test(name)) return false;
  const { harness } = file.settings;
  const [first, ...filters] = link.commands;
  if (first.type !== 'simple') return isOutputName(name);
  const isProgram = (stage: Command): boolean =>
    stage.type === 'simple' && !isKnownCommand(innermostName(stage, harness), file.settings);
  return (
    (first.nameStart >= 0 && !harness.generators.has(innermostName(first, harness))) ||
    filters.some(isProgram)
  );
}

/** As opposed to input, such as a file that commands go on to change: it is named so, or checked at once. */
export function holdsOutput({ name, touches, step }: Write, file: ScriptFile): boolean {
  if (isOutputName(name)) return true;
  const next = touches.at(firstTouchFrom(touches, step.index + 1));
  return !!next && !lastProgramIn(between(step, next.step), file);
}

export function mayStillBeWritten({ step }: Touch, file: ScriptFile): boolean {
  const { command, region } = step;
  if (region.closest('background') || (command.type === 'simple' && command.name === 'exec')) {
    return true;
  }
  // A block or a function that starts a job hands its redirection on to it.
  const starters = jobStarters(file);
  return starters.has(step) || (command.type !== 'simple' && starters.has(region.test));
}

/** The calls and the tests in which a job is started. */
const jobStarters = perFile(
  (file: ScriptFile): ReadonlySet<object | null> =>
    new Set(
      runningOrder(file).jobs.flatMap((job) => [
        job.test,
        ...job.outwards().flatMap((each) => each.caller ?? []),
      ]),
    ),
);

/** The last command under test that stands in a body itself, and does not only work out a value. */
export function lastProgramIn(stretch: Stretch, file: ScriptFile): Step | undefined {
  const printers = printersIn(regionAround(stretch, file), file);
  return lastStepIn(printers.programs, stretch);
}

/** With the filters, whose output is as easily left uncaptured. */
export function lastPrinterIn(stretch: Stretch, file: ScriptFile): Step | undefined {
  return lastStepIn(printersIn(regionAround(stretch, file), file).all, stretch);
}

/** Most stretches lie in one test, and few tests are asked about. Null stands for the script. */
function regionAround({ after, upTo }: Stretch, file: ScriptFile): Region | null {
  const test = runningOrder(file)
    .steps.at(upTo + 1)
    ?.region.closest('test');
  return test && test.start <= after + 1 ? test : null;
}

const printersIn = perFileAnd((region: Region | null, file: ScriptFile) => {
  const all = runningOrder(file)
    .steps.slice(region?.start, region?.end)
    .filter(
      (step) => (FILTERS.includes(step.name) || runsProgram(step, file)) && isInItsOwnRight(step),
    );
  return { all, programs: all.filter((step) => runsProgram(step, file)) };
});

function isInItsOwnRight(step: Step): boolean {
  const { region } = step;
  return (
    !region.caller &&
    !region.closest('condition', 'redirected') &&
    !region.isSubstitution &&
    !capturesOf(step).some(isExpectation)
  );
}

/** The names of the files that a command's output goes to, at the end of its pipeline if need be. */
export function capturesOf({ link }: Step): string[] {
  const names: string[] = [];
  for (const { redirects } of link.commands) {
    for (const redirect of redirects) {
      if (/>[>|]?$/.test(operatorOf(redirect))) names.push(baseName(unquotedText(redirect.target)));
    }
  }
  return names;
}

export function takesErrors({ step, word }: Write): boolean {
  return step.command.redirects.some(
    (each) => each.target === word && operatorOf(each).startsWith('2'),
  );
}

/** Whether a step only reshapes text, and then lets it go. */
export function isIdleFilter(step: Step): boolean {
  const { name, command, link } = step;
  return (
    RESHAPERS.includes(name) &&
    command === link.commands.at(-1) &&
    command.type === 'simple' &&
    !redirectsOutput(command) &&
    !hasOption(command, ACTS_OR_JUDGES)
  );
}

export function isInTestBody({ region }: Step): boolean {
  return region.test !== null && region.caller === null;
}
