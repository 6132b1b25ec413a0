import { hasOr } from '../model/jumps';
import { isUnknownCode } from '../model/outer-shell';
import type { Link, List, Statement } from '../parser/tree';
import { shareLine } from '../parser/words';
import { insert, type Edit } from './edit';

export function wrapInBraces(first: Link, last: Link): Edit[] {
  return [insert(first.start, '{ '), insert(last.end, '; }')];
}

/** Braces for the last link of a statement that ends in `&`, so that only it goes to the background. */
export function detachLastLink(list: List, index: number): Edit[] | null {
  const statement = list.statements[index];
  const link = statement.last;
  if (hasOr(statement) || isUnknownCode(link)) return null;
  if (isMeantToGoWhole(statement)) return null;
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

/** `frob wait && touch done &` is one job, on one line; `sleep 1 &&` and `read x <fifo &&` hold up the next on any. */
function isMeantToGoWhole({ links }: Statement): boolean {
  const [before, last] = links.slice(-2) as (Link | undefined)[];
  if (!before || !last) return false;
  const waits = ['sleep', 'read', 'wait'].includes(before.name);
  return waits || before.commands[0].type === 'loop' || shareLine(before, last);
}
