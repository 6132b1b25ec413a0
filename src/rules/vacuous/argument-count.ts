// What a function's tests of `$#` come to, for a call whose arguments can be counted.
import { TESTS } from '../../harness/commands';
import { unquotedText } from '../../lexer/unquote';
import type { Link, Word } from '../../parser/tree';
import { argumentsOf, mayMultiply } from '../../parser/words';
import { sum } from '../../support/counting';

/** Null where only running the script would tell. */
export type ArgumentCount = number | null;

const COUNT_TEST = /^(?:\(\()?\s*\$#\s*(-eq|-ne|-[lg][te]|[=!<>]=|[=<>])\s*(\d+)\s*(?:\)\)|\])?$/;
/** The operators that hold where the count is below the bound, the same, and above it. */
const HOLDS = [
  ['-lt', '<', '-le', '<=', '-ne', '!='],
  ['-eq', '=', '==', '-le', '<=', '-ge', '>='],
  ['-gt', '>', '-ge', '>=', '-ne', '!='],
];

/** `own` is the count of the function that makes the call, which `"$@"` hands on. */
export function countArguments(words: readonly Word[], own: ArgumentCount): ArgumentCount {
  const counts = words.map((word) =>
    unquotedText(word) === '$@' ? own : mayMultiply(word) ? null : 1,
  );
  return counts.every((count) => count !== null) ? sum(counts) : null;
}

/** Whether a link such as `[ $# -eq 0 ]` succeeds; undefined for any other link. */
export function answerFor(
  { negated, isPipeline, last }: Link,
  count: ArgumentCount,
): boolean | undefined {
  const words = TESTS.includes(last.name)
    ? argumentsOf(last)
    : last.type === 'expression'
      ? last.words
      : [];
  const [, operator, bound] = COUNT_TEST.exec(words.map(unquotedText).join(' ')) ?? [];
  if (count === null || isPipeline || !operator) return;
  return HOLDS[Math.sign(count - Number(bound)) + 1].includes(operator) !== negated;
}
