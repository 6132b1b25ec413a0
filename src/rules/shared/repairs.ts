import { WordFlag } from '../../lexer/tokens';
import { hasLiteralText } from '../../lexer/unquote';
import { lastLink } from '../../parser/traverse';
import type { Link, List } from '../../parser/tree';
import type { Edit, Scope } from '../rule';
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
