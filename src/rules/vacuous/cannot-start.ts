// Commands that are expected to fail, and would do so without ever running.
import { isStandardCommand } from '../../harness/command-table';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { isAssignmentWord, plainNameBehind } from '../../model/commands/invocation';
import { patternOf } from '../../model/commands/patterns';
import { isInFunction, type Scope } from '../../model/scope';
import { functionsByName } from '../../model/summary';
import { hasLiteralSpace } from '../../parser/test-calls';
import type { Command, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { unlessByExitStatus, type Flaw } from './check';

export const LATE_NEGATION =
  "after an assignment, '!' is a command that does not exist, so this fails without running; put the '!' first, or remove it";
const ASSIGNMENT =
  "here the assignment is taken for the command, which fails without running; put 'env' before it";
const ONE_NAME =
  "in quotes, all this is one command's name, so it fails without running; remove the quotes";

/** For the command that `test_must_fail` or `run` is given. */
export function flawOfCheckedCommand(command: Command, scope: Scope): Flaw {
  const { file, unit } = scope;
  const { statusChecks, ownOption } = file.harness;
  // Outside the tests, some harnesses take a title or a string of code there.
  if ((unit.kind === 'script' && !isInFunction(scope)) || plainNameBehind(command, file.harness)) {
    return;
  }
  const words = argumentsOf(command).slice(statusChecks.get(command.name));
  const flaw = flawOfName(
    words.find((word) => !ownOption.test(textOf(word))),
    scope,
  );
  // 127 is the status of a command that cannot start, and a script's own version may use `eval`.
  if (!flaw || /^\S+ -?127 /.test(textOf(command)) || functionsByName(file).has(command.name)) {
    return;
  }
  return flaw;
}

export function flawOfName(name: Word | undefined, scope: Scope): Flaw {
  if (!name || isAssignmentWord(name)) return name && ASSIGNMENT;
  if (!hasLiteralSpace(name) || name.flags & WordFlag.Opaque || isPath(name, scope)) return;
  return unlessByExitStatus(ONE_NAME, scope);
}

/** `"my tools/frob"`, as opposed to `"cat logs/a"` and `"frob -C a/b"`. */
function isPath(name: Word, { file }: Scope): boolean {
  const text = patternOf(name);
  const [program] = text.split(' ');
  const isCommand =
    text.includes(' -') || file.settings.commands.has(program) || isStandardCommand(program);
  return program.includes('/') || (text.includes('/') && !isCommand);
}
