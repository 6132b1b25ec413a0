import { assignedValueStart } from '../../lexer/assignment';
import { literalValue } from '../../lexer/unquote';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';

/** They exist for their verdict on another command's status. */
export const STATUS_CHECKS: ReadonlySet<string> = new Set([
  'test_must_fail',
  'test_might_fail',
  'test_expect_code',
]);

const WRAPPERS: ReadonlySet<string> = new Set([
  ...STATUS_CHECKS, 'env', 'test_env', 'command', 'exec', 'time', 'nongit', 'test_terminal', 'verbose',
]); // prettier-ignore

/** The names of the commands that get to run: `test_must_fail env A=b git log` gives three. */
export function invokedNames(command: SimpleCommand): string[] {
  const names = [command.name];
  if (!WRAPPERS.has(command.name)) return names;
  for (const word of argumentsOf(command)) {
    if (isAssignmentWord(word)) continue;
    const name = literalValue(word) ?? '';
    // `command -v name` only looks the name up.
    if (names.at(-1) === 'command' && /^-[vV]$/.test(name)) break;
    if (/^(?:-|\d+$)/.test(name)) continue;
    names.push(name);
    if (!WRAPPERS.has(name)) break;
  }
  return names;
}

export function isAssignmentWord({ source, start, end }: Word): boolean {
  return assignedValueStart(source.codes, start, end) >= 0;
}
