import type { Source } from '../lexer/source';
import { arrayOf } from '../support/append';
import type { Command, Link, LinkOperator, SimpleCommand, Statement } from './tree';

/** Some of a statement's links, as if they stood in its place. */
export function withLinks(statement: Statement, links: readonly Link[]): Statement {
  return { ...statement, links, last: links[links.length - 1] };
}

export function simpleLink(operator: LinkOperator, command: SimpleCommand): Link {
  return new LinkNode(operator, command.start, command.end, false, command, command, null);
}

export function pipelineLink(
  operator: LinkOperator,
  start: number,
  negated: boolean,
  commands: readonly Command[],
): Link {
  const last = commands[commands.length - 1];
  const simple = !negated && commands.length === 1 && last.type === 'simple' ? last : null;
  return new LinkNode(operator, start, last.end, negated, simple, last, commands);
}

/** Most links are one simple command, and get no list of commands unless a rule asks for it. */
class LinkNode implements Link {
  constructor(
    readonly operator: LinkOperator,
    readonly start: number,
    readonly end: number,
    readonly negated: boolean,
    readonly simple: SimpleCommand | null,
    readonly last: Command,
    private stages: readonly Command[] | null,
  ) {}

  get commands(): readonly Command[] {
    return (this.stages ??= arrayOf(this.last));
  }

  get isPipeline(): boolean {
    return this.stages !== null && this.stages.length > 1;
  }

  get name(): string {
    return this.simple ? this.simple.name : '';
  }

  get source(): Source {
    return this.last.source;
  }
}
