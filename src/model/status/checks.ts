// Commands that are there for their status.
import { roleOf, withoutUsualPath } from '../../harness/command-table';
import { COMPARISONS, TESTS } from '../../harness/commands';
import { PLAIN } from '../../harness/plain';
import { textOf } from '../../lexer/source';
import type { Command } from '../../parser/tree';
import { innermostInvocation } from '../commands/invocation';
import { isArithmetic } from '../conditionals';
import { followOutput } from '../redirects';

/**
 * An `expression` is `test`, `[ ]`, `[[ ]]` or a `(( ))` that changes nothing. A `quiet` check prints
 * nothing, as `grep -q`. A `comparison` prints only where it fails, and a `search` prints what it finds.
 */
export type CheckKind = 'expression' | 'quiet' | 'comparison' | 'search';

/** Undefined for any other command, and for one whose output a file keeps. */
export function checkKindOf(command: Command): CheckKind | undefined {
  if (command.type === 'expression') {
    return changesVariable(command) ? undefined : 'expression';
  }
  if (command.type !== 'simple') return;
  const role = roleOf(withoutUsualPath(command.name));
  if (role !== 'check' && role !== 'wrapper') return;
  // A framework's own wrappers deal with the status themselves.
  const invocation = innermostInvocation(command, PLAIN);
  const { name, spec } = invocation;
  if (TESTS.includes(name)) return 'expression';
  const output = followOutput(command, 1);
  if (spec?.role !== 'check' || output === 'kept') return;
  if (output === 'lost' || invocation.has('quiet')) return 'quiet';
  return COMPARISONS.includes(name) ? 'comparison' : 'search';
}

function changesVariable(command: Command & { type: 'expression' }): boolean {
  const text = command.words.map(textOf).join(' ');
  return isArithmetic(command) && /\+\+|--|(?:[^=!<>]|<<|>>)=(?!=)/.test(text);
}
