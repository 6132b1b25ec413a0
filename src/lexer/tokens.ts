import type { Source, Span } from './source';

/** At most 30, so that a set of tokens fits in a bit mask. */
export const enum Token {
  End,
  Newline,
  Word,
  Redirect,
  Semi,
  Amp,
  And,
  Or,
  Pipe,
  OpenParen,
  CloseParen,
  /** `;;`, `;&` or `;;&`. */
  EndOfArm,
  If,
  Then,
  Elif,
  Else,
  Fi,
  For,
  In,
  While,
  Until,
  Do,
  Done,
  Case,
  Esac,
  OpenBrace,
  CloseBrace,
  Bang,
  OpenConditional,
  Function,
}

export const KEYWORDS: ReadonlyMap<string, Token> = new Map([
  ['if', Token.If],
  ['then', Token.Then],
  ['elif', Token.Elif],
  ['else', Token.Else],
  ['fi', Token.Fi],
  ['for', Token.For],
  ['in', Token.In],
  ['while', Token.While],
  ['until', Token.Until],
  ['do', Token.Do],
  ['done', Token.Done],
  ['case', Token.Case],
  ['esac', Token.Esac],
  ['{', Token.OpenBrace],
  ['}', Token.CloseBrace],
  ['!', Token.Bang],
  ['[[', Token.OpenConditional],
  ['function', Token.Function],
]);

export const LONGEST_KEYWORD = 'function'.length;

export const enum WordFlag {
  /** Has quotes or escapes. */
  Quoted = 1,
  Spliced = 2,
  Expands = 4,
  /** May turn into any number of fields: an unquoted expansion, or "$@". */
  Splits = 8,
  /** Holds text that an outer shell supplies. */
  Opaque = 16,
  ReadsStatus = 32,
  /** `name=(…)` */
  Array = 64,
  /** An extended glob, a regular expression or arithmetic: has bare blanks or operators. */
  Grouped = 128,
  Unclosed = 256,
}

/** `Code` is whatever the parser makes of the commands inside a substitution. */
export interface Expansion<Code> {
  readonly type: 'parameter' | 'arithmetic' | 'substitution' | 'process';
  readonly start: number;
  end: number;
  readonly quoted: boolean;
  code: Code | null;
}

export interface Word<Code> extends Span {
  readonly flags: number;
  /** In order of their start, those nested in `${…}` and `$((…))` included. */
  readonly expansions: readonly Expansion<Code>[];
}

export interface Heredoc<Code> {
  /** The `<<TAG` that announces it. */
  readonly opener: Span;
  readonly tag: string;
  readonly stripsTabs: boolean;
  /** Whether the tag is unquoted, so that the shell expands the text. */
  readonly expands: boolean;
  /** Null until the line ends. */
  content: Word<Code> | null;
}

/** Words hold commands, so the lexer calls back into the parser. */
export interface NestedParser<Code> {
  /** Parses from the lexer's position and stops on the closing parenthesis. */
  parseSubstitution(openerStart: number): Code;
  parseBackquoted(source: Source): Code;
}

/**
 * Shared by the many nodes that have nothing to list. V8 takes a plain `[]` for a list of integers,
 * and every reader of a node would then have two kinds of array to tell apart.
 */
export const NONE = [null].slice(1) as readonly unknown[] as readonly never[];

/** For the same reason, a list that a hot function fills with nodes starts as a copy of that. */
export function emptyList<Item>(): Item[] {
  return NONE.slice();
}
