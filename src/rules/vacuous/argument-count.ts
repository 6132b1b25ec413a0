// What a function's tests of `$#` come to, for a call whose arguments can be counted.
import { TESTS } from '../../harness/commands';
import { unquotedText } from '../../lexer/unquote';
import type { Link, Word } from '../../parser/tree';
import { argumentsOf, mayMultiply } from '../../parser/words';

/** Null where only running the script would tell. */
export type ArgumentCount = number | null;

const COMPARISONS: Readonly<
  Record<string, ((count: number, bound: number) => boolean) | undefined>
> = {
  '-eq': (count, bound) => count === bound,
  '-ne': (count, bound) => count !== bound,
  '-gt': (count, bound) => count > bound,
  '-ge': (count, bound) => count >= bound,
  '-lt': (count, bound) => count < bound,
  '-le': (count, bound) => count <= bound,
};
const OTHER_SPELLINGS: Readonly<Record<string, string | undefined>> = {
  '=': '-eq', '==': '-eq', '!=': '-ne', '>': '-gt', '>=': '-ge', '<': '-lt', '<=': '-le',
}; // prettier-ignore
const COUNT_TEST = /^(?:\(\()?\s*\$#\s*(-\w\w|[=!<>]=?)\s*(\d+)\s*(?:\)\)|\])?$/;

/** `own` is the count of the function that makes the call, which `"$@"` hands on. */
export function countArguments(words: readonly Word[], own: ArgumentCount): ArgumentCount {
  let count = 0;
  for (const word of words) {
    const handsOn = unquotedText(word) === '$@';
    if (handsOn ? own === null : mayMultiply(word)) return null;
    count += handsOn ? (own ?? 0) : 1;
  }
  return count;
}

/** Whether a link such as `[ $# -eq 0 ]` succeeds; undefined for any other link. */
export function answerFor({ negated, commands }: Link, count: ArgumentCount): boolean | undefined {
  const [command] = commands;
  if (count === null || commands.length > 1) return;
  const isTest = command.type === 'simple' && TESTS.includes(command.name);
  const words = isTest ? argumentsOf(command) : command.type === 'expression' ? command.words : [];
  const match = COUNT_TEST.exec(words.map(unquotedText).join(' '));
  const compare = match && COMPARISONS[OTHER_SPELLINGS[match[1]] ?? match[1]];
  return compare ? compare(count, Number(match[2])) !== negated : undefined;
}
