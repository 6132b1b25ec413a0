// Commands that are there for their status, in a script that counts on `set -e`.
import { COMPARISONS, GREPS, TESTS, TIDYING } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { RUN } from '../../harness/run';
import { DESCRIBES_MACHINE } from '../../harness/wording';
import { textOf, type Span } from '../../lexer/source';
import { commandsIn } from '../../parser/traverse';
import type { Command, Link, List, SimpleCommand, Statement } from '../../parser/tree';
import { expandingWords } from '../../parser/words';
import type { ScriptFile } from '../script-file';
import { hasOption, isArithmetic } from '../conditionals';
import { followOutput } from '../redirects';

export function lastStage({ commands }: Link): Command {
  return commands[commands.length - 1];
}

export function textIn({ source }: List, { start, end }: Pick<Span, 'start' | 'end'>): string {
  return source.text.slice(start, end);
}

/** The variables that some code reads. Where it starts with `((`, any name may be one. */
export function variablesIn(text: string): string[] {
  const pattern = text.startsWith('((') ? /([a-zA-Z_]\w*)/g : /\$\{?#?(\w+)/g;
  return Array.from(text.matchAll(pattern), ([, name]) => name);
}

/** The variables that hold what a command gave: by `x=$( )` or `x=$?` in these statements, or by `run`. */
export function resultsSetIn(statements: readonly Statement[], { settings }: ScriptFile): string[] {
  const names = commandsIn(statements)
    .flatMap(expandingWords)
    .map(textOf)
    .filter((text) => !DESCRIBES_MACHINE.test(text))
    .flatMap((text) => /^(\w+)="?(?:\$\((?!\()|`|\$\?)/.exec(text)?.[1] ?? []);
  return settings.harness.hasRun ? [...names, ...RUN.resultVariables] : names;
}

/** `test`, `[ ]`, `[[ ]]`, or a `(( ))` that changes nothing. */
export function isTestExpression(command: Command, list: List): boolean {
  if (command.type === 'simple') return TESTS.includes(command.name);
  if (command.type !== 'expression') return false;
  const text = command.words.map(textOf).join(' ');
  return !isArithmetic(command, list) || !/\+\+|--|(?:[^=!<>]|<<|>>)=(?!=)/.test(text);
}

/** `grep`, `diff` or `cmp`, with no file that keeps what it prints. */
export function isFileCheck(command: Command): boolean {
  if (command.type !== 'simple') return false;
  const { name } = command;
  return (
    (GREPS.includes(name) || COMPARISONS.includes(name)) && followOutput(command, 1) !== 'kept'
  );
}

export function isAssertion(command: Command, { checkName }: Harness): boolean {
  return command.type === 'simple' && (checkName.test(command.name) || command.name === 'is');
}

/** Whether a link is a negated command that is meant to fail. `! rm old` is a way to ignore a failure. */
export function isNegatedCheck({ negated, commands }: Link): boolean {
  const [command] = commands;
  const isTolerated =
    command.type === 'simple' &&
    commands.length === 1 &&
    (isTidying(command) || command.name === 'read');
  return negated && !isTolerated;
}

export function isTidying(command: SimpleCommand): boolean {
  return TIDYING.includes(command.name) && command.name !== 'mkdir' && !hasOption(command, /^-0$/);
}
