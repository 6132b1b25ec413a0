// Sorts a command's words into options and operands, as `getopt_long` does.
import type { CommandSpec, Meaning } from '../../harness/command-spec';
import { Char, CHAR_CLASS, CharClass } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { NONE, WordFlag } from '../../lexer/tokens';
import { unquote, unquotedCodes, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { memoize } from '../../support/memoize';

export interface Option {
  /** As written, without its value: `-q` for one letter of `-qx`, `--quie` for a shortened one. */
  readonly name: string;
  /** Null for one that the table does not list. */
  readonly meaning: Meaning | null;
  /** The word that holds its name. */
  readonly word: Word;
  /** The next word, or the rest of this one. Of two values, the second. */
  readonly value: Word | null;
}

export type SortedWords = { options: readonly Option[]; operands: readonly Word[] };
/** By its spelling. The marks are those of the table: a `=` for each value, or a `?`. */
type OptionSpecs = ReadonlyMap<string, { readonly meaning: Meaning; readonly marks: string }>;

export function parseOptions(spec: CommandSpec, words: readonly Word[]): SortedWords {
  const hasOptions = spec.optionsEnd !== 'at once' && words.some(startsWithDash);
  if (!hasOptions) return { options: NONE, operands: words };
  const specs = optionSpecsOf(spec);
  const options: Option[] = [];
  const operands: Word[] = [];
  let index = 0;
  while (index < words.length) {
    const word = words[index++];
    const text = startsWithDash(word) ? unquotedText(word) : '';
    if (text === '--') break;
    if (text.length <= 1) operands.push(word);
    if (text.length <= 1 && !permutes(spec)) break;
    for (let at = 1, isLast = false; at < text.length && !isLast; at++) {
      const isLong = text[1] === '-';
      const name = isLong ? text.split('=')[0] : `-${text[at]}`;
      const known = specs.get(name) ?? (isLong ? shortenedOption(name, specs) : undefined);
      const { meaning = null, marks = '' } = known ?? {};
      // The letters of `$flags` in `-q$flags` are no options.
      isLast = isLong || marks !== '' || /[$`]/.test(text[at]);
      const isJoined = isLong ? name !== text : marks !== '' && at < text.length - 1;
      const joined = isJoined ? restOf(word, isLong ? name.length + 1 : at + 1) : null;
      const values = marks.startsWith('=') ? marks.length - Number(isJoined) : 0;
      index += values;
      options.push({ name, meaning, word, value: values ? (words.at(index - 1) ?? null) : joined });
    }
  }
  return { options, operands: operands.concat(words.slice(index)) };
}

function permutes({ optionsEnd, isBuiltin, role }: CommandSpec): boolean {
  return !optionsEnd && !isBuiltin && role !== 'wrapper' && role !== 'interpreter';
}

function shortenedOption(name: string, specs: OptionSpecs): ReturnType<OptionSpecs['get']> {
  return [...specs].find(([full]) => full.startsWith(name))?.[1];
}

/** What is left of a word's value after its first `length` characters. */
function restOf(word: Word, length: number): Word {
  const isPlain = /^[\w=-]*$/.test(textOf(word).slice(0, length));
  if (isPlain) return { ...word, start: word.start + length };
  const source = unquote(word);
  const flags = word.flags & (WordFlag.Expands | WordFlag.Opaque) ? WordFlag.Opaque : 0;
  return { source, start: source.start + length, end: source.end, flags, expansions: NONE };
}

const optionSpecsOf = memoize(({ options = {} }: CommandSpec): OptionSpecs => {
  const specs = new Map<string, { meaning: Meaning; marks: string }>();
  for (const [meaning, spellings] of Object.entries(options) as [Meaning, string][]) {
    for (const [, name, marks] of spellings.matchAll(/([\w-]+)([=?]*)/g)) {
      specs.set(name, { meaning, marks });
    }
  }
  return specs;
});

export function startsWithDash(word: Word): boolean {
  const { codes } = word.source;
  const isQuoted = codes[word.start] === Char.Quote || codes[word.start] === Char.DoubleQuote;
  const first = codes[isQuoted ? word.start + 1 : word.start];
  if (first === Char.Dollar && isQuoted) return false;
  // Only where more quoting follows does it take unquoting to tell.
  return (CHAR_CLASS[first] === CharClass.Quoting ? unquotedCodes(word)[0] : first) === Char.Dash;
}
