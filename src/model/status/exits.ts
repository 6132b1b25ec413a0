// Whether some code may end the shell that runs it.
import type { Command, Link } from '../../parser/tree';
import { finalCommand, hasOr } from '../jumps';
import type { Functions } from '../names/functions';
import { perFunction } from '../summary/per-function';

export function mayExit(commands: readonly Command[], functions: Functions): boolean {
  return commands.some(({ name }) => {
    const callee = functions.find(name);
    if (callee) return functionMayExit(callee, functions);
    return name === 'exit' || functions.settings.exitFunctions.has(name);
  });
}

export const functionMayExit = perFunction(
  ({ commands }, functions): boolean => mayExit(commands, functions),
  false,
);

/** Whether a link ends in a call such as `die`, which never comes back. */
export function callsExit(link: Link, functions: Functions): boolean {
  const callee = functions.find(finalCommand(link)?.name ?? '');
  return callee !== undefined && alwaysExits(callee, functions);
}

const alwaysExits = perFunction(({ body, group, commands }, functions): boolean => {
  const end = group?.statements.at(-1);
  if (!end || hasOr(end) || commands.some(({ name }) => name === 'return')) return false;
  const { last } = body.statements[0];
  return finalCommand(last)?.name === 'exit' || callsExit(last, functions);
}, false);
