// Commands that are run for their answer, as in `test -f old && rm old`.
import { ASKING_OPTIONS, TESTS } from '../harness/commands';
import type { Harness } from '../harness/harness';
import { textOf } from '../lexer/source';
import { literalValue } from '../lexer/unquote';
import type { Command, Link, SimpleCommand, Statement } from '../parser/tree';
import { argumentsOf, shareLine } from '../parser/words';
import { hasOr } from './jumps';

/** `test -n "$x" && action`, on one line. */
export function isShortIf(statement: Statement, harness: Harness): boolean {
  if (statement.links.length === 1 || hasOr(statement)) return false;
  const [first, second] = statement.links;
  return isQuestion(first, harness) && shareLine(first, second);
}

/** The index of the question in a statement that ends `question && action`, on one line; or -1. */
export function shortIfStart({ links }: Statement, harness: Harness): number {
  const last = links.length - 1;
  for (let index = last - 1; index >= 0 && links[index + 1].operator === '&&'; index--) {
    if (!shareLine(links[index], links[index + 1])) break;
    if (isQuestion(links[index], harness)) return index;
  }
  return -1;
}

/** Whether a link may be there for its answer, rather than as a check or for its effect. */
export function isQuestion({ commands }: Link, { questions }: Harness): boolean {
  const command = commands[commands.length - 1];
  if (command.type !== 'simple') return command.type === 'expression';
  const { name } = command;
  if (TESTS.includes(name) || questions.includes(name)) return true;
  const option = ASKING_OPTIONS.get(name);
  return option !== undefined && hasOption(command, option);
}

/** `(( i++ ))` fails when i was 0. */
export function isArithmetic(command: Command): boolean {
  if (command.type === 'expression') return command.source.text[command.start] === '(';
  return command.type === 'simple' && command.name === 'let';
}

export function hasOption(command: SimpleCommand, option: RegExp): boolean {
  if (!textOf(command).includes('-')) return false;
  return argumentsOf(command).some((word) => option.test(literalValue(word) ?? textOf(word)));
}
