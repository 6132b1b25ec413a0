// What a script tells the person who reads its output.
import { MESSAGES, SAYS_FAILURE, SAYS_NO_VERDICT } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import type { SimpleCommand } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { followOutput } from '../../model/redirects';

/** Variables, colour codes, escapes, the names of files, and options. */
const NO_PROSE = /\$\{[^}]*\}|\$\w+|\\(?:033|e)\[[\d;]*m|\\[nt]|\S*\w[./]\w\S*|--\S+/g;

export function isMessage(command: SimpleCommand): boolean {
  return MESSAGES.includes(command.name) && !keepsOutput(command);
}

/** In a file or a variable. */
export function keepsOutput(command: SimpleCommand): boolean {
  const text = textOf(command);
  if (text.startsWith('printf -v')) return true;
  return followOutput(command, 1) === 'kept' && !/>\s*\/dev\/(?:stderr|tty)/.test(text);
}

export function saysFailure(command: SimpleCommand): boolean {
  return SAYS_FAILURE.test(proseOf(command)) && !saysNoVerdict(command);
}

export function saysDifference(command: SimpleCommand): boolean {
  return /\bdiffer(?:s|ed)?\b/i.test(proseOf(command));
}

export function saysNoVerdict(command: SimpleCommand): boolean {
  return SAYS_NO_VERDICT.test(proseOf(command));
}

function proseOf(command: SimpleCommand): string {
  return argumentsOf(command).map(unquotedText).join(' ').replace(NO_PROSE, ' ');
}
