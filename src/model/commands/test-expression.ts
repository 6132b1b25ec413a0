// `test`, `[` and `[[`: the expressions whose answer does not depend on the code under test.
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { hasLiteralText, literalValue, unquotedCodes, unquotedText } from '../../lexer/unquote';
import { mayVanish } from '../../parser/test-calls';
import type { Expression, Redirect, Word } from '../../parser/tree';
import { hasGlob, mayMultiply, operatorOf, variableOf } from '../../parser/words';
import { currentLink, currentStatement } from '../surroundings';
import type { Scope } from '../scope';
import { sideWithoutDollar, variableNamedBy } from './dropped-dollar';
import { conditionalPattern, isQuotedRegexp, matchesAnything } from './regexps';

export type ExpressionFlaw =
  | 'lone word'
  | 'glued operator'
  | 'redirecting operator'
  | 'unquoted -n'
  | 'never empty'
  | 'same sides'
  | 'twin variables'
  | 'constants'
  | 'dropped dollar'
  | 'empty pattern'
  | 'lax pattern'
  | 'literal pattern'
  | 'malformed'
  | 'unclosed'
  | 'regexp in test';

/** A call of `test` or `[`, perhaps behind a wrapper such as `assert`. */
export interface TestCall {
  readonly name: string;
  readonly words: readonly Word[];
  readonly redirects: readonly Redirect[];
}

/** What stands between the `&&` and `||`, or `-a` and `-o`, of an expression. */
interface Term {
  readonly words: Word[];
  isNegated: boolean;
}

interface Comparison {
  readonly left: Word;
  readonly operator: string;
  readonly right: Word;
  /** It is true where two strings differ, which a slip in either makes all but certain. */
  readonly wantsDifference: boolean;
  /** Whether it stands in `[[ ]]`. */
  readonly isConditional: boolean;
}

const EQUALITY = /^(?:==?|-eq|-ge|-le)$/;
const BINARY = /^(?:[!=]?=|=~|\\?[<>]|-(?:eq|ne|[lg][te]|[no]t|ef|[ao]))$/;
const UNARY = /^-[a-zA-Z]$/;
/** A build puts a value in the place of `@NAME@`. */
const PLACEHOLDER = /@\w+@/;
const TEXT_BETWEEN_STARS = /^\*[^*].*\*$/s;

export function flawOfTest(call: TestCall, scope: Scope): ExpressionFlaw | undefined {
  const { name, words, redirects } = call;
  if (name === '[' && lacksBracket(words)) return 'unclosed';
  const operands = name === '[' ? words.slice(0, -1) : words;
  if (operands.length === 1) return flawOfSoleOperand(operands[0], redirects, scope);
  if (operands.length === 3 && BINARY.test(textOf(operands[1]))) {
    return flawOfComparison(operands, currentLink(scope).negated, false, scope);
  }
  if (isMalformed(operands)) return 'malformed';
  if (operands.length === 2 && textOf(operands[0]) === '-n' && mayVanish(operands[1])) {
    return operands[1].flags & WordFlag.Opaque ? undefined : 'unquoted -n';
  }
  if (operands.length === 2) return flawOfUnary(operands, false);
  for (const term of termsOfTest(operands, scope)) {
    const flaw = flawOfTerm(term, false, scope);
    if (flaw) return flaw;
  }
}

export function flawOfConditional({ words }: Expression, scope: Scope): ExpressionFlaw | undefined {
  for (const term of termsOfConditional(words, scope)) {
    const [first] = term.words;
    // The outer shell may supply an operator and its spaces.
    const isLone = term.words.length === 1 && !(first.flags & (WordFlag.Opaque | WordFlag.Grouped));
    const flaw = isLone ? flawOfLoneWord(first, scope) : flawOfTerm(term, true, scope);
    if (flaw) return flaw;
  }
}

function lacksBracket(words: readonly Word[]): boolean {
  const last = words.at(-1);
  if (!last || last.flags & WordFlag.Opaque) return false;
  if (literalValue(last) !== null) return unquotedText(last) !== ']';
  // `"$b"]` is the bracket only if `$b` is empty.
  return textOf(last).endsWith(']');
}

/** Whether `test` would complain of arguments that are no comparison, and so fail whatever they hold. */
function isMalformed(operands: readonly Word[]): boolean {
  if (operands.length > 3 || operands.length < 2) return false;
  if (operands.length === 2 && UNARY.test(textOf(operands[0]))) return false;
  if (operands.some((word) => mayMultiply(word) || word.flags & WordFlag.Opaque)) return false;
  const [first, second] = operands.map(literalValue);
  if (operands.length === 2) return first !== null && first !== '!' && !UNARY.test(first);
  if (second === null) return UNARY.test(first ?? '');
  return first !== '!' && first !== '(' && !BINARY.test(second) && !/^[<>]$/.test(second);
}

function flawOfSoleOperand(
  operand: Word,
  redirects: readonly Redirect[],
  scope: Scope,
): ExpressionFlaw | undefined {
  const isOperator = (redirect: Redirect): boolean =>
    /^[<>]$/.test(operatorOf(redirect)) && !textOf(redirect.target).startsWith('/dev/');
  if (redirects.some(isOperator)) return 'redirecting operator';
  const flaw = flawOfLoneWord(operand, scope);
  const maySplit =
    operand.flags & WordFlag.Splits && (flaw === 'lone word' || operand.flags & WordFlag.Opaque);
  return maySplit ? undefined : flaw;
}

function termsOfTest(operands: readonly Word[], scope: Scope): Term[] {
  const terms = [newTerm(scope)];
  for (const word of operands) {
    const term = terms[terms.length - 1];
    const joins = operands.length > 3 && term.words.length > 1 && /^-[ao]$/.test(textOf(word));
    if (joins) terms.push(newTerm(scope));
    else addWord(term, word);
  }
  return terms;
}

function termsOfConditional(words: readonly Word[], scope: Scope): Term[] {
  const terms: Term[] = [];
  words.forEach((word, index) => {
    const gap = index === 0 ? '&&' : word.source.text.slice(words[index - 1].end, word.start);
    if (/&&|\|\|/.test(gap)) terms.push(newTerm(scope));
    addWord(terms[terms.length - 1], word);
  });
  return terms;
}

function newTerm(scope: Scope): Term {
  return { words: [], isNegated: currentLink(scope).negated };
}

function addWord(term: Term, word: Word): void {
  if (term.words.length === 0 && textOf(word) === '!') term.isNegated = !term.isNegated;
  else term.words.push(word);
}

function flawOfTerm(term: Term, isConditional: boolean, scope: Scope): ExpressionFlaw | undefined {
  const { words, isNegated } = term;
  if (words.length === 2) return flawOfUnary(words, isConditional);
  if (words.length !== 3 || !BINARY.test(textOf(words[1]))) return;
  return flawOfComparison(words, isNegated, isConditional, scope);
}

function flawOfUnary(words: readonly Word[], isConditional: boolean): ExpressionFlaw | undefined {
  const asksIfEmpty = /^-[nz]$/.test(textOf(words[0]));
  return asksIfEmpty && isNeverEmpty(words[1], isConditional) ? 'never empty' : undefined;
}

function flawOfComparison(
  words: readonly Word[],
  isNegated: boolean,
  isConditional: boolean,
  scope: Scope,
): ExpressionFlaw | undefined {
  const [left, right] = [words[0], words[2]];
  const operator = textOf(words[1]);
  if (operator === '=~' && !isConditional) return 'regexp in test';
  if (/^-(?:[no]t|ef|[ao])$/.test(operator)) return;
  const wantsDifference = isNegated ? operator.startsWith('=') : operator === '!=';
  const comparison = { left, operator, right, wantsDifference, isConditional };
  const mayHavePattern = isConditional || wantsDifference;
  return (
    (mayHavePattern ? flawOfPattern(comparison, scope) : undefined) ??
    flawOfSides(comparison, scope)
  );
}

function isNeverEmpty(word: Word, isConditional: boolean): boolean {
  if (word.flags & WordFlag.Opaque || isOneExpansion(word)) return false;
  if (!isConditional && mayMultiply(word)) return false;
  return hasLiteralText(word) && !PLACEHOLDER.test(textOf(word));
}

/** Nearly all operands are like `"$a"`, and not worth unquoting. */
function isOneExpansion({ start, end, expansions }: Word): boolean {
  return expansions.length > 0 && expansions[0].start <= start + 1 && expansions[0].end >= end - 1;
}

function flawOfLoneWord(word: Word, { role }: Scope): ExpressionFlaw | undefined {
  // `while [ 1 ]` is meant to be true.
  if (role === 'condition' && /^(?:1|true|:)$/.test(unquotedText(word))) return;
  if (!hasLiteralText(word) || PLACEHOLDER.test(textOf(word))) return;
  return unquotedCodes(word).includes(Char.Equals) ? 'glued operator' : 'lone word';
}

function flawOfPattern(comparison: Comparison, { unit }: Scope): ExpressionFlaw | undefined {
  const { operator, right, wantsDifference, isConditional } = comparison;
  if (operator !== '=~') {
    if (isConditional && /^\*(?:""|'')\*$/.test(textOf(right))) return 'empty pattern';
    if (!wantsDifference || (isConditional && hasGlob(right))) return;
    return TEXT_BETWEEN_STARS.test(unquotedText(right)) ? 'literal pattern' : undefined;
  }
  if (literalValue(right) === '') return 'empty pattern';
  if (wantsDifference && isQuotedRegexp(right)) return 'literal pattern';
  const isLax = !(right.flags & WordFlag.Opaque) && matchesAnything(conditionalPattern(right));
  return isLax && !unit.file.lines.text.includes('BASH_REMATCH') ? 'lax pattern' : undefined;
}

function flawOfSides(comparison: Comparison, scope: Scope): ExpressionFlaw | undefined {
  const { left, operator, right, wantsDifference, isConditional } = comparison;
  const [one, other] = [literalValue(left), literalValue(right)];
  if (one === null || other === null) {
    if (wantsDifference) {
      return sideWithoutDollar(left, right, scope.unit) && 'dropped dollar';
    }
    if (!EQUALITY.test(operator)) return;
    // `test $n -eq $n` asks whether it is a number.
    if (unquotedText(left) === unquotedText(right) && one === other) {
      return operator === '-eq' ? undefined : 'same sides';
    }
    return areTwins(variableOf(left), variableOf(right), scope) ? 'twin variables' : undefined;
  }
  // In `[[ a -eq b ]]` the names are variables, and `test *.c = a.c` expands.
  if (isConditional ? operator.startsWith('-') : hasGlob(left) || hasGlob(right)) return;
  if (PLACEHOLDER.test(one + other)) return;
  const lacksDollar = (word: Word): boolean =>
    (variableNamedBy(word, scope.unit.file)?.length ?? 0) > 1;
  const differs = operator === '!=' && one !== other && !/^\d+$/.test(one);
  return differs || lacksDollar(left) || lacksDollar(right) ? 'constants' : undefined;
}

/** Whether the two steps just before this one fill the variables from one and the same command. */
function areTwins(one: string | null, other: string | null, scope: Scope): boolean {
  if (one === null || other === null) return false;
  const { list, statementIndex, linkIndex } = scope;
  const earlier = [
    ...list.statements
      .slice(Math.max(0, statementIndex - 2), statementIndex)
      .flatMap(({ links }) => links.slice(-2)),
    ...currentStatement(scope).links.slice(Math.max(0, linkIndex - 2), linkIndex),
  ];
  const texts = earlier.slice(-2).map(({ start, end }) => list.source.text.slice(start, end));
  const commandOf = (name: string): string | undefined =>
    texts
      .find((text) => text.startsWith(`${name}=`))
      ?.slice(name.length + 1)
      .replace(/^"|"$/g, '');
  return /^(?:\$\(|`)/.test(commandOf(one) ?? '') && commandOf(one) === commandOf(other);
}
