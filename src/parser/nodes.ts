// The commonest nodes are classes. Once a large tree has outlived a collection, V8 would take all
// that a literal makes for long-lived, compile the parser again, and keep each later tree too long.
import type { Source } from '../lexer/source';
import type { Heredoc, Link, List, Redirect, SimpleCommand, Statement, Word } from './tree';

export class ListNode implements List {
  constructor(
    readonly source: Source,
    readonly statements: readonly Statement[],
  ) {}
}

export class StatementNode implements Statement {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly last: Link;

  constructor(
    readonly links: readonly Link[],
    readonly terminator: Statement['terminator'],
    readonly terminatorEnd: number,
    public broken: boolean,
  ) {
    this.last = links[links.length - 1];
    this.source = this.last.source;
    this.start = links[0].start;
    this.end = this.last.end;
  }
}

export class SimpleCommandNode implements SimpleCommand {
  readonly type = 'simple';

  constructor(
    readonly source: Source,
    readonly start: number,
    public end: number,
    readonly name: string,
    readonly nameStart: number,
    readonly nameEnd: number,
    readonly assignments: readonly Word[],
    readonly specialWords: readonly Word[],
    public redirects: readonly Redirect[],
    readonly isContinued: boolean,
  ) {}
}

export class RedirectNode implements Redirect {
  constructor(
    readonly start: number,
    readonly operatorEnd: number,
    readonly target: Word,
    readonly heredoc: Heredoc | null,
  ) {}
}
