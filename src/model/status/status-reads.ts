import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { clausesOf } from '../../parser/traverse';
import type { Command, Link, List, Statement, Word } from '../../parser/tree';
import { expandingWords, wordsOf } from '../../parser/words';

/** Whether the command's own words expand `$?`. */
export function readsStatus(command: Command): boolean {
  return expandingWords(command).some(wordReadsStatus);
}

/** A `return` or `exit` with no argument passes on the last status. */
export function isBareLeave(link: Link): boolean {
  const command = link.simple;
  return (command?.name === 'return' || command?.name === 'exit') && wordsOf(command).length === 1;
}

/** Whether a link looks at the status before it runs anything that would replace it. */
export function readsStatusFirst(link: Link): boolean {
  return isBareLeave(link) || link.commands.some(commandReadsStatusFirst);
}

export function startsByReadingStatus(statement: Statement | undefined): boolean {
  return statement !== undefined && readsStatusFirst(statement.links[0]);
}

/** The variables that a command sets to `$?`. */
export function statusVariables(command: Command): string[] {
  if (command.type !== 'simple') return [];
  return [...command.assignments, ...command.specialWords]
    .filter(({ flags }) => flags & WordFlag.ReadsStatus)
    .flatMap((word) => /^(\w+)="?\$(?:\?|\{\?\})"?$/.exec(textOf(word))?.[1] ?? []);
}

function commandReadsStatusFirst(command: Command): boolean {
  if (command.type === 'function') return false;
  if (readsStatus(command)) return true;
  if (command.type === 'simple') return false;
  // Matching a pattern runs nothing, so each arm of a `case` still sees the status.
  if (command.type === 'case') {
    return command.arms.length > 0 && command.arms.every(listReadsStatusFirst);
  }
  if (command.type === 'loop' && !command.condition) return false;
  return listReadsStatusFirst(clausesOf(command).at(0));
}

function wordReadsStatus({ flags, expansions }: Word): boolean {
  return (
    (flags & WordFlag.ReadsStatus) !== 0 ||
    expansions.some(({ code }) => listReadsStatusFirst(code))
  );
}

function listReadsStatusFirst(list: List | null | undefined): boolean {
  return startsByReadingStatus(list?.statements.at(0));
}
