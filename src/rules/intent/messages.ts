// What a script tells the person, or the runner, who reads its output.
import { MESSAGES, PRINTED_VERDICT, SAYS_FAILURE, SAYS_NO_VERDICT } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import { scriptCommands } from '../../model/names/test-code';
import { keepsOutput } from '../../model/redirects';
import { perFile } from '../../model/script-file';
import type { Place } from '../../model/status/trace';
import type { Command } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';

/** Variables, colour codes, escapes, the names of files, and options. */
const NO_PROSE = /\$\{[^}]*\}|\$\w+|\\(?:033|e)\[[\d;]*m|\\[nt]|\S*\w[./]\w\S*|--\S+/g;

export function isMessage(command: Command): boolean {
  return MESSAGES.includes(command.name) && !storesText(command);
}

/** In a file or a variable. */
export function storesText(command: Command): boolean {
  const text = textOf(command);
  if (text.startsWith('printf -v')) return true;
  return keepsOutput(command) && !/>\s*\/dev\/(?:stderr|tty)/.test(text);
}

/** Whether it is a message, and says that something failed. */
export function saysFailure(command: Command): boolean {
  return isMessage(command) && SAYS_FAILURE.test(proseOf(command)) && !saysNoVerdict(command);
}

export function saysNoVerdict(command: Command): boolean {
  return isMessage(command) && SAYS_NO_VERDICT.test(proseOf(command));
}

export function saysDifference(command: Command): boolean {
  return /\bdiffer(?:s|ed)?\b/i.test(proseOf(command));
}

function proseOf(command: Command): string {
  return argumentsOf(command).map(unquotedText).join(' ').replace(NO_PROSE, ' ');
}

/** Whether something may go on to read what a statement prints. */
export function isOutputRead({ isCaptured, statement, file }: Place): boolean {
  return isCaptured || statement.start > redirectedFrom(file) || file.hasExpectedOutput();
}

/** Where `exec >actual` first stands. `exec > >(tee log)` only makes a log. */
const redirectedFrom = perFile((file): number => {
  const execs = scriptCommands(file).filter((each) => each.name === 'exec' && keepsOutput(each));
  return execs.find((exec) => !/>\(|>&[3-9]|log/i.test(textOf(exec)))?.start ?? Infinity;
});

/** `not ok` and its kin are for a runner to read. */
export const printsVerdicts = perFile(({ text }) => PRINTED_VERDICT.test(text));
