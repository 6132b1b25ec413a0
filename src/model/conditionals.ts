// Commands that are run for their answer, as in `test -f old && rm old`.
import { ASKING_OPTIONS, TESTS } from '../harness/commands';
import type { Harness } from '../harness/harness';
import { textOf } from '../lexer/source';
import { literalValue } from '../lexer/unquote';
import type { Command, Link, Statement } from '../parser/tree';
import { argumentsOf, shareLine } from '../parser/words';
import { hasOr } from './jumps';

/** `test -n "$x" && action`, on one line. */
export function isShortIf(statement: Statement, harness: Harness): boolean {
  const [first, second] = statement.links;
  return !!second && !hasOr(statement) && isQuestion(first, harness) && shareLine(first, second);
}

/** The index of the question in a statement that ends `question && action`, on one line; or -1. */
export function shortIfStart({ links }: Statement, harness: Harness): number {
  for (let index = links.length - 2; index >= 0 && links[index + 1].operator === '&&'; index--) {
    if (!shareLine(links[index], links[index + 1])) break;
    if (isQuestion(links[index], harness)) return index;
  }
  return -1;
}

/** Whether a link may be there for its answer, rather than as a check or for its effect. */
export function isQuestion({ last }: Link, { questions }: Harness): boolean {
  const { name, type } = last;
  if (type === 'expression' || TESTS.includes(name) || questions.includes(name)) return true;
  const option = ASKING_OPTIONS.get(name);
  return option !== undefined && hasOption(last, option);
}

/** `(( i++ ))` fails when i was 0. */
export function isArithmetic({ type, name, source, start }: Command): boolean {
  return type === 'expression' ? source.text[start] === '(' : name === 'let';
}

export function hasOption(command: Command, option: RegExp): boolean {
  return argumentsOf(command).some((word) => option.test(literalValue(word) ?? textOf(word)));
}
