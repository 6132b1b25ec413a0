import type { Command, Link, LinkOperator, SimpleCommand } from './tree';

export function simpleLink(operator: LinkOperator, command: SimpleCommand): Link {
  return new LinkNode(operator, command.start, command.end, false, command, null);
}

export function pipelineLink(
  operator: LinkOperator,
  start: number,
  negated: boolean,
  commands: readonly Command[],
): Link {
  const last = commands[commands.length - 1];
  const simple = !negated && commands.length === 1 && last.type === 'simple' ? last : null;
  return new LinkNode(operator, start, last.end, negated, simple, commands);
}

/** Most links are one simple command, and get no list of commands unless a rule asks for it. */
class LinkNode implements Link {
  constructor(
    readonly operator: LinkOperator,
    readonly start: number,
    readonly end: number,
    readonly negated: boolean,
    readonly simple: SimpleCommand | null,
    private stages: readonly Command[] | null,
  ) {}

  get commands(): readonly Command[] {
    return (this.stages ??= [this.simple as SimpleCommand]);
  }
}
