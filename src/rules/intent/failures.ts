// Commands that are there to fail the test.
import { CANNOT_FAIL } from '../../harness/commands';
import { FAILING_EXIT_NAME, FAILING_NAME } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { failsForCertain } from '../../model/jumps';
import { commandsOf, functionsOf, type Callee, type Functions } from '../../model/names/functions';
import type { Scope } from '../../model/scope';
import { callsExit } from '../../model/status/exits';
import type { Place } from '../../model/status/trace';
import { perFunction } from '../../model/summary/per-function';
import { outwards } from '../../model/surroundings';
import { soleCommand } from '../../parser/traverse';
import type { Command, Link, List, Statement } from '../../parser/tree';

/** `false`, `exit 1`, or a function such as `die` that ends in one. */
export function failsOnPurpose(link: Link, functions: Functions): boolean {
  const block = soleCommand(link);
  if (block?.type === 'group' || block?.type === 'subshell') {
    return endsInFailure(block.body, functions);
  }
  const name = link.name;
  if (failsForCertain(link, functions.settings) || FAILING_NAME.test(name)) return true;
  const callee = functions.find(name);
  if (!callee) return false;
  return (
    alwaysFails(callee, functions) || (FAILING_EXIT_NAME.test(name) && callsExit(link, functions))
  );
}

/** A function that ends in `return 1` may have returned with success before. */
const alwaysFails = perFunction(
  ({ definition }: Callee, functions: Functions) =>
    endsInFailure(definition.body, functions) && !commandsOf(definition).some(mayLeaveWithSuccess),
  false,
);

function mayLeaveWithSuccess(command: Command): boolean {
  return command.type === 'simple' && /^(?:return|exit)(?:\s+0)?$/.test(textOf(command));
}

export function endsInFailure({ statements }: List, functions: Functions): boolean {
  const links = statements.at(-1)?.links ?? [];
  const last = links.at(-1);
  // `echo why && exit 1` comes to the same.
  const isReached = links.slice(0, -1).every(({ simple }) => CANNOT_FAIL.has(simple?.name ?? ''));
  return (
    last !== undefined && last.operator !== '||' && isReached && failsOnPurpose(last, functions)
  );
}

/** On the way to `exit 1`, a `diff` or a `grep` only shows what went wrong. */
export function precedesFailure({ list, statement, unit }: Place): boolean {
  return statement !== list.statements.at(-1) && endsInFailure(list, functionsOf(unit.file));
}

/** Code that ends in `return "$status"` was written to do without `set -e`. */
export function keepsOwnStatus(place: Place): boolean {
  return outwards(place).some(({ list }) => {
    const last = list.statements[list.statements.length - 1].links[0].simple;
    return last !== null && /^(?:return|exit)\s+"?\$(?!\?)/.test(textOf(last));
  });
}

/** `frob add || die "cannot add"`, with a `die` of the script's own. */
export function endsInOwnExit(statement: Statement, { unit }: Scope): boolean {
  const link = statement.last;
  return link.operator === '||' && callsExit(link, functionsOf(unit.file));
}
