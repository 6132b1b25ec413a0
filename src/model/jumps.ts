// Links that leave their list, fail for certain, or forgive a failure.
import { ALWAYS_TRUE } from '../harness/commands';
import { literalValue } from '../lexer/unquote';
import { soleBlock } from '../parser/traverse';
import type { Command, Link, SimpleCommand, Statement } from '../parser/tree';
import { argumentsOf } from '../parser/words';
import type { Settings } from './script-file';

export function isLeave({ name }: Command, { exitFunctions }: Settings): boolean {
  return name === 'return' || name === 'exit' || exitFunctions.has(name);
}

export function hasOr({ links }: Statement): boolean {
  return links.some(({ operator }) => operator === '||');
}

/** `|| true` */
export function forgives(link: Link | undefined): boolean {
  return link?.operator === '||' && ALWAYS_TRUE.includes(link.name);
}

/** The last command that a link runs: its own, or the one that ends its `{ }` group. */
export function finalCommand(link: Link): SimpleCommand | null {
  const block = soleBlock(link);
  const statement = block?.type === 'group' && block.body.statements.at(-1);
  if (!statement || statement.terminator === '&') return link.simple;
  // In `a && { b || return 1; }` the guard does not reach back to `a`.
  return link.operator === '&&' && hasOr(statement) ? null : finalCommand(statement.last);
}

export function leaves(link: Link, settings: Settings): boolean {
  const command = finalCommand(link);
  return command !== null && isLeave(command, settings);
}

export function breaksOrContinues(link: Link): boolean {
  const name = finalCommand(link)?.name;
  return name === 'break' || name === 'continue';
}

export function jumps(link: Link, settings: Settings): boolean {
  return leaves(link, settings) || breaksOrContinues(link);
}

/** `false`, an exit function, or `return` or `exit` with a literal status other than 0. */
export function failsForCertain(link: Link, settings: Settings): boolean {
  const end = soleBlock(link)?.body.statements.at(-1);
  // `(exit 1)` fails without leaving.
  if (end && end.terminator !== '&' && !hasOr(end)) return failsForCertain(end.last, settings);
  const command = finalCommand(link);
  if (command?.name !== 'return' && command?.name !== 'exit') {
    return command !== null && (command.name === 'false' || isLeave(command, settings));
  }
  return /^-?0*[1-9]\d*$/.test(argumentsOf(command).map(literalValue)[0] ?? '');
}
