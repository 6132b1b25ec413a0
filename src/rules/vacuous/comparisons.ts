// Comparisons of strings or files that have only one answer.
import { STOCK_ASSERT } from '../../harness/bats-assert';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { Invocation } from '../../model/commands/invocation';
import type { Scope } from '../../model/scope';
import type { ScriptFile } from '../../model/script-file';
import { COMPARING_OPERATOR, type Primary } from '../../parser/test-expression';
import type { Command, Word } from '../../parser/tree';
import { argumentsOf, hasCode, hasGlob, variableOf } from '../../parser/words';
import { matchesAnything } from '../../support/posix-regexp';
import { unlessByExitStatus, type Flaw } from './check';
import { lacksDollar, variableNamedBy } from './dropped-dollar';
import { EMPTY_PATTERN, LAX_PATTERN } from './searches';

/** The `test`, `[` or `[[` that a comparison stands in. */
export type TestContext = {
  readonly name: string;
  readonly scope: Scope;
  readonly isNegated: boolean;
};

/** A build puts a value in the place of `@NAME@`. */
export const PLACEHOLDER = /@\w+@/;
const TWO_PLAIN_WORDS = / ([\w./]+) (?!\1)[\w./]+(?= &&|\n)/y;

const SAME_SIDES = 'both sides of this comparison are the same; mend one of them';
const CONSTANTS = "both sides of this comparison are constants; add the missing '$'";
const TWINS = 'both variables have just been filled by the same command; mend one of them';
const DROPPED_DOLLAR =
  "one side is the name of a variable, and not its value, so the two always differ; add the missing '$'";
const LITERAL_PATTERN =
  "this pattern is taken as mere text, so it never matches; write it in '[[ ]]', with its special characters outside the quotes";
const ALWAYS_DIFFERS =
  "a value always differs from one of two others, so this is always true; join the two with '&&' or '-a'";

export function flawOfComparison(primary: Primary, { name, scope, isNegated }: TestContext): Flaw {
  const [left, middle, right] = primary.words;
  const operator = textOf(middle);
  if (!COMPARING_OPERATOR.test(operator)) return;
  const isConditional = name === '[[';
  // A slip in either side makes it all but certain that two strings differ.
  const wantsDifference =
    primary.isNegated !== isNegated ? operator.startsWith('=') : operator === '!=';
  const flaw =
    operator === '=~'
      ? flawOfRegexp(right, wantsDifference, scope.file)
      : flawOfGlob(right, wantsDifference, isConditional);
  if (flaw) return flaw;
  if (literalValue(left) !== null && literalValue(right) !== null) {
    // In `[[ a -eq b ]]` the names are variables, and `test *.c = a.c` expands.
    const expands = isConditional ? operator.startsWith('-') : hasGlob(left) || hasGlob(right);
    return expands ? undefined : flawOfConstants(left, operator, right, scope.file);
  }
  if (wantsDifference) return flawOfDifference(left, right, scope);
  // `test $n -eq $n` asks whether it is a number.
  if (/^(?:==?|-[gl]e)$/.test(operator) && areSame(left, right)) return SAME_SIDES;
  const hasTwins = /^(?:==?|-(?:eq|[gl]e))$/.test(operator) && areTwins(left, right, scope);
  return hasTwins ? unlessByExitStatus(TWINS, scope) : undefined;
}

function flawOfGlob(pattern: Word, wantsDifference: boolean, isConditional: boolean): Flaw {
  if (isConditional && /^\*(?:""|'')\*$/.test(textOf(pattern))) return EMPTY_PATTERN;
  const isText = wantsDifference && !(isConditional && hasGlob(pattern));
  return isText && /^\*[^*].*\*$/s.test(unquotedText(pattern)) ? LITERAL_PATTERN : undefined;
}

function flawOfRegexp(pattern: Word, wantsDifference: boolean, file: ScriptFile): Flaw {
  const text = textOf(pattern);
  if (literalValue(pattern) === '') return EMPTY_PATTERN;
  const isQuoted = /^(?:'[^']*'|"[^"]*")$/.test(text);
  if (wantsDifference && isQuoted && /^.\^|\.\*|\[0-9\]/.test(text)) return LITERAL_PATTERN;
  // Whatever is quoted or expanded is mere text.
  const outline = text.replace(/(\\.)|'[^']*'|"(?:[^"\\]|\\.)*"|\$\{.*\}|\$\(.*\)|`.*`/gs, '$1xx');
  const isLax = !(pattern.flags & WordFlag.Opaque) && matchesAnything(outline, 'extended');
  // Such a match may be there to pick out a part of the text.
  return isLax && !file.text.includes('BASH_REMATCH') ? LAX_PATTERN : undefined;
}

function flawOfConstants(left: Word, operator: string, right: Word, file: ScriptFile): Flaw {
  const [one, other] = [unquotedText(left), unquotedText(right)];
  const differs = operator === '!=' && one !== other && !/^\d+$/.test(one);
  const isSlip =
    differs || [left, right].some((word) => (variableNamedBy(word, file)?.length ?? 0) > 1);
  return isSlip && !PLACEHOLDER.test(one + other) ? CONSTANTS : undefined;
}

function flawOfDifference(left: Word, right: Word, scope: Scope): Flaw {
  return lacksDollar(left, right, scope.unit)
    ? unlessByExitStatus(DROPPED_DOLLAR, scope)
    : undefined;
}

/** `"$(frob hash)" = "$(frob hash)"` runs a command twice, to see that it is repeatable. */
function areSame(one: Word, other: Word): boolean {
  const isSameText = unquotedText(one) === unquotedText(other);
  return isSameText && literalValue(one) === literalValue(other) && !hasCode(one);
}

/** Whether the two steps just before this one fill the variables from one and the same command. */
function areTwins(left: Word, right: Word, scope: Scope): boolean {
  const [one, other] = [variableOf(left), variableOf(right)];
  if (one === other) return false;
  const { list, statement, statementIndex, linkIndex } = scope;
  const before = list.statements.slice(Math.max(0, statementIndex - 2), statementIndex);
  const own = statement.links.slice(Math.max(0, linkIndex - 2), linkIndex);
  const texts = [...before.flatMap(({ links }) => links.slice(-2)), ...own].slice(-2).map(textOf);
  const valueOf = (name: string | null): string | undefined =>
    texts.find((text) => name !== null && text.startsWith(`${name}=`))?.replace(/^\w+="?|"$/g, '');
  return /^(?:\$\(|`)/.test(valueOf(one) ?? '') && valueOf(one) === valueOf(other);
}

/** `[ "$x" != a -o "$x" != b ]` */
export function flawOfPair(primaries: readonly Primary[]): Flaw {
  if (primaries.length !== 2 || primaries[1].joiner !== 'or') return;
  const excludesConstant = ({ words: [, operator, value, more], isNegated }: Primary): boolean =>
    !!value &&
    !more &&
    !isNegated &&
    /^(?:!=|-ne)$/.test(textOf(operator)) &&
    literalValue(value) !== null &&
    !hasGlob(value);
  const [one, other] = primaries.map(({ words }) => words);
  const isTrue = primaries.every(excludesConstant) && areSame(one[0], other[0]);
  return isTrue && !areSame(one[2], other[2]) ? ALWAYS_DIFFERS : undefined;
}

/** `assert_not_equal a b`, and the `assert a != b` that projects write for themselves. */
export function flawOfInequality(command: Command, scope: Scope): Flaw {
  const [left, second, third] = argumentsOf(command) as (Word | undefined)[];
  const isInfix = second && /^![=~]$/.test(unquotedText(second));
  const right = isInfix ? third : command.name === STOCK_ASSERT.inequality ? second : undefined;
  return left && right && flawOfDifference(left, right, scope);
}

/** Nearly every comparison is like `cmp expect actual`, and needs no closer look. */
export function isTwoDifferentWords({ source, nameEnd }: Command): boolean {
  TWO_PLAIN_WORDS.lastIndex = nameEnd;
  return TWO_PLAIN_WORDS.test(source.text);
}

/** `cmp a a`, `assert_equal "$a" "$a"` */
export function flawOfSelfComparison(call: Invocation, scope: Scope): Flaw {
  const [one, other] = (call.spec ? call.operandsFor('input') : call.words).slice(-2);
  if (!other || !areSame(one, other)) return;
  // `diff -u /dev/null /dev/null` asks whether `diff` knows the option.
  if (textOf(one) === '/dev/null') return;
  // `cmp image image 0 512` and `cmp -i 0:512 image image` compare two parts.
  if (call.name === 'cmp' && (call.operands.length > 2 || call.has('offset'))) return;
  // `assert_equal "" ""` is a pass on purpose.
  if (scope.file.harness.equalities.includes(call.name) && /^(["'])\w?\1$/.test(textOf(one))) {
    return;
  }
  return unlessByExitStatus(SAME_SIDES, scope);
}
