// The standard commands whose status is a verdict.
import { TESTS } from '../harness/commands';
import { textOf } from '../lexer/source';
import type { Invocation } from '../model/commands/invocation';
import { isArithmetic } from '../model/conditionals';
import { followOutput } from '../model/redirects';
import type { Command } from '../parser/tree';

/** `test`, `[ ]` or `[[ ]]`. */
export function isTestExpression(command: Command): boolean {
  if (command.type === 'simple') return TESTS.includes(command.name);
  return command.type === 'expression' && !isArithmetic(command);
}

/** `grep`, `cmp`, `jq -e` or `sort -c`. `grep -v` and `grep -c` are filters, unless they are quiet. */
export function isCheckingTool(call: Invocation): boolean {
  const role = call.spec?.role;
  if (role === 'filter') return call.has('asks');
  return role === 'check' && (call.has('quiet') || !call.has('inverts', 'count', 'lists others'));
}

/** Whether a checking tool shows what it finds, and so may be there for that. */
export function printsFindings(command: Command, call: Invocation): boolean {
  return !call.spec?.isBuiltin && !call.has('quiet') && followOutput(command, 1) !== 'lost';
}

const SHOWS_CONTEXT = /^-(?:[a-zA-Z]*[uyUABC]\d*$|-(?:unified|side-by-side|colou?r|\w*-?context))/;

/** `diff -u a b`, `grep -n ERROR log` and `grep ERROR log >&2` are written for a reader. */
export function isForDisplay(command: Command, call: Invocation): boolean {
  const showsContext = call.words.some((word) => SHOWS_CONTEXT.test(textOf(word)));
  return showsContext || call.has('reformats') || followOutput(command, 1) === 2;
}
