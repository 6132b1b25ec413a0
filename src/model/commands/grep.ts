import { GREP_LONG_OPTIONS } from '../../harness/arguments';
import { Char, CHAR_CLASS, CharClass } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue, unquotedCodes, unquotedText } from '../../lexer/unquote';
import type { SimpleCommand, Word } from '../../parser/tree';
import { mayMultiply } from '../../parser/words';
import { currentLink, mayHaveInput, outputIsRead } from '../surroundings';
import type { Scope } from '../scope';
import { extendedFromBasic, matchesAnything } from './regexps';

const SHORT_WITH_VALUE = 'efABCmdD';
const LONG_WITH_VALUE =
  /^--(?:regexp|file|(?:after-|before-)?context|max-count|include|exclude(?:-dir|-from)?|label|group-separator|directories|devices|binary-files)$/;
const RECURSIVE = ['r', 'R', 'd', '--recursive', '--dereference-recursive', '--directories'];

export interface GrepArguments {
  /** The letters of the short options, and the long ones by name. */
  readonly options: ReadonlySet<string>;
  readonly hasPattern: boolean;
  readonly files: readonly Word[];
}

export function readGrepArguments(words: readonly Word[]): GrepArguments {
  const options = new Set<string>();
  const operands: Word[] = [];
  let takesOptions = true;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const text = takesOptions && startsWithDash(word) ? unquotedText(word) : '';
    if (text === '--') {
      takesOptions = false;
    } else if (text.startsWith('--')) {
      options.add(text.split('=')[0]);
      if (LONG_WITH_VALUE.test(text)) index++;
    } else if (text.length > 1) {
      const letters = Array.from(text.slice(1));
      const valueTaker = letters.findIndex((letter) => SHORT_WITH_VALUE.includes(letter));
      for (const letter of valueTaker < 0 ? letters : letters.slice(0, valueTaker + 1)) {
        options.add(letter);
      }
      if (valueTaker === letters.length - 1) index++;
    } else {
      operands.push(word);
    }
  }
  const hasPatternOption = ['e', 'f', '--regexp', '--file'].some((option) => options.has(option));
  return {
    options,
    hasPattern: hasPatternOption || operands.length > 0,
    files: hasPatternOption ? operands : operands.slice(1),
  };
}

function startsWithDash(word: Word): boolean {
  const { codes } = word.source;
  const isQuoted = codes[word.start] === Char.Quote || codes[word.start] === Char.DoubleQuote;
  const first = codes[isQuoted ? word.start + 1 : word.start];
  // Only where more quoting follows does it take unquoting to tell.
  return (CHAR_CLASS[first] === CharClass.Quoting ? unquotedCodes(word)[0] : first) === Char.Dash;
}

export function hasAnyOption({ options }: GrepArguments, names: readonly string[]): boolean {
  return names.some((name) => options.has(name));
}

export function isRecursive(grep: GrepArguments): boolean {
  return hasAnyOption(grep, RECURSIVE);
}

/** Whether a `grep` has neither a file nor input to search. */
export function hasNothingToRead(words: readonly Word[], scope: Scope): boolean {
  // Nearly every call is a pattern and a file, and needs no closer look.
  if (scope.stageIndex > 0 || (words.length >= 2 && !words.some(startsWithDash))) return false;
  const grep = readGrepArguments(words);
  if (!grep.hasPattern || grep.files.length > 0 || isRecursive(grep)) return false;
  // The outer shell may close the quotes and add a file.
  if (words.some((word) => mayMultiply(word) || word.flags & WordFlag.Opaque)) return false;
  return !grep.options.has('f') && !mayHaveInput(scope);
}

/** `grep -c ""` counts lines, `grep -x ""` finds empty ones, and `grep -r "" dir` prints files. */
const HAS_USE_FOR_ANY_LINE = ['c', 'x', 'v', 'w', 'o', 'H', 'n', ...RECURSIVE];

/** The flaw of a pattern that every line matches. `! grep ""` wants no line, and is sound. */
export function flawOfGrepPattern(
  { name }: SimpleCommand,
  words: readonly Word[],
  scope: Scope,
): 'empty pattern' | 'lax pattern' | undefined {
  if (!words.some(mayMatchAnything) || currentLink(scope).negated || outputIsRead(scope)) return;
  const grep = readGrepArguments(words);
  if (hasAnyOption(grep, HAS_USE_FOR_ANY_LINE)) return;
  const pattern = words.find((word) => mayMatchAnything(word) && !grep.files.includes(word));
  const text = pattern ? literalValue(pattern) : null;
  if (text === '') return 'empty pattern';
  // `.*` says plainly that any line will do.
  if (
    text === null ||
    text === '.*' ||
    name === 'fgrep' ||
    hasAnyOption(grep, ['F', '--fixed-strings', 'P'])
  ) {
    return;
  }
  const isExtended = name === 'egrep' || hasAnyOption(grep, ['E', '--extended-regexp']);
  return matchesAnything(isExtended ? text : extendedFromBasic(text)) ? 'lax pattern' : undefined;
}

/** In quotes: nothing, nothing beside a `|`, or an end that may be left out. */
const EMPTY_OR_OPTIONAL_PART = /^(?:""|'')$|^.\\?\||\|\\?\||[*?|].$/;

/** A quick look, which spares most patterns a closer one. */
function mayMatchAnything(word: Word): boolean {
  return word.flags !== 0 && EMPTY_OR_OPTIONAL_PART.test(textOf(word));
}

/** Whether `grep` takes a word for an option and refuses it, as the pattern in `grep "--force" usage`. */
export function hasRefusedOption(words: readonly Word[]): boolean {
  return words.some(mayBeRefused) && [...readGrepArguments(words).options].some(isRefused);
}

/** `-q` is sound, and needs no closer look. */
function mayBeRefused(word: Word): boolean {
  return word.end - word.start > 2 && startsWithDash(word);
}

function isRefused(option: string): boolean {
  if (option.length === 1) return /[\s>=:*]/.test(option);
  const name = option.slice('--'.length);
  return !/[$`]/.test(name) && !GREP_LONG_OPTIONS.some((known) => known.startsWith(name));
}
