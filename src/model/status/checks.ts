// Commands that are there for their status.
import { roleOf, withoutUsualPath } from '../../harness/command-table';
import { COMPARISONS, TESTS } from '../../harness/commands';
import { PLAIN } from '../../harness/plain';
import { textOf } from '../../lexer/source';
import type { Command } from '../../parser/tree';
import { innermostInvocation } from '../commands/invocation';
import { isArithmetic } from '../conditionals';
import { followOutput, keepsOutput } from '../redirects';

/**
 * An `expression` is `test`, `[ ]`, `[[ ]]` or a `(( ))` that changes nothing. A `quiet` check prints
 * nothing, as `grep -q`. A `comparison` prints only where it fails, and a `search` prints what it finds.
 */
export type CheckKind = 'expression' | 'quiet' | 'comparison' | 'search';

const CHANGES_VARIABLE = /\+\+|--|(?:[^=!<>]|<<|>>)=(?!=)/;

/** Undefined for any other command, and for one whose output a file keeps. */
export function checkKindOf(command: Command): CheckKind | undefined {
  if (command.type === 'expression') {
    const isChange = isArithmetic(command) && CHANGES_VARIABLE.test(textOf(command.words[0]));
    return isChange ? undefined : 'expression';
  }
  const role = roleOf(withoutUsualPath(command.name));
  if (role !== 'check' && role !== 'wrapper') return;
  // A framework's own wrappers deal with the status themselves.
  const call = innermostInvocation(command, PLAIN);
  if (TESTS.includes(call.name)) return 'expression';
  if (call.spec?.role !== 'check' || keepsOutput(command)) return;
  if (followOutput(command, 1) === 'lost' || call.has('quiet')) return 'quiet';
  return COMPARISONS.includes(call.name) ? 'comparison' : 'search';
}

/** A standard command that is run for its verdict. */
export function isCheckTool(name: string): boolean {
  return roleOf(name) === 'check' || name === 'jq';
}
