import { PLAIN_TOOLS } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { hasLiteralSpace } from '../../parser/test-calls';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { isAssignmentWord } from './invoked-names';
import type { ScriptFile } from '../script-file';
import { patternOf } from './patterns';

export type StartFlaw = 'quoted command' | 'assignment as command';

/** Why a command that is expected to fail would do so without ever running. */
export function flawOfNegated(
  words: readonly Word[],
  { settings }: ScriptFile,
): StartFlaw | undefined {
  if (words.length === 0) return;
  const [first] = words;
  if (isAssignmentWord(first)) return 'assignment as command';
  if (!hasLiteralSpace(first) || first.flags & WordFlag.Opaque) return;
  const text = patternOf(first);
  const [program] = text.split(' ');
  // `"my tools/frob"` is a path.
  const isPath =
    text.includes('/') &&
    !/ -/.test(text) &&
    !settings.commands.has(program) &&
    !PLAIN_TOOLS.has(program);
  return isPath || program.includes('/') ? undefined : 'quoted command';
}

/** The command that a status check such as `test_must_fail` runs, with its arguments. */
export function checkedCommand(
  command: SimpleCommand,
  { statusChecks, ownOption }: Harness,
): Word[] {
  const words = argumentsOf(command).slice(statusChecks.get(command.name));
  const start = words.findIndex((word) => !ownOption.test(textOf(word)));
  return start < 0 ? [] : words.slice(start);
}
