// Captures: the files that hold what a command under test printed.
import { GREPS } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { textOf } from '../../lexer/source';
import { innermostName } from '../../model/commands/invoked-names';
import { patternOf } from '../../model/commands/patterns';
import { isHarnessCommand, isPlainTool } from '../../model/effects/program';
import type { Write } from '../../model/files/history';
import { runningOrder } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import { perFile, type ScriptFile } from '../../model/script-file';
import type { SimpleCommand } from '../../parser/tree';
import { operatorOf } from '../../parser/words';
import { isOutputName } from './file-names';

/** The check that a file was written for is looked for among this many steps. */
export const STEPS_TO_A_CHECK = 40;
/** A redirection inside a string or a here-doc, with the file's name. */
const WRITE_IN_TEXT = /(?:>|\btee (?:-a )?)[ \t]*(?:\S*\/)?["'\\]*([\w.+-]+)/g;

/** As opposed to text that the test made up. */
export function isCapture({ step, word, name }: Write): boolean {
  const { command, link, harness, file } = step;
  const isPrinted = link.commands.some((stage, index) => {
    if (stage.type !== 'simple') return index === 0 && isOutputName(name);
    const program = innermostName(stage, harness);
    return index === 0
      ? stage.nameStart >= 0 && !harness.generators.has(program)
      : !isPlainTool(program) && !isHarnessCommand(program, file.settings);
  });
  return isPrinted && command.redirects.some(({ target }) => target === word) && !/[$`]/.test(name);
}

export function takesErrors({ step, word }: Write): boolean {
  const { redirects } = step.command;
  return redirects.some((each) => each.target === word && operatorOf(each).startsWith('2'));
}

/** `frob serve >log &` and `exec >log` go on writing, and so does a job that a block or a function starts. */
export function mayStillGrow({ step }: Write): boolean {
  const { command, test, file } = step;
  return (
    step.isIn('background') ||
    jobStarters(file).has(step) ||
    (command.type === 'simple' ? command.name === 'exec' : jobStarters(file).has(test))
  );
}

/** The calls and the tests in which a job is started. */
const jobStarters = perFile((file: ScriptFile): ReadonlySet<unknown> => {
  const regions = runningOrder(file).jobs.flatMap((job) => job.outwards());
  return new Set(regions.flatMap(({ test, caller }) => [test, caller]));
});

/** A plain `grep` or comparison, negated, takes a file that is missing for one without the text. */
export function passesWithoutItsFile(step: Step): boolean {
  const { name, command, link } = step;
  const isInverted =
    link.negated ||
    (command.type === 'simple' && name !== command.name && isInvertedBy(command, step.harness));
  return isInverted && (GREPS.includes(name) || step.harness.comparisons.has(name));
}

function isInvertedBy(wrapper: SimpleCommand, { statusChecks, run }: Harness): boolean {
  return statusChecks.has(wrapper.name) && (!run || /^\w+ +! /.test(textOf(wrapper)));
}

/** The first step that leaves code behind, such as a hook or an alias, which writes a file whenever it runs. */
export const hooksByFile = perFile((file: ScriptFile): ReadonlyMap<string, Step> => {
  const hooks = new Map<string, Step>();
  for (const step of runningOrder(file).steps.toReversed()) {
    const { command, harness, name } = step;
    if (command.type !== 'simple' || harness.fileChecks.has(name)) continue;
    const strings = command.specialWords
      .filter((word) => />|tee/.test(textOf(word)))
      .map(patternOf);
    const heredocs = command.redirects.flatMap(({ heredoc }) => heredoc?.content ?? []).map(textOf);
    for (const text of strings.concat(heredocs)) {
      for (const [, target] of text.matchAll(WRITE_IN_TEXT)) hooks.set(target, step);
    }
  }
  return hooks;
});
