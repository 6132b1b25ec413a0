// Functions that run their arguments as a command.
import { textOf } from '../../lexer/source';
import type { Command, SimpleCommand } from '../../parser/tree';
import { commandsOf, findFunction } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import type { ScriptFile } from '../script-file';

/** Whether a harness's wrapper is the usual one of its name, or a function that runs `"$@"`. */
export function runsItsArguments(name: string, file: ScriptFile): boolean {
  return findFunction(name, file)
    ? commandsThatRunArguments(name, file).length > 0
    : sourceClosure(file).gaps.length === 0;
}

/** The `"$@"` in a function, and the calls that hand its arguments to a function that has one. */
export function commandsThatRunArguments(name: string, file: ScriptFile): SimpleCommand[] {
  const commandsIn = (callee: string): SimpleCommand[] => {
    const definition = findFunction(callee, file)?.definition;
    return definition ? commandsOf(definition).filter(isSimple) : [];
  };
  const runs = (command: SimpleCommand): boolean => textOf(command).startsWith('"$@"');
  const handsOn = (command: SimpleCommand): boolean =>
    textOf(command) === `${command.name} "$@"` && commandsIn(command.name).some(runs);
  return commandsIn(name).filter((command) => runs(command) || handsOn(command));
}

function isSimple(command: Command): command is SimpleCommand {
  return command.type === 'simple';
}
