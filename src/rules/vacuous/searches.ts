// Calls of `grep` that match anything, or nothing.
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import { asGrep, type Invocation } from '../../model/commands/invocation';
import { startsWithDash, type Option } from '../../model/commands/options';
import type { Scope } from '../../model/scope';
import { isExpectedToSucceed } from '../../model/status/expected-success';
import { isInFunction, mayHaveInput } from '../../model/surroundings';
import type { Word } from '../../parser/tree';
import { mayMultiply } from '../../parser/words';
import { matchesAnything } from '../../support/posix-regexp';
import { isNegated, outputIsUsed, unlessByExitStatus, type Check, type Flaw } from './check';

export const EMPTY_PATTERN =
  'an empty pattern matches anything; write the pattern, or compare with an empty string';
export const LAX_PATTERN =
  "this pattern is content with no text at all, so it matches anything; write '+' for a '*', or escape a '|'";

/** A quick look: in quotes, nothing, nothing beside a `|`, or an end that may be left out. */
const MAY_MATCH_ANYTHING = /(?:""|'')$|["'(]\\?\||\|\\?[|)]|[*?|}]\\?\)?\$?["']$/;

export function flawOfGrep(check: Check): Flaw {
  const { call, scope } = check;
  if (isPatternAndFile(call.words)) return;
  const grep = asGrep(call);
  if (grep.options.some(isRefused)) {
    return `'${call.name}' takes this pattern for an option and refuses it, so it never matches; put '-e' before it`;
  }
  if (hasNothingToRead(grep, scope)) {
    const message = `this '${call.name}' has no file and no input, so it never matches; name the file to search`;
    return unlessByExitStatus(message, scope);
  }
  if (!grep.words.some(mayMatchAnything)) return;
  // `! grep ""` wants no line at all.
  const wantsNoLine = isNegated(check) || grep.words.length < call.words.length;
  if (wantsNoLine || outputIsUsed(check) || hasUseForAnyLine(grep)) return;
  const patterns = grep.wordsFor('script').map(literalValue);
  if (patterns.includes('') && !asksForAnyLine(grep, scope)) {
    return unlessByExitStatus(EMPTY_PATTERN, scope);
  }
  return patterns.some((pattern) => isLax(pattern ?? '', grep)) ? LAX_PATTERN : undefined;
}

/** Nearly every call is, and needs no closer look. */
function isPatternAndFile(words: readonly Word[]): boolean {
  const first = words.length === 3 && textOf(words[0]) === '!' ? 1 : 0;
  return (
    words.length === first + 2 &&
    textOf(words[first]) !== '!' &&
    !words.some(startsWithDash) &&
    !mayMatchAnything(words[first])
  );
}

/** The pattern in `grep "--force" usage` or `grep "-> done" log`. */
function isRefused({ name, meaning }: Option): boolean {
  return meaning === null && (name.startsWith('--') ? !/[$`]/.test(name) : /[\s>=:*]/.test(name));
}

function hasNothingToRead(grep: Invocation, scope: Scope): boolean {
  return (
    grep.operands.length < 2 &&
    grep.wordsFor('script').length > 0 &&
    grep.wordsFor('input').length === 0 &&
    !grep.has('recursive') &&
    !grep.words.some(mayAddFile) &&
    !mayHaveInput(scope)
  );
}

/** An outer shell may close the quotes. */
function mayAddFile(word: Word): boolean {
  return mayMultiply(word) || (word.flags & WordFlag.Opaque) !== 0;
}

function mayMatchAnything(word: Word): boolean {
  return word.flags !== 0 && MAY_MATCH_ANYTHING.test(textOf(word));
}

/** `grep -c ""` counts lines, `grep -x ""` finds empty ones, and `grep --color 'a\|$'` marks a word. */
function hasUseForAnyLine(grep: Invocation): boolean {
  const isColoured =
    grep.options.some(({ name }) => name.startsWith('--colo')) && !grep.has('quiet');
  return isColoured || grep.has('count', 'whole', 'inverts', 'reformats', 'recursive');
}

/** `if grep -q "" errors`, or `grep "" logs/*` to show each line with its file's name. */
function asksForAnyLine(grep: Invocation, scope: Scope): boolean {
  const files = grep.operandsFor('input');
  const mayShow = isInFunction(scope) || files.length > 1 || files.some(mayMultiply);
  return !isExpectedToSucceed(scope) || (mayShow && !grep.has('quiet'));
}

function isLax(pattern: string, grep: Invocation): boolean {
  // `.*` and `^` say plainly that any line will do.
  const isPlain = /^\^?(?:\.\*)?\$?$/.test(pattern);
  const isRegexp = grep.name !== 'fgrep' && !grep.has('fixed', 'perl');
  const syntax = grep.name === 'egrep' || grep.has('extended') ? 'extended' : 'basic';
  return !isPlain && isRegexp && matchesAnything(pattern, syntax);
}
