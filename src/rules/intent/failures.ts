// Commands that are there to fail the test.
import { CANNOT_FAIL } from '../../harness/commands';
import { FAILING_EXIT_NAME, FAILING_NAME } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { failsForCertain } from '../../model/jumps';
import { functionsOf, type Functions } from '../../model/names/functions';
import { nextStatement, outwards, type Scope } from '../../model/scope';
import { callsExit } from '../../model/status/exits';
import type { Place } from '../../model/status/trace';
import { perFunction } from '../../model/summary/per-function';
import { soleBlock } from '../../parser/traverse';
import type { Command, Link, List, Statement } from '../../parser/tree';

/** `false`, `exit 1`, or a function such as `die` that ends in one. */
export function failsOnPurpose(link: Link, functions: Functions): boolean {
  const block = soleBlock(link);
  if (block) return endsInFailure(block.body, functions);
  if (failsForCertain(link, functions.settings) || FAILING_NAME.test(link.name)) return true;
  const callee = functions.find(link.name);
  if (callee && alwaysFails(callee, functions)) return true;
  return !!callee && FAILING_EXIT_NAME.test(link.name) && callsExit(link, functions);
}

/** A function that ends in `return 1` may have returned with success before. */
const alwaysFails = perFunction(({ body, commands }, functions): boolean => {
  const maySucceed = (each: Command): boolean => /^(?:return|exit)(?:\s+0)?$/.test(textOf(each));
  return endsInFailure(body, functions) && !commands.some(maySucceed);
}, false);

export function endsInFailure({ statements }: List, functions: Functions): boolean {
  const end = statements.at(-1);
  // `echo why && exit 1` comes to the same.
  const isReached = end?.links.every((link) => link === end.last || CANNOT_FAIL.has(link.name));
  return !!end && !!isReached && end.last.operator !== '||' && failsOnPurpose(end.last, functions);
}

/** On the way to `exit 1`, a `diff` or a `grep` only shows what went wrong. */
export function precedesFailure(place: Place): boolean {
  return !!nextStatement(place) && endsInFailure(place.list, functionsOf(place.file));
}

/** Code that ends in `return "$status"` was written to do without `set -e`. */
export function keepsOwnStatus(place: Place): boolean {
  return outwards(place).some(({ list }) => {
    const last = list.statements.at(-1)?.links[0].simple;
    return !!last && /^(?:return|exit)\s+"?\$(?!\?)/.test(textOf(last));
  });
}

/** `frob add || die "cannot add"`, with a `die` of the script's own. */
export function endsInOwnExit({ last }: Statement, { file }: Scope): boolean {
  return last.operator === '||' && callsExit(last, functionsOf(file));
}
