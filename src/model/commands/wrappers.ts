// Functions that run their arguments as a command.
import { textOf } from '../../lexer/source';
import type { Command } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { findFunction } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import type { ScriptFile } from '../script-file';

/** A function's arguments, or a variable of its own: `"$@"`, `$1`, `"$name"`. */
const ARGUMENTS = /^"?\$\{?(?:[@*\d]|[a-z_][a-z_\d]*(?:\[@\])?)\}?"?$/;

/** Whether a command is one of those, or evaluates one. */
export function runsArguments(command: Command): boolean {
  const { name } = command;
  const first = (name === '' || name === 'eval') && wordsOf(command).at(name === '' ? 0 : 1);
  return !!first && ARGUMENTS.test(textOf(first));
}

/** Whether a harness's wrapper is the usual one of its name, or a function that runs `"$@"`. */
export function runsItsArguments(name: string, file: ScriptFile): boolean {
  return findFunction(name, file) ? runsAllArguments(name, file) : !sourceClosure(file).gaps.length;
}

/** Whether a function runs `"$@"`, or hands its arguments to a function that does. */
export function runsAllArguments(name: string, file: ScriptFile): boolean {
  const commandsOf = (each: string): readonly Command[] => findFunction(each, file)?.commands ?? [];
  const runs = (command: Command): boolean => textOf(command).startsWith('"$@"');
  const handsOn = (command: Command): boolean =>
    textOf(command) === `${command.name} "$@"` && commandsOf(command.name).some(runs);
  return commandsOf(name).some((command) => runs(command) || handsOn(command));
}
