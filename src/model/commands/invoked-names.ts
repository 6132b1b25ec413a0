import type { Harness } from '../../harness/harness';
import { assignedValueStart } from '../../lexer/assignment';
import { literalValue } from '../../lexer/unquote';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';

/** The names of the commands that get to run: `test_must_fail env A=b git log` gives three. */
export function invokedNames(command: SimpleCommand, { wrappers }: Harness): string[] {
  const names = [command.name];
  if (!wrappers.has(command.name)) return names;
  for (const word of argumentsOf(command)) {
    if (isAssignmentWord(word)) continue;
    const name = literalValue(word) ?? '';
    // `command -v name` only looks the name up.
    if (names.at(-1) === 'command' && /^-[vV]$/.test(name)) break;
    if (/^(?:-|\d+$|!$)/.test(name)) continue;
    names.push(name);
    if (!wrappers.has(name)) break;
  }
  return names;
}

/** The command that does the work: `git` in `test_must_fail env A=b git log`. */
export function innermostName(command: SimpleCommand, harness: Harness): string {
  return harness.wrappers.has(command.name)
    ? (invokedNames(command, harness).at(-1) ?? '')
    : command.name;
}

/** The arguments of that command. */
export function innermostArguments(command: SimpleCommand, harness: Harness): Word[] {
  const words = argumentsOf(command);
  const name = innermostName(command, harness);
  if (name === command.name) return words;
  return words.slice(
    words.findIndex((word) => !isAssignmentWord(word) && (literalValue(word) ?? '') === name) + 1,
  );
}

export function isAssignmentWord({ source, start, end }: Word): boolean {
  return assignedValueStart(source.codes, start, end) >= 0;
}
