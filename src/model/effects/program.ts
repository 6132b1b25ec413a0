// What a step runs.
import { specOf, STANDARD_WRAPPERS } from '../../harness/command-table';
import { textOf } from '../../lexer/source';
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { memoize } from '../../support/memoize';
import { isAssignmentWord } from '../commands/invocation';
import type { Step } from '../order/step';
import type { ScriptFile, Settings } from '../script-file';

/** A builtin or a standard tool that touches only the files that it names, where they seem to be. */
export function isPlainTool(name: string): boolean {
  return specOf(name)?.operands !== undefined;
}

/** A command of which the harness tells all that matters, so that its code need not be read. */
export function isHarnessCommand(name: string, { settings }: ScriptFile): boolean {
  return harnessCommands(settings).has(name);
}

const harnessCommands = memoize(({ harness, testFunctions }: Settings) => {
  const { fileChecks, generators, questions, housekeeping, loaders, wrappers, done } = harness;
  const groups = [fileChecks, generators, questions, housekeeping, loaders, wrappers];
  return new Set([
    done,
    ...STANDARD_WRAPPERS,
    ...testFunctions,
    ...groups.flatMap((each) => [...each]),
  ]);
});

export function runsCommand({ command }: Step): boolean {
  return command.nameStart >= 0;
}

/** Whether the step runs something that a test may be about, as opposed to a tool or a check. */
export function runsProgram(step: Step): boolean {
  const { name, file, harness } = step;
  const isKnown = isPlainTool(name) || name === 'eval' || isHarnessCommand(name, file);
  return !isKnown && runsCommand(step) && !harness.checkName.test(name);
}

/** The name of the command that does the work, or else the word that computes it. */
export function programOf({ name, command }: Step): string {
  const isComputed = (word: Word): boolean =>
    literalValue(word) === null && !isAssignmentWord(word) && !/^"?-/.test(textOf(word));
  const word = name === '' && command.specialWords.find(isComputed);
  return word ? unquotedText(word).replace(/[{}]/g, '') : name;
}

/** `list` in `frob --quiet -C sub list all`. */
export function subcommandOf({ invocation }: Step): string | undefined {
  const words = invocation.words.map(textOf);
  return words.find((word, at) => !word.startsWith('-') && !/^-\w$/.test(words[at - 1] ?? ''));
}
