// `test`, `[` and `[[`: the expressions whose answer does not depend on the code under test.
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { hasLiteralText, literalValue, unquotedCodes, unquotedText } from '../../lexer/unquote';
import { mayVanish } from '../../parser/test-calls';
import type { Expression, Redirect, SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf, hasGlob, operatorOf, variableOf } from '../../parser/words';
import { currentStatement } from '../flow/surroundings';
import type { Scope } from '../scope';
import type { ScriptFile } from '../script-file';

export type ExpressionFlaw =
  | 'lone word'
  | 'glued operator'
  | 'redirecting operator'
  | 'unquoted -n'
  | 'same sides'
  | 'twin variables'
  | 'constants'
  | 'empty pattern';

const EQUALITY = /^(?:==?|-eq|-ge|-le)$/;
const BINARY = /^(?:[!=]?=|=~|\\?[<>]|-(?:eq|ne|[lg][te]|[no]t|ef|[ao]))$/;
const UNARY = /^-[a-zA-Z]$/;

export function testOperands(name: string, words: readonly Word[]): readonly Word[] {
  return name === '[' ? words.slice(0, -1) : words;
}

export function flawOfTest(command: SimpleCommand, scope: Scope): ExpressionFlaw | undefined {
  const operands = testOperands(command.name, argumentsOf(command));
  if (operands.length === 2) {
    const [operator, operand] = operands;
    return textOf(operator) === '-n' && mayVanish(operand) && !(operand.flags & WordFlag.Opaque)
      ? 'unquoted -n'
      : undefined;
  }
  if (operands.length === 3) return flawOfComparison(operands, false, scope);
  if (operands.length !== 1) return;
  const [operand] = operands;
  const isOperator = (redirect: Redirect): boolean =>
    /^[<>]$/.test(operatorOf(redirect)) && !textOf(redirect.target).startsWith('/dev/');
  if (command.redirects.some(isOperator)) return 'redirecting operator';
  const flaw = flawOfLoneWord(operand);
  const maySplit =
    operand.flags & WordFlag.Splits && (flaw === 'lone word' || operand.flags & WordFlag.Opaque);
  return maySplit ? undefined : flaw;
}

export function flawOfConditional({ words }: Expression, scope: Scope): ExpressionFlaw | undefined {
  for (const term of termsOf(words)) {
    // The outer shell may supply an operator and its spaces.
    const isKnown = term.length === 1 && !(term[0].flags & (WordFlag.Opaque | WordFlag.Grouped));
    const flaw = isKnown
      ? flawOfLoneWord(term[0])
      : term.length === 3
        ? flawOfComparison(term, true, scope)
        : undefined;
    if (flaw) return flaw;
  }
}

/** Whether `test` would complain of its arguments, and so fail whatever they hold. */
export function isMalformed(operands: readonly Word[]): boolean {
  if (operands.some((word) => mayVanish(word) || word.flags & WordFlag.Opaque)) return false;
  const [first, second] = operands.map(literalValue);
  if (operands.length === 2) return first !== null && first !== '!' && !UNARY.test(first);
  return operands.length === 3 && UNARY.test(first ?? '') && !BINARY.test(second ?? '');
}

/** The words between the `&&` and `||` of a `[[ ]]`, without any `!`. */
function termsOf(words: readonly Word[]): Word[][] {
  const terms: Word[][] = [];
  words.forEach((word, index) => {
    const gap = index === 0 ? '&&' : word.source.text.slice(words[index - 1].end, word.start);
    if (/&&|\|\|/.test(gap)) terms.push([]);
    const term = terms[terms.length - 1];
    if (term.length > 0 || textOf(word) !== '!') term.push(word);
  });
  return terms;
}

function flawOfLoneWord(word: Word): ExpressionFlaw | undefined {
  if (!hasLiteralText(word)) return;
  return unquotedCodes(word).includes(Char.Equals) ? 'glued operator' : 'lone word';
}

function flawOfComparison(
  [left, middle, right]: readonly Word[],
  isConditional: boolean,
  scope: Scope,
): ExpressionFlaw | undefined {
  const operator = textOf(middle);
  if (!BINARY.test(operator) || /^-(?:[no]t|ef|[ao])$/.test(operator)) return;
  const [one, other] = [literalValue(left), literalValue(right)];
  const isEmptyPattern =
    operator === '=~' ? other === '' : isConditional && /^\*(?:""|'')\*$/.test(textOf(right));
  if (isEmptyPattern) return 'empty pattern';
  if (one === null || other === null) {
    if (!EQUALITY.test(operator)) return;
    // `test $n -eq $n` asks whether it is a number.
    if (unquotedText(left) === unquotedText(right) && one === other) {
      return operator === '-eq' ? undefined : 'same sides';
    }
    return areTwins(variableOf(left), variableOf(right), scope) ? 'twin variables' : undefined;
  }
  // In `[[ a -eq b ]]` the names are variables, and `test *.c = a.c` expands.
  if (isConditional ? operator.startsWith('-') : hasGlob(left) || hasGlob(right)) return;
  const lacksDollar = (name: string): boolean =>
    /^[A-Za-z_]\w+$/.test(name) && isVariableOf(scope.unit.file, name);
  return (operator === '!=' && one !== other && !/^\d+$/.test(one)) ||
    lacksDollar(one) ||
    lacksDollar(other)
    ? 'constants'
    : undefined;
}

function isVariableOf({ lines, settings }: ScriptFile, name: string): boolean {
  return (
    settings.harness.variables.test(name) ||
    new RegExp(`\\$\\{?${name}\\b|(?<![\\w.-])${name}=`).test(lines.text)
  );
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
