// Whether a flagged line is a recorded one after an edit. A record is a piece of text that need not
// parse, so this goes by words.
import { editDistance } from '../support/spelling';

const WORD = /[^\s;&|()<>[\]{}!=]+/g;
const QUOTING = /["'\\]|(?<=\$)\{/g;
const COMMAND_END = /&&|[|;\n]|\s#.*/;
const SUBCOMMAND = /^[a-z][a-z-]+$/;
/** One character in this many may change, whatever that does to the words. */
const CHARACTERS_A_SLIP = 6;

export interface Code {
  /** Without quotes, and with single blanks. */
  readonly text: string;
  readonly words: readonly string[];
}

export function toCode(line: string): Code {
  const text = line.replace(QUOTING, '').replace(/\s+/g, ' ').trim();
  return { text, words: text.match(WORD) ?? [] };
}

/** 0 for the same words, more for a heavier edit, and Infinity for another statement. */
export function weightOfEdit(before: Code, after: Code): number {
  const [fewer, more] = [before.words.length, after.words.length].sort((a, b) => a - b);
  // `)` has become `) >actual`.
  if (fewer === 0) return before.text[0] === after.text[0] ? more : Infinity;
  const kept = commonWords(before.words, after.words);
  const replaced = fewer - kept;
  const keepsMostWords = kept >= 2 * replaced && kept >= more / (replaced === 0 ? 3 : 2);
  const isLight = (keepsMostWords && !changesSubcommand(before, after)) || isRespelt(before, after);
  return isLight ? more - kept + 2 * replaced : Infinity;
}

/** `git add file` and `git rm file` are two statements. */
function changesSubcommand({ words: before }: Code, { words: after }: Code): boolean {
  const [, one = ''] = before;
  const [, other = ''] = after;
  const areSubcommands = SUBCOMMAND.test(one) && SUBCOMMAND.test(other);
  return areSubcommands && !after.includes(one) && !before.includes(other);
}

/** `cat actual` has become `cat actual2`. */
function isRespelt({ text: before }: Code, { text: after }: Code): boolean {
  const limit = Math.min(before.length, after.length) / CHARACTERS_A_SLIP;
  return Math.abs(before.length - after.length) <= limit && editDistance(before, after) <= limit;
}

/** The length of the longest common subsequence. */
function commonWords(left: readonly string[], right: readonly string[]): number {
  let last = new Array<number>(right.length + 1).fill(0);
  for (const word of left) {
    const row = [0];
    right.forEach((other, index) =>
      row.push(word === other ? last[index] + 1 : Math.max(last[index + 1], row[index])),
    );
    last = row;
  }
  return last[right.length];
}

/** The commands of some lines that have no finding. */
export class SoundCommands {
  private readonly commands = new Set<string>();

  constructor(text: string) {
    for (const { text: command, words } of commandsOf(text)) {
      this.commands.add(keyOf(words, command.startsWith('!')));
      // `refute frob`, `run ! frob` and `if frob` are how `! frob` gets repaired.
      this.commands.add(keyOf(words.slice(1), true));
    }
  }

  /** Whether recorded code is among them, and so was repaired rather than edited. */
  include(code: string): boolean {
    const commands = commandsOf(code);
    return (
      commands.length > 0 &&
      commands.every(({ text, words }) => this.commands.has(keyOf(words, text.startsWith('!'))))
    );
  }
}

function commandsOf(text: string): Code[] {
  return text
    .split(COMMAND_END)
    .map(toCode)
    .filter(({ words }) => words.length > 0);
}

function keyOf(words: readonly string[], isNegated: boolean): string {
  return `${isNegated ? '!' : ''} ${words.join(' ')}`;
}
