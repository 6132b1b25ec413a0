// A position in a walk over the tree, and what surrounds it.
import type { Notes } from '../lexer/notes';
import type { Test } from '../parser/test-calls';
import { someInList } from '../parser/traverse';
import type { Command, Expansion, Link, List, Statement, Word } from '../parser/tree';
import { memoize } from '../support/memoize';
import { followOutput, redirectsInput, type Descriptor, type Destination } from './redirects';
import type { ScriptFile } from './script-file';

/** The script outside its test bodies, a body, or other code that tests run. */
export type UnitKind = 'script' | 'test' | 'helper';

/** A stretch of code that is walked in one go. */
export interface Unit {
  readonly kind: UnitKind;
  readonly file: ScriptFile;
  readonly list: List;
  /** Null for a helper function or a Bats test, which was parsed as part of its script. */
  readonly notes: Notes | null;
  readonly test: Test | null;
}

export function helperUnit(list: List, file: ScriptFile, notes: Notes | null = null): Unit {
  return { kind: 'helper', file, list, notes, test: null };
}

export type Role =
  'unit' | 'condition' | 'branch' | 'loop' | 'group' | 'subshell' | 'function' | 'substitution';

/** A list that the walk is in, and how far it has come there. Valid only during a visit. */
export interface Scope {
  readonly unit: Unit;
  readonly file: ScriptFile;
  /** Its command holds this list. */
  readonly parent: Scope | null;
  readonly list: List;
  readonly role: Role;
  /** For a substitution: itself, and the word that holds it. */
  readonly origin: { readonly expansion: Expansion; readonly word: Word } | null;
  statement: Statement;
  statementIndex: number;
  link: Link;
  linkIndex: number;
  command: Command;
}

export function nextStatement({ list, statementIndex }: Scope): Statement | undefined {
  return list.statements.at(statementIndex + 1);
}

export function nextLink({ statement, linkIndex }: Scope): Link | undefined {
  return statement.links.at(linkIndex + 1);
}

/** The scope and those around it, innermost first. */
export function outwards(scope: Scope | null): Scope[] {
  const scopes: Scope[] = [];
  for (let next = scope; next; next = next.parent) scopes.push(next);
  return scopes;
}

export function isIn(role: Role, scope: Scope | null): boolean {
  return scope !== null && (scope.role === role || isIn(role, scope.parent));
}

/** Where the caller decides what becomes of the input, the output and the status. */
export function isInFunction(scope: Scope): boolean {
  return scope.unit.kind === 'helper' || isIn('function', scope);
}

/** Whether the current command runs in a process of its own, where it takes `exit` to get out. */
export function commandRunsInSubshell(scope: Scope): boolean {
  return scope.link.isPipeline || scope.statement.terminator === '&' || listRunsInSubshell(scope);
}

export function listRunsInSubshell({ role, parent }: Scope): boolean {
  if (role === 'subshell' || role === 'substitution') return true;
  return role !== 'function' && parent !== null && commandRunsInSubshell(parent);
}

/** Whether something may feed the current command's standard input. A function's caller may. */
export function mayHaveInput(scope: Scope): boolean {
  const { test, list } = scope.unit;
  if (test && !test.isHeredoc && redirectsInput(test.command)) return true;
  const isFed = ({ link, command, origin }: Scope): boolean =>
    command !== link.commands[0] || origin?.expansion.type === 'process' || redirectsInput(command);
  return isIn('function', scope) || outwards(scope).some(isFed) || replacesInput(list);
}

const replacesInput = memoize((body: List): boolean =>
  someInList(body, (command) => command.name === 'exec' && redirectsInput(command)),
);

/** Whether what the current command writes to `descriptor` is piped, captured or kept in a file. */
export function outputIsRead(scope: Scope, descriptor: Descriptor = 1): boolean {
  let isRedirectable = true;
  for (const { command, link, role } of outwards(scope)) {
    const destination: Destination = isRedirectable
      ? followOutput(command, descriptor)
      : descriptor;
    if (typeof destination === 'string') return destination === 'kept';
    descriptor = destination;
    if (descriptor === 1 && (command !== link.last || role === 'substitution')) return true;
    // A command's words are expanded before its redirections apply.
    isRedirectable = role !== 'substitution';
  }
  return false;
}
