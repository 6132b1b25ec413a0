import { WordFlag } from '../../lexer/tokens';
import { hasLiteralText } from '../../lexer/unquote';
import { lastLink, soleCommand } from '../../parser/traverse';
import type { Link, List, Statement } from '../../parser/tree';
import type { Edit, Scope } from '../rule';
import { isAssignment } from './failure';
import { hasOr } from './jumps';

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function wrapInBraces(first: Link, last: Link): Edit[] {
  return [insert(first.start, '{ '), insert(last.end, '; }')];
}

export function guardFor(inSubshell: boolean): string {
  return inSubshell ? '|| exit 1' : '|| return 1';
}

/** A `return` in a clean-up string would skip the clean-ups after it. */
export function canGuard({ unit }: Scope, inSubshell: boolean): boolean {
  return inSubshell || unit.kind !== 'helper' || unit.notes === null;
}

/** A command that the outer shell supplies whole may be empty, or a chain of its own. */
export function isUnknownCode(link: Link): boolean {
  const command = link.simple;
  const word = command?.specialWords.at(0);
  if (!command || !word || word.start !== command.start || word.end !== command.end) return false;
  return (word.flags & WordFlag.Opaque) !== 0 && !hasLiteralText(word);
}

export function isOneLine({ source }: List, start: number, end: number): boolean {
  return source.find('\n', start, end) === end;
}

/** Whether a statement may fail when all is well, so that checking it would break the test. */
export function mayFailByDesign(statement: Statement, { list, unit }: Scope): boolean {
  const link = lastLink(statement);
  const command = soleCommand(link);
  const name = link.simple?.name;
  // `(( i++ ))` fails when i was 0.
  const isArithmetic =
    name === 'let' || (command?.type === 'expression' && list.source.text[command.start] === '(');
  if (isArithmetic || isUnknownCode(link) || (name === 'false' && link.operator !== '||')) {
    return true;
  }
  if (!isShortIf(statement, list)) return false;
  const asksPrerequisite = statement.links[0].simple?.name === 'test_have_prereq';
  return unit.kind === 'helper' || asksPrerequisite || (command !== null && isAssignment(command));
}

/** `test -n "$x" && action`, on one line. */
export function isShortIf(statement: Statement, list: List): boolean {
  const [first, second] = statement.links as readonly (Link | undefined)[];
  if (!first || !second || hasOr(statement) || !isOneLine(list, first.end, second.start)) {
    return false;
  }
  const [condition] = first.commands;
  if (condition.type !== 'simple') return condition.type === 'expression';
  return ['test', '[', 'test_have_prereq'].includes(condition.name);
}

/** Braces for the last link of a statement that ends in `&`, so that only it goes to the background. */
export function detachLastLink(list: List, index: number): Edit[] | null {
  const statement = list.statements[index];
  const link = lastLink(statement);
  if (hasOr(statement) || isUnknownCode(link)) return null;
  // `sleep 1 && kill $pid &` and `cd dir && serve &` mean the chain to go too.
  const isDeliberate = (earlier: Link): boolean =>
    ['sleep', 'cd'].includes(earlier.simple?.name ?? '') &&
    isOneLine(list, earlier.end, link.start);
  if (statement.links.slice(0, -1).some(isDeliberate)) return null;
  const end = statement.terminatorEnd;
  const next = list.statements.at(index + 1);
  // The `&` no longer parts it from what follows on its line.
  const separator =
    next && !list.source.text.slice(end, next.start).replaceAll('\\\n', '').includes('\n')
      ? ';'
      : '';
  const gap = end < list.source.end && !/\s/.test(list.source.text[end]) ? ' ' : '';
  return [insert(link.start, '{ '), insert(end, ` }${separator}${gap}`)];
}
