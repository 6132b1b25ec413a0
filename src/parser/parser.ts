import type { Lexer } from '../lexer/lexer';
import type { QuoteRecovery } from '../lexer/quote-scanner';
import type { Source } from '../lexer/source';
import type { Command, FunctionDefinition, List, SimpleCommand } from './tree';

/** What the files that each parse one part of the grammar need of the ShellParser that calls them. */
export interface Parser {
  readonly source: Source;
  readonly lexer: Lexer<List>;
  readonly options: ParserOptions;
  /** Parses statements up to one of `closers`, a bit mask of tokens, or an outer construct's. */
  parseList(closers: number): List;
  /** Expects the lexer to have looked for a keyword already. */
  parseCommand(): Command;
  /** Whether some open construct is waiting for the current token. */
  isAwaited(): boolean;
  problem(start: number, end: number, message: string): void;
  missing(closer: string, openerStart: number, openerEnd: number): void;
  unexpected(advice?: string): void;
}

export interface ParserOptions {
  /** Told of each function and each command with a name as it is parsed, which spares a walk to find some. */
  readonly listener: ((command: SimpleCommand | FunctionDefinition) => void) | null;
  readonly recovery: QuoteRecovery | null;
  readonly lenientHeredocs: boolean;
  readonly readsBatsTests: boolean;
  /** After a sound top-level statement, take the next problem for a new mistake. */
  readonly reportsEachMistake: boolean;
}
