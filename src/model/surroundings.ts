import { someInList } from '../parser/traverse';
import type { Command, Link, List, Statement } from '../parser/tree';
import { memoize } from '../support/memoize';
import type { Scope } from './scope';
import { followOutput, redirectsInput, type Descriptor } from './redirects';

export function currentStatement({ list, statementIndex }: Scope): Statement {
  return list.statements[statementIndex];
}

export function currentLink(scope: Scope): Link {
  return currentStatement(scope).links[scope.linkIndex];
}

export function currentCommand(scope: Scope): Command {
  return currentLink(scope).commands[scope.stageIndex];
}

/** The scope and those around it, innermost first. */
export function outwards(scope: Scope | null): Scope[] {
  const scopes: Scope[] = [];
  for (let next = scope; next; next = next.parent) scopes.push(next);
  return scopes;
}

/** Whether the current command runs in a process of its own, where it takes `exit` to get out. */
export function commandRunsInSubshell(scope: Scope): boolean {
  return (
    currentLink(scope).isPipeline ||
    currentStatement(scope).terminator === '&' ||
    listRunsInSubshell(scope)
  );
}

export function listRunsInSubshell({ role, parent }: Scope): boolean {
  if (role === 'subshell' || role === 'substitution') return true;
  return role !== 'function' && parent !== null && commandRunsInSubshell(parent);
}

/** Where the caller decides what becomes of the input, the output and the status. */
export function isInFunction(scope: Scope): boolean {
  return scope.unit.kind === 'helper' || outwards(scope).some(({ role }) => role === 'function');
}

export function isInCondition(scope: Scope): boolean {
  return outwards(scope).some(({ role }) => role === 'condition');
}

/** Whether something may feed the current command's standard input. A function's caller may. */
export function mayHaveInput(scope: Scope): boolean {
  const { test } = scope.unit;
  if (test && !test.isHeredoc && redirectsInput(test.command)) return true;
  const isFed = outwards(scope).some(
    (around) =>
      around.stageIndex > 0 ||
      around.role === 'function' ||
      around.origin?.expansion.type === 'process' ||
      redirectsInput(currentCommand(around)),
  );
  return isFed || replacesInput(scope.unit.list);
}

const replacesInput = memoize((body: List): boolean =>
  someInList(
    body,
    (command) => command.type === 'simple' && command.name === 'exec' && redirectsInput(command),
  ),
);

/** Whether what the current command writes to `descriptor` is piped, captured or kept in a file. */
export function outputIsRead(scope: Scope, descriptor: Descriptor = 1): boolean {
  let isRedirectable = true;
  for (const around of outwards(scope)) {
    const destination: ReturnType<typeof followOutput> = isRedirectable
      ? followOutput(currentCommand(around), descriptor)
      : descriptor;
    if (typeof destination === 'string') return destination === 'kept';
    descriptor = destination;
    const isPiped = around.stageIndex < currentLink(around).commands.length - 1;
    if (descriptor === 1 && (isPiped || around.role === 'substitution')) return true;
    // A command's words are expanded before its redirections apply.
    isRedirectable = around.role !== 'substitution';
  }
  return false;
}
