// Commands that run the rest of their arguments as a command.
import { TESTS } from '../../harness/commands';
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import type { Command, SimpleCommand, Word } from '../../parser/tree';
import { currentStatement } from '../surroundings';
import { commandsOf, findFunction } from '../names/functions';
import { innermostArguments, innermostName } from './invoked-names';
import { sourceClosure } from '../names/libraries';
import type { Scope } from '../scope';
import type { ScriptFile } from '../script-file';
import { checkedCommand } from './cannot-start';
import type { TestCall } from './test-expression';

const STATUS_CHECK = /^assert_success$|^\[.*\$status\b/;

/** The `test` or `[` behind a wrapper, as in `assert [ -n "$id" ]`. */
export function wrappedTest(command: SimpleCommand, file: ScriptFile): TestCall | undefined {
  const { harness } = file.settings;
  const name = innermostName(command, harness);
  // To a project's own `assert`, the word `test` may be the text that is expected.
  if (!TESTS.includes(name) || (name === 'test' && !runsItsArguments(command.name, file))) return;
  return { name, words: innermostArguments(command, harness), redirects: [] };
}

/** Whether a wrapper is the usual one of its name, or a function that runs `"$@"`. */
export function runsItsArguments(name: string, file: ScriptFile): boolean {
  const definition = findFunction(name, file)?.definition;
  if (!definition) return sourceClosure(file).gaps.length === 0;
  return commandsOf(definition).some(
    (each) => each.type === 'simple' && textOf(each).startsWith('"$@"'),
  );
}

/** The command that `run`, or a function that hands its arguments to `run`, is given. */
export function commandUnderRun(command: SimpleCommand, file: ScriptFile): Word[] {
  const definition = findFunction(command.name, file)?.definition;
  const handsOn = (each: Command): boolean =>
    each.type !== 'simple' || (each.name === RUN.name && textOf(each).endsWith(' "$@"'));
  const isRun = definition ? commandsOf(definition).every(handsOn) : command.name === RUN.name;
  return isRun ? checkedCommand(command, file.settings.harness) : [];
}

/** Whether the current `run` is followed by checks of its status alone, up to the next or the test's end. */
export function onlyStatusCounts(scope: Scope): boolean {
  const { list, statementIndex, parent, unit } = scope;
  if (parent?.role !== 'unit' || currentStatement(scope).links.length > 1) return false;
  for (let index = statementIndex + 1; index < list.statements.length; index++) {
    const { start, end, links } = list.statements[index];
    const text = list.source.text.slice(start, end);
    if (/output|lines/.test(text)) return false;
    if (STATUS_CHECK.test(text)) continue;
    const { simple } = links[0];
    return simple !== null && commandUnderRun(simple, unit.file).length > 0;
  }
  return true;
}
