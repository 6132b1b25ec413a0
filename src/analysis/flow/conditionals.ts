// Commands that are run for their answer, as in `test -f old && rm old`.
import { textOf } from '../../lexer/source';
import { literalValue } from '../../lexer/unquote';
import type { Command, Link, List, SimpleCommand, Statement } from '../../parser/tree';
import { argumentsOf, isOneLine } from '../../parser/words';
import { hasOr } from './jumps';

export const ASSERTS_OR_ASKS = ['test', '['];
const ONLY_ASKS = ['test_have_prereq', 'type', 'which', 'hash'];
/** They ask a question when given an option that matches. */
const ASKING_OPTIONS: Readonly<Record<string, RegExp>> = {
  grep: /^-(?:[a-zA-Z]*q|-quiet)/,
  cmp: /^-s/,
  diff: /^-q/,
  command: /^-v/,
  kill: /^-0/,
};

/** `test -n "$x" && action`, on one line. */
export function isShortIf(statement: Statement, list: List): boolean {
  const [first, second] = statement.links as readonly (Link | undefined)[];
  if (!first || !second || hasOr(statement)) return false;
  return isQuestion(first) && isOneLine(list, first.end, second.start);
}

/** The index of the question in a statement that ends `question && action`, on one line; or -1. */
export function shortIfStart({ links }: Statement, list: List): number {
  const last = links.length - 1;
  for (let index = last - 1; index >= 0 && links[index + 1].operator === '&&'; index--) {
    if (!isOneLine(list, links[index].end, links[index + 1].start)) break;
    if (isQuestion(links[index])) return index;
  }
  return -1;
}

/** Whether a link may be there for its answer, rather than as a check or for its effect. */
export function isQuestion({ commands }: Link): boolean {
  const command = commands[commands.length - 1];
  if (command.type !== 'simple') return command.type === 'expression';
  const { name } = command;
  if (ASSERTS_OR_ASKS.includes(name) || ONLY_ASKS.includes(name)) return true;
  return Object.hasOwn(ASKING_OPTIONS, name) && hasOption(command, ASKING_OPTIONS[name]);
}

/** `(( i++ ))` fails when i was 0. */
export function isArithmetic(command: Command, { source }: List): boolean {
  if (command.type === 'expression') return source.text[command.start] === '(';
  return command.type === 'simple' && command.name === 'let';
}

export function hasOption(command: SimpleCommand, option: RegExp): boolean {
  return argumentsOf(command).some((word) => option.test(literalValue(word) ?? textOf(word)));
}
