// Where `$?` is read.
import { WordFlag } from '../../lexer/tokens';
import { clausesOf } from '../../parser/traverse';
import type { Command, Link, List, Statement } from '../../parser/tree';
import { argumentsOf, expandingWords } from '../../parser/words';

/** Whether the command's own words expand `$?`. */
export function readsStatus(command: Command): boolean {
  return expandingWords(command).some(
    ({ flags, expansions }) =>
      flags & WordFlag.ReadsStatus || expansions.some(({ code }) => listReadsStatusFirst(code)),
  );
}

/** A `return` or `exit` with no argument passes on the last status. */
export function isBareLeave({ name, last }: Link): boolean {
  return (name === 'return' || name === 'exit') && argumentsOf(last).length === 0;
}

/** Whether a link looks at the status before it runs anything that would replace it. */
export function readsStatusFirst(link: Link): boolean {
  return isBareLeave(link) || link.commands.some(commandReadsStatusFirst);
}

export function startsByReadingStatus(statement: Statement | undefined): boolean {
  return statement !== undefined && readsStatusFirst(statement.links[0]);
}

function commandReadsStatusFirst(command: Command): boolean {
  if (readsStatus(command)) return true;
  if (command.type === 'function' || (command.type === 'loop' && !command.condition)) return false;
  // Matching a pattern runs nothing, so each arm of a `case` still sees the status.
  const lists = clausesOf(command).slice(0, command.type === 'case' ? undefined : 1);
  return lists.length > 0 && lists.every(listReadsStatusFirst);
}

function listReadsStatusFirst(list: List | null): boolean {
  return startsByReadingStatus(list?.statements.at(0));
}
