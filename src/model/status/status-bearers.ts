import { bodiesOf } from '../../parser/traverse';
import type { Command, Link, List } from '../../parser/tree';
import { leaves } from '../jumps';
import type { Settings } from '../script-file';
import { readsStatusFirst, startsByReadingStatus } from './status-reads';

/** The simple commands in a list that have only its status to show for their failure. */
export function statusBearers({ statements }: List, settings: Settings): Command[] {
  // What comes before `|| fallback` or `&& rc=$?` is dealt with there.
  const handles = (link: Link): boolean =>
    (link.operator === '||' || (link.operator === '&&' && readsStatusFirst(link))) &&
    !leaves(link, settings);
  return statements
    .filter((_, index) => !startsByReadingStatus(statements.at(index + 1)))
    .flatMap(({ links }) => links.slice(Math.max(links.findLastIndex(handles), 0)))
    .flatMap(({ last }) => bearersOf(last, settings));
}

export function bearersOf(command: Command, settings: Settings): Command[] {
  if (command.type === 'simple') return [command];
  return bodiesOf(command).flatMap((list) => statusBearers(list, settings));
}
