// A check, with what the commands around it make of its result. `call` is the one behind any wrappers.
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { literalValue } from '../../lexer/unquote';
import { innermostInvocation, Invocation } from '../../model/commands/invocation';
import { runsAllArguments, runsItsArguments } from '../../model/commands/wrappers';
import { findFunction } from '../../model/names/functions';
import { outputIsRead, type Scope } from '../../model/scope';
import type { ScriptFile } from '../../model/script-file';
import { goesByExitStatus } from '../../model/status/verdict';
import type { Command } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';

const STATUS_CHECK = /^assert_success$|^\[.*\$status\b/;

/** In the code that a test guards, a sign that it is part of the verdict. */
export const SIGN_OF_VERDICT = /pass|fail|error|exit|return|die|false/i;

/** What is wrong with a check, as a message. */
export type Flaw = string | undefined;

/** For the forms that are too often harmless in a script without `set -e`. */
export function unlessByExitStatus<Found>(found: Found, { file }: Scope): Found | undefined {
  return found && !goesByExitStatus(file) ? found : undefined;
}

/** Undefined where a wrapper may change the arguments, or take them for something else. */
export function checkBehindWrappers({ command, file }: Scope): Invocation | undefined {
  const call = innermostInvocation(command, file.harness);
  // To a project's own `assert`, the word `test` may be the text that is expected.
  const handsOn = ({ name, spec }: Invocation): boolean =>
    spec
      ? name !== 'xargs'
      : file.harness.statusChecks.has(name) || call.name === '[' || runsItsArguments(name, file);
  return call.wrappers.every(handsOn) ? call : undefined;
}

/** `must test -n $id`, where the project's own `must` runs its arguments or gives them to `run`. */
export function checkBehindFunction({ command, file }: Scope): Invocation | undefined {
  const isRun = isRunOrAlias(command.name, file);
  if (!isRun && !runsAllArguments(command.name, file)) return;
  const [first, ...words] = argumentsOf(command);
  const wrapper = new Invocation(isRun ? RUN.name : command.name, []);
  return new Invocation(literalValue(first) ?? '', words, [wrapper]);
}

/** By `!`, `refute`, `test_must_fail`, `run !` or `run -1`. */
export function isNegated(call: Invocation, { link, file }: Scope): boolean {
  const negates = ({ name, words }: Invocation): boolean =>
    name === RUN.name
      ? words.slice(0, 1).some((word) => /^(?:!|-[1-9]\d*)$/.test(textOf(word)))
      : name === 'refute' || file.harness.statusChecks.has(name);
  return link.negated !== call.wrappers.some(negates);
}

export function outputIsUsed(call: Invocation, scope: Scope): boolean {
  const isUnderRun = call.wrappers.some(({ name }) => name === RUN.name);
  return outputIsRead(scope) || (isUnderRun && !onlyStatusCounts(scope));
}

/** Whether the current `run` is followed by checks of its status alone, up to the next or the test's end. */
function onlyStatusCounts({ list, statement, statementIndex, parent, unit, file }: Scope): boolean {
  const isInTestItself = unit.kind === 'test' && parent?.role === 'unit';
  if (!isInTestItself || statement.links.length > 1) return false;
  for (let index = statementIndex + 1; index < list.statements.length; index++) {
    const next = list.statements[index];
    if (/output|lines/.test(textOf(next))) return false;
    if (!STATUS_CHECK.test(textOf(next))) return isRunOrAlias(next.links[0].name, file);
  }
  return true;
}

/** `run`, or a function that does nothing but hand its arguments to it. */
function isRunOrAlias(name: string, file: ScriptFile): boolean {
  const handsOn = (each: Command): boolean =>
    each.type !== 'simple' || (each.name === RUN.name && textOf(each).endsWith(' "$@"'));
  return findFunction(name, file)?.commands.every(handsOn) ?? name === RUN.name;
}
