// What each character of a test body is. Inner parts are painted over outer ones, so none overlap.
import { assignedValueStart } from '../lexer/assignment';
import { skipNameChars } from '../lexer/chars';
import { liftSpan, textOf, type Span } from '../lexer/source';
import { WordFlag } from '../lexer/tokens';
import { unquote } from '../lexer/unquote';
import { testUnits } from '../model/names/test-code';
import type { Unit } from '../model/scope';
import type { ScriptFile } from '../model/script-file';
import type { ParsedCode } from '../parser/test-parser';
import { clausesOf } from '../parser/traverse';
import type { Command, List, Redirect, SimpleCommand, Word } from '../parser/tree';
import { spanAt } from '../parser/words';

export const enum Kind {
  None,
  Plain,
  Keyword,
  Operator,
  Command,
  Variable,
  Text,
  Comment,
}

/** The tree has no nodes for these. Where one is just part of a word, the word is painted over it. */
const SYNTAX =
  /(\$?[&|;()<>{}!`]+|\[\[|\]\])|\b(?:if|then|elif|else|fi|for|select|in|while|until|do|done|case|esac|function|time|coproc)\b/g;
const FUNCTION_NAME = /^(function\s+)?[^\s(]*/;

/** A `Kind` for each UTF-16 unit of a file. */
export function highlight(file: ScriptFile): Uint8Array {
  const { notes } = file.script;
  const painter = new Painter(file.text.length);
  for (const unit of testUnits(file)) painter.unit(unit);
  // The script's own comments reach into a body by way of an outer `$( )`.
  for (const comment of notes.comments) {
    if (painter.kinds[liftSpan(comment).start] !== Kind.None) painter.fill(comment, Kind.Comment);
  }
  return painter.kinds;
}

class Painter {
  readonly kinds: Uint8Array;

  constructor(length: number) {
    this.kinds = new Uint8Array(length);
  }

  unit({ list, notes, test }: Unit): void {
    // A Bats test has no notes, and is plain code already.
    if (!notes || !test) return;
    const { command, body, bodyWord } = test;
    const { start } = liftSpan(list.source, command.source);
    this.body(
      { list, notes },
      list.source === body ? bodyWord : spanAt(command.specialWords, start),
    );
  }

  fill(span: Span, kind: Kind): void {
    const { start, end } = liftSpan(span);
    this.kinds.fill(kind, start, end);
  }

  private body({ list, notes }: ParsedCode, written: Word | null): void {
    const body = list.source;
    this.code(body, list);
    for (const comment of notes.comments) this.fill(comment, Kind.Comment);
    if (!written) return;
    // What unquoting drops is no part of the body: outer quotes, splices, the tabs of a `<<-`.
    const { source } = written;
    let { start } = written;
    for (const { parentStart, parentEnd } of body.segments ?? []) {
      if (start < parentStart) this.fill({ source, start, end: parentStart }, Kind.None);
      start = parentEnd;
    }
    this.expansions(written);
  }

  private code(span: Span, list: List): void {
    const { source } = span;
    this.fill(span, Kind.Plain);
    const text = textOf(span);
    for (let match; (match = SYNTAX.exec(text));) {
      const start = span.start + match.index;
      const kind = match[1] ? Kind.Operator : Kind.Keyword;
      this.fill({ source, start, end: start + match[0].length }, kind);
    }
    this.list(list);
  }

  private list({ statements }: List): void {
    for (const { links } of statements) {
      for (const { commands } of links) {
        for (const command of commands) this.command(command);
      }
    }
  }

  private command(command: Command): void {
    if (command.type === 'simple') {
      this.simpleCommand(command);
    } else if (command.type === 'function') {
      const { source, start } = command;
      const [head, keyword = ''] = FUNCTION_NAME.exec(textOf(command)) ?? [''];
      this.fill({ source, start: start + keyword.length, end: start + head.length }, Kind.Command);
    } else {
      for (const word of command.words) {
        const isVariable = command.type === 'loop' && word === command.words[0] && !word.flags;
        this.word(word, isVariable ? Kind.Variable : Kind.Plain);
      }
    }
    for (const clause of clausesOf(command)) this.list(clause);
    for (const redirect of command.redirects) this.redirect(redirect);
  }

  private simpleCommand(command: SimpleCommand): void {
    const { source, nameStart, nameEnd } = command;
    this.fill(command, Kind.Plain);
    for (const word of command.assignments) {
      const { start } = word;
      const valueStart = assignedValueStart(source.codes, start, word.end);
      this.word(word, Kind.Plain);
      this.fill({ source, start: valueStart - 1, end: valueStart }, Kind.Operator);
      const end = skipNameChars(source.codes, start, valueStart);
      this.fill({ source, start, end }, Kind.Variable);
    }
    if (nameStart >= 0) this.fill({ source, start: nameStart, end: nameEnd }, Kind.Command);
    for (const word of command.specialWords) {
      this.word(word, word.start === nameStart ? Kind.Command : Kind.Plain);
    }
  }

  private redirect({ start, operatorEnd, target, heredoc }: Redirect): void {
    const { source } = target;
    this.fill({ source, start, end: operatorEnd }, Kind.Operator);
    if (!heredoc) return this.word(target, Kind.Plain);
    this.fill(target, Kind.Keyword);
    const { content, tag } = heredoc;
    if (!content) return;
    this.fill(content, Kind.Text);
    this.expansions(content);
    if (content.flags & WordFlag.Unclosed) return;
    const tagStart = source.text.indexOf(tag, content.end);
    this.fill({ source, start: tagStart, end: tagStart + tag.length }, Kind.Keyword);
  }

  /** `kind` is for the parts that are neither quoted nor expanded. */
  private word(word: Word, kind: Kind): void {
    if (word.flags & WordFlag.Quoted) {
      this.fill(word, Kind.Text);
      for (const { parentStart: start, parentEnd: end, quoted } of unquote(word).segments ?? []) {
        if (!quoted) this.fill({ source: word.source, start, end }, kind);
      }
    } else {
      this.fill(word, kind);
    }
    this.expansions(word);
  }

  private expansions({ source, expansions }: Word): void {
    for (const { start, end, code } of expansions) {
      if (code) this.code({ source, start, end }, code);
      else this.fill({ source, start, end }, Kind.Variable);
    }
  }
}
