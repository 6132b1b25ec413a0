// Captures: the files that hold what a command under test printed.
import { GREPS } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { innermostName } from '../../model/commands/invocation';
import { patternOf } from '../../model/commands/patterns';
import { checksFile } from '../../model/effects/files';
import { isHarnessCommand, isPlainTool } from '../../model/effects/program';
import type { Write } from '../../model/files/history';
import { runningOrder } from '../../model/order/running-order';
import { OPEN_END, type Step } from '../../model/order/step';
import { perFile } from '../../model/script-file';
import type { Command } from '../../parser/tree';
import { operatorOf } from '../../parser/words';
import { indexBy } from '../../support/multimap';
import type { Report } from '../rule';
import { isOutputName } from './file-names';

/** The check that a file was written for is looked for among this many steps. */
const STEPS_TO_A_CHECK = 40;
/** A redirection inside a string or a here-doc, with the file's name. */
const WRITE_IN_TEXT = /(?:>|\btee (?:-a )?)[ \t]*(?:\S*\/)?["'\\]*([\w.+-]+)/g;

/** A finding about one check. */
export type Slip = { readonly check: Step; readonly report: Report };

/** A command in a function or a loop may give many steps. */
export function oncePerCommand(slips: readonly Slip[]): Slip[] {
  return [...new Map(slips.map((each) => [each.check.command, each])).values()];
}

/** The checks of files that soon follow a step in its test. */
export function checksAfter({ index, test, file }: Step, limit = OPEN_END): Step[] {
  const end = Math.min(test?.end ?? 0, index + STEPS_TO_A_CHECK, limit);
  return runningOrder(file)
    .steps.slice(index + 1, end)
    .filter(checksFile);
}

/** As opposed to text that the test made up. */
export function isCapture({ step: { command, link, file }, word, name }: Write): boolean {
  const isPrinted = link.commands.some((stage, index) => {
    if (stage.type !== 'simple') return index === 0 && isOutputName(name);
    const program = innermostName(stage, file.harness);
    if (index === 0) return stage.nameStart >= 0 && !file.harness.generators.has(program);
    return !isPlainTool(program) && !isHarnessCommand(program, file);
  });
  return isPrinted && command.redirects.some(({ target }) => target === word) && !/[$`]/.test(name);
}

export function takesErrors({ step: { command }, word }: Write): boolean {
  return command.redirects.some((each) => each.target === word && operatorOf(each).startsWith('2'));
}

/** `frob serve >log &` and `exec >log` go on writing, and so does a job that a block or a function starts. */
export function mayStillGrow({ step }: Write): boolean {
  const { command, test, file } = step;
  const startsJob =
    jobStarters(file).has(step) || (command.type !== 'simple' && jobStarters(file).has(test));
  return step.isIn('background') || command.name === 'exec' || startsJob;
}

/** The calls and the tests in which a job is started. */
const jobStarters = perFile((file): ReadonlySet<unknown> => {
  const regions = runningOrder(file).jobs.flatMap((job) => job.outwards());
  return new Set(regions.flatMap(({ test, caller }) => [test, caller]));
});

/** A plain `grep` or comparison, negated, takes a file that is missing for one without the text. */
export function passesWithoutItsFile(step: Step): boolean {
  const { name, command, link } = step;
  const isInverted = link.negated || (name !== command.name && inverts(command, step.harness));
  return isInverted && (GREPS.includes(name) || step.harness.comparisons.has(name));
}

function inverts(wrapper: Command, { statusChecks, run }: Harness): boolean {
  return statusChecks.has(wrapper.name) && (!run || /^\w+ +! /.test(textOf(wrapper)));
}

/** The steps that leave code behind, such as a hook or an alias, which writes a file whenever it runs. */
export const hooksByFile = perFile((file) =>
  indexBy(runningOrder(file).steps, ({ command, name }) => {
    if (command.type !== 'simple' || file.harness.fileChecks.has(name)) return NONE;
    const strings = command.specialWords.filter((word) => />|tee/.test(textOf(word)));
    const heredocs = command.redirects.flatMap(({ heredoc }) => heredoc?.content ?? []);
    const texts = [...strings.map(patternOf), ...heredocs.map(textOf)];
    return texts.flatMap((text) =>
      Array.from(text.matchAll(WRITE_IN_TEXT), ([, target]) => target),
    );
  }),
);
