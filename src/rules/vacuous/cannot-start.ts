// Commands that are expected to fail, and would do so without ever running.
import { isStandardCommand } from '../../harness/command-table';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { isAssignmentWord } from '../../model/commands/invocation';
import { plainNameBehind } from '../../model/commands/invoked-names';
import { patternOf } from '../../model/commands/patterns';
import { isInFunction } from '../../model/surroundings';
import { functionNames } from '../../model/names/libraries';
import type { Scope } from '../../model/scope';
import { hasLiteralSpace } from '../../parser/test-calls';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { unlessByExitStatus, type Flaw } from './check';

export const LATE_NEGATION =
  "after an assignment, '!' is a command that does not exist, so this fails without running; put the '!' first, or remove it";

/** For the command that `test_must_fail` or `run` is given. */
export function flawOfCheckedCommand(command: SimpleCommand, scope: Scope): Flaw {
  const { file, kind } = scope.unit;
  const { statusChecks, ownOption } = file.settings.harness;
  // Outside the tests, some harnesses take a title or a string of code there.
  if (kind === 'script' && !isInFunction(scope)) return;
  const words = plainNameBehind(command, file.settings.harness) ? [] : argumentsOf(command);
  const name = words
    .slice(statusChecks.get(command.name))
    .find((word) => !ownOption.test(textOf(word)));
  const flaw = name && flawOfName(name, scope);
  // 127 is the status of a command that cannot start, and a script's own version may use `eval`.
  if (!flaw || /^\S+ -?127 /.test(textOf(command)) || functionNames(file).has(command.name)) return;
  return flaw;
}

export function flawOfName(name: Word, scope: Scope): Flaw {
  if (isAssignmentWord(name)) {
    return "here the assignment is taken for the command, which fails without running; put 'env' before it";
  }
  if (!hasLiteralSpace(name) || name.flags & WordFlag.Opaque || isPath(name, scope)) return;
  const message =
    "in quotes, all this is one command's name, so it fails without running; remove the quotes";
  return unlessByExitStatus(message, scope);
}

/** `"my tools/frob"`, as opposed to `"cat logs/a"` and `"frob -C a/b"`. */
function isPath(name: Word, { unit }: Scope): boolean {
  const text = patternOf(name);
  const [program] = text.split(' ');
  const startsCommand =
    text.includes(' -') || unit.file.settings.commands.has(program) || isStandardCommand(program);
  return program.includes('/') || (text.includes('/') && !startsCommand);
}
