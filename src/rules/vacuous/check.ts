// A check, with what the commands around it make of its result.
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { literalValue } from '../../lexer/unquote';
import { innermostInvocation, Invocation } from '../../model/commands/invocation';
import { commandsThatRunArguments, runsItsArguments } from '../../model/commands/wrappers';
import { commandsOf, findFunction } from '../../model/names/functions';
import type { Scope } from '../../model/scope';
import type { ScriptFile } from '../../model/script-file';
import { goesByExitStatus } from '../../model/status/verdict';
import { currentLink, currentStatement, outputIsRead } from '../../model/surroundings';
import type { Command, SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';

const STATUS_CHECK = /^assert_success$|^\[.*\$status\b/;

/** In the code that a test guards, a sign that it is part of the verdict. */
export const SIGN_OF_VERDICT = /pass|fail|error|exit|return|die|false/i;

export interface Check {
  /** The command behind any wrappers. */
  readonly call: Invocation;
  readonly command: SimpleCommand;
  readonly scope: Scope;
}

/** What is wrong with a check, as a message. */
export type Flaw = string | undefined;

/** For the forms that are too often harmless in a script without `set -e`. */
export function unlessByExitStatus<Found>(found: Found, { unit }: Scope): Found | undefined {
  return found && !goesByExitStatus(unit.file) ? found : undefined;
}

/** Undefined where a wrapper may change the arguments, or take them for something else. */
export function checkBehindWrappers(command: SimpleCommand, scope: Scope): Check | undefined {
  const { file } = scope.unit;
  const { harness } = file.settings;
  const call = innermostInvocation(command, harness);
  // To a project's own `assert`, the word `test` may be the text that is expected.
  const handsOn = ({ name, spec }: Invocation): boolean =>
    spec
      ? name !== 'xargs'
      : harness.statusChecks.has(name) || call.name === '[' || runsItsArguments(name, file);
  return call.wrappers.every(handsOn) ? { call, command, scope } : undefined;
}

/** `must test -n $id`, where the project's own `must` runs its arguments or gives them to `run`. */
export function checkBehindFunction(command: SimpleCommand, scope: Scope): Check | undefined {
  const { file } = scope.unit;
  const { name } = command;
  const isRun = isRunOrAlias(name, file);
  if (!isRun && commandsThatRunArguments(name, file).length === 0) return;
  const [first, ...words] = argumentsOf(command) as [Word, ...Word[]];
  const wrapper = new Invocation(isRun ? RUN.name : name, []);
  return { call: new Invocation(literalValue(first) ?? '', words, wrapper), command, scope };
}

/** By `!`, `refute`, `test_must_fail`, `run !` or `run -1`. */
export function isNegated({ call, scope }: Check): boolean {
  const { statusChecks } = scope.unit.file.settings.harness;
  const negates = ({ name, words }: Invocation): boolean =>
    name === RUN.name
      ? words.slice(0, 1).some((word) => /^(?:!|-[1-9]\d*)$/.test(textOf(word)))
      : name === 'refute' || statusChecks.has(name);
  return currentLink(scope).negated !== call.wrappers.some(negates);
}

export function outputIsUsed({ call, scope }: Check): boolean {
  const isUnderRun = call.wrappers.some(({ name }) => name === RUN.name);
  return outputIsRead(scope) || (isUnderRun && !onlyStatusCounts(scope));
}

/** Whether the current `run` is followed by checks of its status alone, up to the next or the test's end. */
function onlyStatusCounts(scope: Scope): boolean {
  const { list, statementIndex, parent, unit } = scope;
  const isInTestItself = unit.kind === 'test' && parent?.role === 'unit';
  if (!isInTestItself || currentStatement(scope).links.length > 1) return false;
  for (let index = statementIndex + 1; index < list.statements.length; index++) {
    const { start, end, links } = list.statements[index];
    const text = list.source.text.slice(start, end);
    if (/output|lines/.test(text)) return false;
    if (!STATUS_CHECK.test(text)) return isRunOrAlias(links[0].name, unit.file);
  }
  return true;
}

/** `run`, or a function that does nothing but hand its arguments to it. */
function isRunOrAlias(name: string, file: ScriptFile): boolean {
  const definition = findFunction(name, file)?.definition;
  const handsOn = (each: Command): boolean =>
    each.type !== 'simple' || (each.name === RUN.name && textOf(each).endsWith(' "$@"'));
  return definition ? commandsOf(definition).every(handsOn) : name === RUN.name;
}
