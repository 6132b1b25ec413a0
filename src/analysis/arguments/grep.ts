import { Char, CHAR_CLASS, CharClass } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { unquotedCodes, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';

const SHORT_WITH_VALUE = 'efABCmdD';
const LONG_WITH_VALUE =
  /^--(?:regexp|file|(?:after-|before-)?context|max-count|include|exclude(?:-dir|-from)?|label|directories|devices|binary-files)$/;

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

export function isRecursive({ options }: GrepArguments): boolean {
  return ['r', 'R', 'd', '--recursive', '--dereference-recursive', '--directories'].some((option) =>
    options.has(option),
  );
}

/** An unquoted expansion or a glob may stand for any number of arguments. */
export function mayMultiply(word: Word): boolean {
  if (word.flags & WordFlag.Splits) return true;
  return /[*?[{]/.test(textOf(word).replace(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"/gs, ''));
}
