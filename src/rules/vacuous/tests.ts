// The part of `vacuous` on tests and comparisons that have only one answer.
import { sideWithoutDollar } from '../../model/commands/dropped-dollar';
import {
  flawOfConditional,
  flawOfTest,
  type ExpressionFlaw,
} from '../../model/commands/test-expression';
import { wrappedTest } from '../../model/commands/wrappers';
import { isFunctionName } from '../../model/names/libraries';
import type { Scope } from '../../model/scope';
import { STOCK_ASSERT } from '../../harness/arguments';
import { textOf } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import type { Expression, SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { reportAt, type Found } from '../rule';

const EXPRESSION_FLAWS: Readonly<Record<ExpressionFlaw, (name: string) => string>> = {
  'lone word': (name) =>
    `with one operand that is never empty, '${name}' is always true; add the operator that was meant, such as '-f'`,
  'glued operator': (name) =>
    `with one operand that is never empty, '${name}' is always true; put spaces around the '='`,
  'redirecting operator': (name) =>
    `in '${name}', '>' and '<' redirect and compare nothing; write '-gt' or '-lt'`,
  'unquoted -n': (name) =>
    `without quotes an empty operand vanishes, and '${name} -n' alone is true; quote it`,
  'never empty': () =>
    "the operand of this '-n' or '-z' is never empty; add the missing '$', or remove the text around it",
  'same sides': () => 'both sides of this comparison are the same; mend one of them',
  'twin variables': () =>
    'both variables have just been filled by the same command; mend one of them',
  constants: () => "both sides of this comparison are constants; add the missing '$'",
  'dropped dollar': () =>
    "one side is the name of a variable, and not its value, so the two always differ; add the missing '$'",
  'lax pattern': () =>
    "this pattern is content with no text at all, so it matches anything; write '+' for a '*', or escape a '|'",
  'literal pattern': () =>
    "this pattern is taken as mere text, so it never matches; write it in '[[ ]]', with its special characters outside the quotes",
  malformed: () =>
    'this test is malformed, so it fails whatever it is asked about; mend its operands',
  unclosed: () =>
    "this '[' does not end in a ']' of its own, so it fails whatever it is asked about; put a space before the ']', or add one",
  'regexp in test': (name) =>
    `'${name}' knows no '=~', so it fails whatever it is asked about; write '[[ ]]'`,
  'empty pattern': () =>
    'an empty pattern matches anything; write the pattern, or compare with an empty string',
};
export function reportFlaw(
  command: SimpleCommand,
  flaw: ExpressionFlaw,
  name = command.name,
): Found {
  return reportAt(command, EXPRESSION_FLAWS[flaw](name));
}

export function checkTest(command: SimpleCommand, scope: Scope): Found {
  const { name, redirects } = command;
  const flaw = flawOfTest({ name, words: argumentsOf(command), redirects }, scope);
  return flaw && !isFunctionName(name, scope.unit.file) ? reportFlaw(command, flaw) : undefined;
}

export function checkWrapper(command: SimpleCommand, scope: Scope): Found {
  const call = wrappedTest(command, scope.unit.file);
  if (!call) return checkInequality(command, scope);
  const flaw = flawOfTest(call, scope);
  return flaw && reportFlaw(command, flaw, call.name);
}

/** `assert_not_equal a b`, and the `assert a != b` that projects write for themselves. */
export function checkInequality(command: SimpleCommand, { unit }: Scope): Found {
  const [left, ...rest] = argumentsOf(command);
  const isInfix = rest.length > 1 && /^![=~]$/.test(unquotedText(rest[0]));
  const right = isInfix
    ? rest[1]
    : command.name === STOCK_ASSERT.inequality
      ? rest.at(0)
      : undefined;
  return right && sideWithoutDollar(left, right, unit) && reportFlaw(command, 'dropped dollar');
}

export function checkConditional(expression: Expression, scope: Scope): Found {
  const flaw = flawOfConditional(expression, scope);
  return (
    flaw && reportAt({ ...expression, source: scope.list.source }, EXPRESSION_FLAWS[flaw]('[['))
  );
}

export function checkComparison(command: SimpleCommand): Found {
  const text = textOf(command);
  const ending = text.slice(text.lastIndexOf(' '));
  if (command.redirects.length === 0 && text.indexOf(ending) === text.length - ending.length) {
    return;
  }
  const [one, other] = argumentsOf(command).slice(-2) as (Word | undefined)[];
  if (
    !one ||
    !other ||
    one.end - one.start !== other.end - other.start ||
    textOf(one) !== textOf(other)
  ) {
    return;
  }
  // `diff -u /dev/null /dev/null` asks whether `diff` knows the option.
  if (textOf(one) === '/dev/null') return;
  // After its two files, `cmp` takes how much to skip in each.
  const operands = argumentsOf(command).filter((word) => !textOf(word).startsWith('-'));
  return command.name === 'cmp' && operands.length > 3
    ? undefined
    : reportFlaw(command, 'same sides');
}
