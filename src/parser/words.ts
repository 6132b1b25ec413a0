import { Char, IS_SPACE } from '../lexer/chars';
import { WordNode } from '../lexer/nodes';
import { textOf, type Span } from '../lexer/source';
import { NONE, WordFlag } from '../lexer/tokens';
import { append } from '../support/append';
import type { Command, Redirect, Statement, Word } from './tree';

/** Between words there are only blanks and line splices. */
const IS_GAP = IS_SPACE.with(Char.Backslash, 1);

/** A command's name and arguments. */
export function wordsOf(command: Command): Word[] {
  return command.nameStart < 0 ? [] : wordsFrom(command, command.nameStart);
}

export function argumentsOf(command: Command): Word[] {
  return command.nameStart < 0 ? [] : wordsFrom(command, command.nameEnd);
}

/** The plain words are what lies between the nodes that a command has. */
function wordsFrom({ source, end, specialWords, redirects }: Command, pos: number): Word[] {
  const { codes } = source;
  const words: Word[] = [];
  let special = specialWords.length > 0 && specialWords[0].start < pos ? 1 : 0;
  let redirect = 0;
  while (redirect < redirects.length && redirects[redirect].start < pos) redirect++;
  while (pos < end) {
    const specialStart = special < specialWords.length ? specialWords[special].start : end;
    const redirectStart = redirect < redirects.length ? redirects[redirect].start : end;
    const limit = specialStart < redirectStart ? specialStart : redirectStart;
    for (; pos < limit; pos++) {
      if (IS_GAP[codes[pos]] === 1) continue;
      const start = pos;
      while (pos < limit && IS_GAP[codes[pos]] === 0) pos++;
      words.push(new WordNode(source, start, pos));
    }
    if (limit === end) break;
    if (limit === specialStart) {
      words.push(specialWords[special]);
      pos = specialWords[special++].end;
    } else {
      pos = redirects[redirect++].target.end;
    }
  }
  return words;
}

/** The assignment, name or argument that holds the offset `at`, if no redirection does. */
export function wordAt(command: Command, at: number): Word | null {
  const { source, assignments, specialWords, redirects } = command;
  const word = spanAt(specialWords, at) ?? spanAt(assignments, at);
  if (word) return word;
  let { start, end } = command;
  for (let index = 0; index < redirects.length; index++) {
    const redirect = redirects[index];
    if (redirect.target.end <= at) start = redirect.target.end;
    else end = Math.min(end, redirect.start);
  }
  if (at >= end) return null;
  const { codes } = source;
  let from = at;
  let to = at;
  while (from > start && IS_GAP[codes[from - 1]] === 0) from--;
  while (to < end && IS_GAP[codes[to]] === 0) to++;
  return new WordNode(source, from, to);
}

export function spanAt<Node extends Pick<Span, 'start' | 'end'>>(
  nodes: readonly Node[],
  at: number,
): Node | null {
  for (let index = 0; index < nodes.length; index++) {
    if (nodes[index].start <= at && at < nodes[index].end) return nodes[index];
  }
  return null;
}

/** The operator with its descriptor, such as `2>>`. */
export function operatorOf({ target, start, operatorEnd }: Redirect): string {
  return target.source.text.slice(start, operatorEnd);
}

/** Every word that the shell expands to run this command, apart from those of nested commands. */
export function expandedWords(command: Command): Word[] {
  const words =
    command.type === 'simple'
      ? [...command.assignments, ...command.specialWords]
      : [...command.words];
  for (const { target, heredoc } of command.redirects) words.push(heredoc?.content ?? target);
  return words;
}

/** Those of them that expand something. Most commands have none. */
export function expandingWords(command: Command): readonly Word[] {
  let words: Word[] | null = null;
  if (command.type === 'simple') {
    if (command.assignments.length > 0) words = addExpanding(command.assignments, words);
    if (command.specialWords.length > 0) words = addExpanding(command.specialWords, words);
  } else words = addExpanding(command.words, words);
  const { redirects } = command;
  for (let index = 0; index < redirects.length; index++) {
    const word = redirects[index].heredoc?.content ?? redirects[index].target;
    if (word.flags & WordFlag.Expands) words = append(words, word);
  }
  return words ?? NONE;
}

function addExpanding(words: readonly Word[], found: Word[] | null): Word[] | null {
  for (let index = 0; index < words.length; index++) {
    if (words[index].flags & WordFlag.Expands) found = append(found, words[index]);
  }
  return found;
}

/** Whether a word holds a substitution. */
export function hasCode({ expansions }: Word): boolean {
  return expansions.some(({ code }) => code !== null);
}

/** The variable of a word that is just `$name` or `${name}`, quoted or not. */
export function variableOf(word: Word): string | null {
  return /^"?\$\{?(\w+)\}?"?$/.exec(textOf(word))?.[1] ?? null;
}

export function lastToken(statement: Statement): Span {
  const { source, terminatorEnd: end } = statement;
  if (statement.terminator !== '') return { source, start: end - 1, end };
  const command = statement.last.last;
  const target = command.redirects.at(-1)?.target;
  if (target?.end === end) return target;
  if (command.type === 'function') return lastToken(command.body.statements[0]);
  if (command.type === 'simple') {
    return (
      wordsOf(command).at(-1) ??
      command.assignments.at(-1) ?? { source, start: statement.start, end }
    );
  }
  const closer = /(?:fi|done|esac|\]\])$/.exec(source.text.slice(Math.max(end - 4, 0), end))?.[0];
  return { source, start: end - (closer?.length ?? (command.type === 'expression' ? 2 : 1)), end };
}

/** Whether `second` starts on the line on which `first` ends. */
export function shareLine({ source, end }: Span, { start }: Span): boolean {
  return source.find('\n', end, start) === start;
}

export function isOneLine({ source, start, end }: Span): boolean {
  return source.find('\n', start, end) === end;
}

export function isAssignment(command: Command): boolean {
  return command.nameStart < 0 && command.assignments.length > 0;
}

/** An unquoted expansion or a glob may stand for any number of arguments. */
export function mayMultiply(word: Word): boolean {
  return (word.flags & WordFlag.Splits) !== 0 || hasGlob(word);
}

/** `$?`, `$#`, `${#name}` or arithmetic, quoted or not. It is one word, and never empty. */
export function isNumber(word: Word): boolean {
  const first = word.expansions.at(0);
  if (!first || first.start > word.start + 1 || first.end < word.end - 1) return false;
  return /^"?\$(?:[?#$]|\{(?:\?|#[^}]*)\}|\(\(.*\)\))"?$/s.test(textOf(word)) && !first.code;
}

/** Braces expand only around a list or a range, and so not in `HEAD^{tree}`. */
const GLOB_START = /[*?[]|\{(?=[^{}]*(?:,|\.\.))/;

export function hasGlob(word: Word): boolean {
  const text = textOf(word);
  return (
    /[*?[{]/.test(text) &&
    GLOB_START.test(text.replace(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"|\$\{[^}]*\}/gs, ''))
  );
}
