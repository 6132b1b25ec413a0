// Options that matter for a whole script, wherever they come from.
import { hasQuotedBodies } from '../../harness/harness';
import { invocationOf } from '../commands/invocation';
import { hasRunner, sourceClosure } from '../names/libraries';
import { bodyCommands } from '../names/test-code';
import { perFile, type ScriptFile } from '../script-file';
import { changeBy, interpreterOptions, type OptionName, type Options } from './options';

/** Whether the script, a library or its runner switches an option on anywhere. */
export function mayHaveOption(name: OptionName, file: ScriptFile): boolean {
  const setsIt = (each: ScriptFile): boolean =>
    changesIn(each).some((change) => change[name] === 'on');
  return (
    sourceClosure(file).files.some(setsIt) ||
    (!hasQuotedBodies(file.settings.harness) && hasRunner(file, setsIt))
  );
}

const changesIn = perFile((file: ScriptFile): Options[] => {
  const { text } = file.lines;
  const hasInQuotes = hasQuotedBodies(file.settings.harness) && /\b(?:set|shopt)\s+-/.test(text);
  return [...file.script.switches, ...(hasInQuotes ? bodyCommands(file) : [])]
    .filter((command) => command.type === 'simple')
    .filter(({ name }) => name === 'set' || name === 'shopt')
    .map((command) => changeBy(invocationOf(command)))
    .concat(interpreterOptions(text));
});
