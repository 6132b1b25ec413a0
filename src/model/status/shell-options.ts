// Whether a script runs under `set -e` or `set -u`, wherever that comes from.
import { textOf } from '../../lexer/source';
import { literalValue } from '../../lexer/unquote';
import type { Test } from '../../parser/test-calls';
import { bodiesOf } from '../../parser/traverse';
import type { Command, List, SimpleCommand } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { commandsOf, findFunction } from '../names/functions';
import { hasRunner, isSourcing, sourceClosure } from '../names/libraries';
import { scriptCommands } from '../names/test-code';

export interface ShellOption {
  readonly letter: string;
  readonly name: string;
}

export const ERREXIT: ShellOption = { letter: 'e', name: 'errexit' };
export const NOUNSET: ShellOption = { letter: 'u', name: 'nounset' };

/** By itself, in its tests, or through a library or a runner. */
export const setsErrexit = perFile((file: ScriptFile) => runsUnder(ERREXIT, file));
export const setsNounset = perFile((file: ScriptFile) => runsUnder(NOUNSET, file));

/** Whether it comes from elsewhere than a `set` in the script's top level or tests. */
export function inheritsErrexit(file: ScriptFile): boolean {
  return inherits(ERREXIT, file) || (file.settings.plain === 'always' && !setsErrexit(file));
}

/** True for `set -e` in any spelling, false for `set +e`, and undefined for any other command. */
export function switchesOption(command: Command, option: ShellOption): boolean | undefined {
  if (!setsOptions(command)) return;
  const words = argumentsOf(command).map((word) => literalValue(word) ?? textOf(word));
  if (command.name === 'set') return switchIn(words, option);
  return words.includes(option.name) ? words.some((word) => /^-\w*s/.test(word)) : undefined;
}

function switchIn(words: readonly string[], { letter, name }: ShellOption): boolean | undefined {
  let isOn: boolean | undefined;
  for (let index = 0; index < words.length && /^[-+][A-Za-z]+$/.test(words[index]); index++) {
    const flags = words[index];
    const longName = flags.includes('o') ? words[++index] : '';
    if (flags.includes(letter) || longName === name) isOn = flags.startsWith('-');
  }
  return isOn;
}

function runsUnder(option: ShellOption, file: ScriptFile): boolean {
  const { list, tests } = file.script;
  const isOn = (command: Command): boolean => switchesOption(command, option) === true;
  return (
    commandsInShell(list).some(isOn) ||
    tests.some((test) => commandsOfTest(test).some(isOn)) ||
    inherits(option, file)
  );
}

const inherits = perFileAnd(
  (option: ShellOption, file: ScriptFile): boolean =>
    getsFromElsewhere(option, file) || hasRunner(file, (runner) => sourcesUnder(option, runner)),
);

/** A runner may give each test a shell of its own: `( set -e; . "$test" )`. */
const sourcesUnder = perFileAnd((option: ShellOption, runner: ScriptFile): boolean => {
  const subshells = scriptCommands(runner)
    .flatMap((command) => (command.type === 'subshell' ? command.body : []))
    .filter((list) =>
      commandsInShell(list).some((each) => isSourcing(each, runner.settings.harness)),
    );
  return (
    [runner.script.list, ...subshells].some((list) => switchesIn(list, option).includes(true)) ||
    getsFromElsewhere(option, runner)
  );
});

const getsFromElsewhere = perFileAnd(
  (option: ShellOption, file: ScriptFile): boolean =>
    switchIn(interpreterOptions(file.lines.text), option) === true ||
    sourceClosure(file).files.some((library) => library !== file && leavesOn(option, library)) ||
    commandsInShell(file.script.list).some((command) => callSwitchesOn(command, option, file)),
);

function commandsOfTest({ inline, definition }: Test): readonly Command[] {
  if (inline) return commandsInShell(inline);
  return definition ? commandsOf(definition) : [];
}

const leavesOn = perFileAnd(
  (option: ShellOption, { script }: ScriptFile): boolean =>
    switchesIn(script.list, option).at(-1) ?? false,
);

/** A set-up function, or `main`. One that switches the option off first only puts it back. */
function callSwitchesOn(command: Command, option: ShellOption, file: ScriptFile): boolean {
  const callee = command.type === 'simple' ? findFunction(command.name, file) : undefined;
  return callee !== undefined && switchesIn(callee.definition.body, option).at(0) === true;
}

function switchesIn(list: List, option: ShellOption): boolean[] {
  return settersIn(list).flatMap((command) => switchesOption(command, option) ?? []);
}

const settersIn = memoize((list: List) => commandsInShell(list).filter(setsOptions));

function setsOptions(command: Command): command is SimpleCommand {
  return command.type === 'simple' && (command.name === 'set' || command.name === 'shopt');
}

/** Those that the list's own shell runs: not in a function, a `( )` or a pipeline. */
const commandsInShell = memoize((list: List): readonly Command[] => addCommandsInShell(list, []));

function addCommandsInShell({ statements }: List, found: Command[]): Command[] {
  for (const { links } of statements) {
    for (const { commands } of links) {
      const [command] = commands;
      if (commands.length > 1 || command.type === 'subshell') continue;
      found.push(command);
      if (command.type === 'simple') continue;
      for (const body of bodiesOf(command)) addCommandsInShell(body, found);
    }
  }
  return found;
}

/** What follows the shell's name in a `#!` line. */
function interpreterOptions(text: string): string[] {
  return /^\ufeff?#!.*?sh[ \t]+(.*)/.exec(text)?.[1].split(/\s+/) ?? [];
}

/** Whether the script, a library or its runner switches an option on anywhere. */
export function mayHaveOption(name: 'pipefail' | 'lastpipe', file: ScriptFile): boolean {
  const setsIt = ({ lines }: ScriptFile): boolean =>
    new RegExp(`^[^#\\n]*\\b(?:set|shopt)\\s.*${name}|^#!.*${name}`, 'm').test(lines.text);
  return sourceClosure(file).files.some(setsIt) || hasRunner(file, setsIt);
}
