// Commands that are there to fail the test.
import { CANNOT_FAIL, FAILS_ON_PURPOSE } from '../../harness/commands';
import { NEVER_REACHED } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { soleCommand } from '../../parser/traverse';
import type { Link, List } from '../../parser/tree';
import { findFunction } from '../names/functions';
import type { ScriptFile } from '../script-file';
import { placesAround, type Place } from './errexit';
import { failsForCertain } from '../jumps';

const MAX_CALL_DEPTH = 3;

/** `false`, `exit 1`, or a function such as `die` that ends in one. */
export function failsOnPurpose(link: Link, file: ScriptFile, depth = 0): boolean {
  const block = soleCommand(link);
  if (block?.type === 'group' || block?.type === 'subshell') {
    return endsInFailure(block.body, file, depth);
  }
  if (failsForCertain(link, file.settings)) return true;
  const name = link.simple?.name ?? '';
  if (FAILS_ON_PURPOSE.includes(name) || NEVER_REACHED.test(name)) return true;
  const body = depth < MAX_CALL_DEPTH ? findFunction(name, file)?.definition.body : undefined;
  return body !== undefined && endsInFailure(body, file, depth + 1);
}

export function endsInFailure({ statements }: List, file: ScriptFile, depth = 0): boolean {
  const links = statements.at(-1)?.links ?? [];
  const last = links.at(-1);
  // `echo why && exit 1` comes to the same.
  const isReached = links.slice(0, -1).every(({ simple }) => CANNOT_FAIL.has(simple?.name ?? ''));
  return (
    last !== undefined && last.operator !== '||' && isReached && failsOnPurpose(last, file, depth)
  );
}

/** Code that ends in `return "$status"` was written to do without `set -e`. */
export function keepsOwnStatus(place: Place): boolean {
  return placesAround(place).some(({ list }) => {
    const last = list.statements[list.statements.length - 1].links[0].simple;
    return last !== null && /^(?:return|exit)\s+"?\$(?!\?)/.test(textOf(last));
  });
}
