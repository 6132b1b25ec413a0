// What the lexer puts into a tree. These are classes for the reason given in parser/nodes.ts.
import type { Source, Span } from './source';
import { NONE, type Expansion, type Word } from './tokens';

export class SpanNode implements Span {
  constructor(
    readonly source: Source,
    readonly start: number,
    readonly end: number,
  ) {}
}

export class WordNode<Code> implements Word<Code> {
  constructor(
    readonly source: Source,
    readonly start: number,
    readonly end: number,
    readonly flags = 0,
    readonly expansions: readonly Expansion<Code>[] = NONE,
  ) {}
}

export class ExpansionNode<Code> implements Expansion<Code> {
  end: number;
  code: Code | null = null;

  constructor(
    readonly type: Expansion<Code>['type'],
    readonly start: number,
    readonly quoted: boolean,
  ) {
    this.end = start;
  }
}
