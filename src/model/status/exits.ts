// Whether some code may end the shell that runs it.
import type { Command, Link } from '../../parser/tree';
import { finalCommand, hasOr } from '../jumps';
import { commandsOf, type Callee, type Functions } from '../names/functions';
import { perFunction } from '../summary/per-function';

export function mayExit(commands: readonly Command[], functions: Functions): boolean {
  return commands.some((command) => {
    if (command.type !== 'simple') return false;
    const { name } = command;
    const callee = functions.find(name);
    if (callee) return functionMayExit(callee, functions);
    return name === 'exit' || functions.settings.exitFunctions.has(name);
  });
}

export const functionMayExit = perFunction(
  ({ definition }: Callee, functions: Functions): boolean =>
    mayExit(commandsOf(definition), functions),
  false,
);

/** Whether a link ends in a call such as `die`, which never comes back. */
export function callsExit(link: Link, functions: Functions): boolean {
  const callee = functions.find(finalCommand(link)?.name ?? '');
  return callee !== undefined && alwaysExits(callee, functions);
}

const alwaysExits = perFunction(({ definition }: Callee, functions: Functions): boolean => {
  const link = definition.body.statements[0].last;
  const [body] = link.commands;
  const last = body.type === 'group' ? body.body.statements.at(-1) : undefined;
  const mayReturn = commandsOf(definition).some(
    (each) => each.type === 'simple' && each.name === 'return',
  );
  if (!last || hasOr(last) || mayReturn) return false;
  return finalCommand(link)?.name === 'exit' || callsExit(link, functions);
}, false);
