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

interface OptionSpec {
  readonly meaning: Meaning;
  /** How many words it takes, if no value is joined to it. */
  readonly values: number;
  readonly mayJoinValue: boolean;
}

type OptionSpecs = ReadonlyMap<string, OptionSpec>;

export function parseOptions(
  spec: CommandSpec,
  words: readonly Word[],
): { options: readonly Option[]; operands: readonly Word[] } {
  const hasOptions = spec.optionsEnd !== 'at once' && words.some(startsWithDash);
  if (!hasOptions) return { options: NONE, operands: words };
  const options: Option[] = [];
  const operands: Word[] = [];
  let index = 0;
  while (index < words.length) {
    const word = words[index++];
    const text = startsWithDash(word) ? unquotedText(word) : '';
    if (text === '--') break;
    if (text.length > 1) {
      const read = text[1] === '-' ? readLongOption : readShortOptions;
      const { name, known, valueStart } = read(text, optionSpecsOf(spec), word, options);
      const joined = valueStart < 0 ? null : restOf(word, valueStart);
      const values = Math.max(0, (known?.values ?? 0) - (joined ? 1 : 0));
      index += values;
      const value = values > 0 ? (words.at(index - 1) ?? null) : joined;
      options.push({ name, meaning: known?.meaning ?? null, word, value });
    } else {
      operands.push(word);
      if (!permutes(spec)) break;
    }
  }
  while (index < words.length) operands.push(words[index++]);
  return { options, operands };
}

function permutes({ optionsEnd, isBuiltin, role }: CommandSpec): boolean {
  return !optionsEnd && !isBuiltin && role !== 'wrapper' && role !== 'interpreter';
}

/** The last option in a word, which alone may have a value. */
interface LastOption {
  readonly name: string;
  readonly known: OptionSpec | undefined;
  /** -1 if no value is joined to it. */
  readonly valueStart: number;
}

function readLongOption(text: string, specs: OptionSpecs): LastOption {
  const equals = text.indexOf('=');
  const name = equals < 0 ? text : text.slice(0, equals);
  const known = specs.get(name) ?? [...specs].find(([full]) => full.startsWith(name))?.[1];
  return { name, known, valueStart: equals < 0 ? -1 : equals + 1 };
}

/** Adds those before the last to `options`. */
function readShortOptions(
  text: string,
  specs: OptionSpecs,
  word: Word,
  options: Option[],
): LastOption {
  for (let at = 1; ; at++) {
    const name = `-${text[at]}`;
    const known = specs.get(name);
    // The letters of `$flags` in `-q$flags` are no options.
    if (at === text.length - 1 || /[$`]/.test(text[at])) return { name, known, valueStart: -1 };
    if (known?.mayJoinValue) return { name, known, valueStart: at + 1 };
    options.push({ name, meaning: known?.meaning ?? null, word, value: null });
  }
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
  const specs = new Map<string, OptionSpec>();
  for (const [meaning, spellings] of Object.entries(options) as [Meaning, string][]) {
    for (const [, name, marks] of spellings.matchAll(/([\w-]+)([=?]*)/g)) {
      specs.set(name, {
        meaning,
        values: marks === '?' ? 0 : marks.length,
        mayJoinValue: marks !== '',
      });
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
