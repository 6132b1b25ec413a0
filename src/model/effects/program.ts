// What a step runs.
import { specOf } from '../../harness/command-table';
import { TIDYING_WORD } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { literalValue, unquotedText } from '../../lexer/unquote';
import { isAssignmentWord, isWrapper } from '../commands/invocation';
import type { Step } from '../order/step';
import type { Settings } from '../script-file';

/** A builtin or a standard tool that touches only the files that it names, where they seem to be. */
export function isPlainTool(name: string): boolean {
  return specOf(name)?.operands !== undefined;
}

/** A command of which the harness tells all that matters, so that its code need not be read. */
export function isHarnessCommand(name: string, { harness, testFunctions }: Settings): boolean {
  return (
    harness.fileChecks.has(name) ||
    harness.generators.has(name) ||
    harness.questions.includes(name) ||
    harness.housekeeping.has(name) ||
    harness.loaders.has(name) ||
    isWrapper(name, harness) ||
    testFunctions.has(name) ||
    name === harness.done
  );
}

export function runsCommand({ command }: Step): boolean {
  return command.type === 'simple' && command.nameStart >= 0;
}

/** Whether the step runs something that a test may be about, as opposed to a tool or a check. */
export function runsProgram(step: Step): boolean {
  const { name, file, harness } = step;
  const isKnown = isPlainTool(name) || name === 'eval' || isHarnessCommand(name, file.settings);
  return !isKnown && runsCommand(step) && !harness.checkName.test(name);
}

/** The name of the command that does the work, or else the word that computes it. */
export function programOf({ name, command }: Step): string {
  if (name !== '' || command.type !== 'simple') return name;
  const word = command.specialWords.find(
    (each) => literalValue(each) === null && !isAssignmentWord(each) && !/^"?-/.test(textOf(each)),
  );
  return word ? unquotedText(word).replace(/[{}]/g, '') : '';
}

/** `list` in `frob --quiet -C sub list all`. */
export function subcommandOf({ invocation }: Step): string | undefined {
  const words = invocation.words.map(textOf);
  return words.find((word, at) => !word.startsWith('-') && !/^-\w$/.test(words[at - 1] ?? ''));
}

/** The word by which a command says that it tidies up, such as `rm` or `stop`. */
export function tidyingWordOf({ text }: Step): string | undefined {
  return TIDYING_WORD.exec(text)?.[0];
}
