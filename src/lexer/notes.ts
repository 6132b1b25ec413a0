import type { Span } from './source';

export type ProblemKind =
  | 'syntax'
  /** An operator with no command after it. */
  | 'dangling'
  /** A quote that never closes. */
  | 'quote'
  /** A quote meant as an apostrophe, which ended a string. */
  | 'apostrophe';

export interface SyntaxProblem extends Span {
  readonly kind: ProblemKind;
  readonly message: string;
}

export interface UnclosedHeredoc extends Span {
  readonly tag: string;
  readonly stripsTabs: boolean;
  /** The text that it swallowed. */
  readonly content: Span;
}

/** What lexing and parsing notice on the side, beyond the tree. */
export class Notes {
  problems: SyntaxProblem[] = [];
  readonly unclosedHeredocs: UnclosedHeredoc[] = [];
  readonly comments: Span[] = [];
  /** Counts muted problems too, so that the parser can tell which statements to distrust. */
  errorCount = 0;
  /** One mistake trips the parser many times; only the first is worth telling. */
  muted = false;

  problem(kind: ProblemKind, { source, start, end }: Span, message: string): void {
    this.errorCount++;
    if (!this.muted) this.problems.push({ kind, source, start, end, message });
    this.muted = true;
  }

  unclosedHeredoc(heredoc: UnclosedHeredoc): void {
    this.errorCount++;
    this.unclosedHeredocs.push(heredoc);
    this.muted = true;
  }
}
