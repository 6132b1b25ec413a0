// Calls of `grep` that match anything, or nothing.
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import { readAs, type Invocation } from '../../model/commands/invocation';
import { startsWithDash, type Option } from '../../model/commands/options';
import { isInFunction, mayHaveInput, type Scope } from '../../model/scope';
import { isExpectedToSucceed } from '../../model/status/use';
import type { Word } from '../../parser/tree';
import { mayMultiply } from '../../parser/words';
import { matchesAnything } from '../../support/posix-regexp';
import { isNegated, outputIsUsed, unlessByExitStatus, type Flaw } from './check';

export const EMPTY_PATTERN =
  'an empty pattern matches anything; write the pattern, or compare with an empty string';
export const LAX_PATTERN =
  "this pattern is content with no text at all, so it matches anything; write '+' for a '*', or escape a '|'";

/** A quick look: in quotes, nothing, nothing beside a `|`, or an end that may be left out. */
const MAY_MATCH_ANYTHING = /(?:""|'')$|["'(]\\?\||\|\\?[|)]|[*?|}]\\?\)?\$?["']$/;

export function flawOfGrep(call: Invocation, scope: Scope): Flaw {
  if (isPatternAndFile(call.words)) return;
  const grep = readAs('grep', call);
  if (grep.options.some(isRefused)) {
    return `'${call.name}' takes this pattern for an option and refuses it, so it never matches; put '-e' before it`;
  }
  if (namesNoFile(grep) && !mayHaveInput(scope)) {
    const message = `this '${call.name}' has no file and no input, so it never matches; name the file to search`;
    return unlessByExitStatus(message, scope);
  }
  if (!grep.words.some(mayMatchAnything)) return;
  // `! grep ""` wants no line at all.
  const wantsNoLine = isNegated(call, scope) || grep.words.length < call.words.length;
  if (wantsNoLine || outputIsUsed(call, scope) || hasUseForAnyLine(grep)) return;
  const patterns = grep.wordsFor('script').map(literalValue);
  const isEmpty = patterns.includes('') && !asksForAnyLine(grep, scope);
  if (isEmpty) return unlessByExitStatus(EMPTY_PATTERN, scope);
  return patterns.some((pattern) => isLax(pattern ?? '', grep)) ? LAX_PATTERN : undefined;
}

/** Nearly every call is, and needs no closer look. */
function isPatternAndFile(words: readonly Word[]): boolean {
  const first = words.length === 3 && textOf(words[0]) === '!' ? 1 : 0;
  const isPair = words.length === first + 2 && textOf(words[first]) !== '!';
  return isPair && !words.some(startsWithDash) && !mayMatchAnything(words[first]);
}

/** The pattern in `grep "--force" usage` or `grep "-> done" log`. */
function isRefused({ name, meaning }: Option): boolean {
  return meaning === null && (name.startsWith('--') ? !/[$`]/.test(name) : /[\s>=:*]/.test(name));
}

/** An expansion may add one, and an outer shell may close the quotes. */
function namesNoFile(grep: Invocation): boolean {
  const hasOnlyPattern = grep.operands.length < 2 && grep.wordsFor('script').length > 0;
  if (!hasOnlyPattern || grep.wordsFor('input').length > 0 || grep.has('recursive')) return false;
  return !grep.words.some((word) => mayMultiply(word) || word.flags & WordFlag.Opaque);
}

function mayMatchAnything(word: Word): boolean {
  return word.flags !== 0 && MAY_MATCH_ANYTHING.test(textOf(word));
}

/** `grep -c ""` counts lines, `grep -x ""` finds empty ones, and `grep --color 'a\|$'` marks a word. */
function hasUseForAnyLine(grep: Invocation): boolean {
  const marks = grep.options.some(({ name }) => name.startsWith('--colo')) && !grep.has('quiet');
  return marks || grep.has('count', 'whole', 'inverts', 'reformats', 'recursive');
}

/** `if grep -q "" errors`, or `grep "" logs/*` to show each line with its file's name. */
function asksForAnyLine(grep: Invocation, scope: Scope): boolean {
  const files = grep.operandsFor('input');
  const mayShow = isInFunction(scope) || files.length > 1 || files.some(mayMultiply);
  return !isExpectedToSucceed(scope) || (mayShow && !grep.has('quiet'));
}

function isLax(pattern: string, grep: Invocation): boolean {
  // `.*` and `^` say plainly that any line will do.
  const isMeant = /^\^?(?:\.\*)?\$?$/.test(pattern);
  const isRegexp = grep.name !== 'fgrep' && !grep.has('fixed', 'perl');
  const syntax = grep.name === 'egrep' || grep.has('extended') ? 'extended' : 'basic';
  return !isMeant && isRegexp && matchesAnything(pattern, syntax);
}
