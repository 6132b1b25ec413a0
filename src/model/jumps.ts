import { literalValue } from '../lexer/unquote';
import { soleCommand } from '../parser/traverse';
import type { Command, Link, SimpleCommand, Statement } from '../parser/tree';
import { argumentsOf } from '../parser/words';
import type { Settings } from './script-file';

export function isLeave(command: Command, settings: Settings): boolean {
  if (command.type !== 'simple') return false;
  return (
    command.name === 'return' || command.name === 'exit' || settings.exitFunctions.has(command.name)
  );
}

export function hasOr(statement: Statement): boolean {
  return statement.links.some(({ operator }) => operator === '||');
}

/** The last command that a link runs: its own, or the one that ends its `{ }` group. */
export function finalCommand(link: Link): SimpleCommand | null {
  const command = soleCommand(link);
  if (command?.type !== 'group') return command?.type === 'simple' ? command : null;
  const last = command.body.statements.at(-1);
  if (!last || last.terminator === '&') return null;
  // In `a && { b || return 1; }` the guard does not reach back to `a`.
  if (link.operator === '&&' && hasOr(last)) return null;
  return finalCommand(last.last);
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
  const block = soleCommand(link);
  const last =
    block?.type === 'subshell' || block?.type === 'group' ? block.body.statements.at(-1) : null;
  // `(exit 1)` fails without leaving.
  if (last && last.terminator !== '&' && !hasOr(last)) {
    return failsForCertain(last.last, settings);
  }
  const command = finalCommand(link);
  if (!command) return false;
  if (command.name !== 'return' && command.name !== 'exit') {
    return command.name === 'false' || settings.exitFunctions.has(command.name);
  }
  const status = argumentsOf(command).at(0);
  return status !== undefined && /^-?0*[1-9]\d*$/.test(literalValue(status) ?? '');
}
