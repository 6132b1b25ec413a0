// Comparisons of strings or files that have only one answer.
import { STOCK_ASSERT } from '../../harness/bats-assert';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { Scope } from '../../model/scope';
import { currentStatement } from '../../model/surroundings';
import { COMPARING_OPERATOR, type Primary } from '../../parser/test-expression';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf, hasGlob, variableOf } from '../../parser/words';
import { matchesAnything } from '../../support/posix-regexp';
import { unlessByExitStatus, type Check, type Flaw } from './check';
import { lacksDollar, variableNamedBy } from './dropped-dollar';
import { EMPTY_PATTERN, LAX_PATTERN } from './searches';

export interface TestContext {
  readonly name: string;
  readonly scope: Scope;
  readonly isNegated: boolean;
}

/** A build puts a value in the place of `@NAME@`. */
export const PLACEHOLDER = /@\w+@/;

const SAME_SIDES = 'both sides of this comparison are the same; mend one of them';
const CONSTANTS = "both sides of this comparison are constants; add the missing '$'";
const TWINS = 'both variables have just been filled by the same command; mend one of them';
const DROPPED_DOLLAR =
  "one side is the name of a variable, and not its value, so the two always differ; add the missing '$'";
const LITERAL_PATTERN =
  "this pattern is taken as mere text, so it never matches; write it in '[[ ]]', with its special characters outside the quotes";

export function flawOfComparison(primary: Primary, context: TestContext): Flaw {
  const [left, middle, right] = primary.words;
  const operator = textOf(middle);
  if (!COMPARING_OPERATOR.test(operator)) return;
  const { scope } = context;
  const isConditional = context.name === '[[';
  // A slip in either side makes it all but certain that two strings differ.
  const wantsDifference =
    primary.isNegated !== context.isNegated ? operator.startsWith('=') : operator === '!=';
  const flaw =
    operator === '=~'
      ? flawOfRegexp(right, wantsDifference, scope)
      : flawOfGlob(right, wantsDifference, isConditional);
  if (flaw) return flaw;
  if (literalValue(left) !== null && literalValue(right) !== null) {
    // In `[[ a -eq b ]]` the names are variables, and `test *.c = a.c` expands.
    const expands = isConditional ? operator.startsWith('-') : hasGlob(left) || hasGlob(right);
    return expands ? undefined : flawOfConstants(left, operator, right, scope);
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

function flawOfRegexp(pattern: Word, wantsDifference: boolean, { unit }: Scope): Flaw {
  const text = textOf(pattern);
  if (literalValue(pattern) === '') return EMPTY_PATTERN;
  const isQuoted = /^(?:'[^']*'|"[^"]*")$/.test(text);
  if (wantsDifference && isQuoted && /^.\^|\.\*|\[0-9\]/.test(text)) return LITERAL_PATTERN;
  // Whatever is quoted or expanded is mere text.
  const outline = text.replace(/(\\.)|'[^']*'|"(?:[^"\\]|\\.)*"|\$\{.*\}|\$\(.*\)|`.*`/gs, '$1xx');
  const isLax = !(pattern.flags & WordFlag.Opaque) && matchesAnything(outline, 'extended');
  // Such a match may be there to pick out a part of the text.
  return isLax && !unit.file.lines.text.includes('BASH_REMATCH') ? LAX_PATTERN : undefined;
}

function flawOfConstants(left: Word, operator: string, right: Word, { unit }: Scope): Flaw {
  const [one, other] = [unquotedText(left), unquotedText(right)];
  const namesVariable = (word: Word): boolean =>
    (variableNamedBy(word, unit.file)?.length ?? 0) > 1;
  const differs = operator === '!=' && one !== other && !/^\d+$/.test(one);
  const isSlip = differs || namesVariable(left) || namesVariable(right);
  return isSlip && !PLACEHOLDER.test(one + other) ? CONSTANTS : undefined;
}

function flawOfDifference(left: Word, right: Word, scope: Scope): Flaw {
  return lacksDollar(left, right, scope.unit)
    ? unlessByExitStatus(DROPPED_DOLLAR, scope)
    : undefined;
}

/** `"$(frob hash)" = "$(frob hash)"` runs a command twice, to see that it is repeatable. */
function areSame(one: Word, other: Word): boolean {
  return (
    unquotedText(one) === unquotedText(other) &&
    literalValue(one) === literalValue(other) &&
    !one.expansions.some(({ code }) => code)
  );
}

/** Whether the two steps just before this one fill the variables from one and the same command. */
function areTwins(left: Word, right: Word, scope: Scope): boolean {
  const [one, other] = [variableOf(left), variableOf(right)];
  if (one === other) return false;
  const { list, statementIndex, linkIndex } = scope;
  const earlier = [
    ...list.statements
      .slice(Math.max(0, statementIndex - 2), statementIndex)
      .flatMap(({ links }) => links.slice(-2)),
    ...currentStatement(scope).links.slice(Math.max(0, linkIndex - 2), linkIndex),
  ];
  const texts = earlier.slice(-2).map(({ start, end }) => list.source.text.slice(start, end));
  const valueOf = (name: string | null): string | undefined =>
    texts.find((text) => name !== null && text.startsWith(`${name}=`))?.replace(/^\w+="?|"$/g, '');
  return /^(?:\$\(|`)/.test(valueOf(one) ?? '') && valueOf(one) === valueOf(other);
}

/** `[ "$x" != a -o "$x" != b ]` */
export function flawOfPair(primaries: readonly Primary[]): Flaw {
  const isInequality = ({ words, isNegated }: Primary): boolean =>
    words.length === 3 && !isNegated && /^(?:!=|-ne)$/.test(textOf(words[1]));
  if (primaries.length !== 2 || primaries[1].joiner !== 'or') return;
  const [one, other] = primaries.map(({ words }) => words);
  const isTrue =
    primaries.every(isInequality) &&
    areSame(one[0], other[0]) &&
    [one[2], other[2]].every((word) => literalValue(word) !== null && !hasGlob(word)) &&
    !areSame(one[2], other[2]);
  return isTrue
    ? "a value always differs from one of two others, so this is always true; join the two with '&&' or '-a'"
    : undefined;
}

/** `assert_not_equal a b`, and the `assert a != b` that projects write for themselves. */
export function flawOfInequality(command: SimpleCommand, scope: Scope): Flaw {
  const [left, second, third] = argumentsOf(command) as (Word | undefined)[];
  const isInfix = second && /^![=~]$/.test(unquotedText(second));
  const right = isInfix ? third : command.name === STOCK_ASSERT.inequality ? second : undefined;
  return left && right && flawOfDifference(left, right, scope);
}

const TWO_PLAIN_WORDS = / ([\w./]+) (?!\1)[\w./]+(?= &&|\n)/y;

/** Nearly every comparison is like `cmp expect actual`, and needs no closer look. */
export function isTwoDifferentWords({ source, nameEnd }: SimpleCommand): boolean {
  TWO_PLAIN_WORDS.lastIndex = nameEnd;
  return TWO_PLAIN_WORDS.test(source.text);
}

/** `cmp a a`, `assert_equal "$a" "$a"` */
export function flawOfSelfComparison({ call, scope }: Check): Flaw {
  const [one, other] = (call.spec ? call.operandsFor('input') : call.words).slice(-2);
  if (!other || !areSame(one, other)) return;
  // `diff -u /dev/null /dev/null` asks whether `diff` knows the option.
  if (textOf(one) === '/dev/null' || comparesTwoParts(call)) return;
  // `assert_equal "" ""` is a pass on purpose.
  const { equalities } = scope.unit.file.settings.harness;
  if (equalities.includes(call.name) && /^(["'])\w?\1$/.test(textOf(one))) return;
  return unlessByExitStatus(SAME_SIDES, scope);
}

/** `cmp image image 0 512`, `cmp -i 0:512 image image` */
function comparesTwoParts(call: Check['call']): boolean {
  return call.name === 'cmp' && (call.operands.length > 2 || call.has('offset'));
}
