import { WordFlag } from '../lexer/tokens';
import type {
  Command,
  Expansion,
  Link,
  List,
  Loop,
  SimpleCommand,
  Statement,
  Word,
} from '../parser/tree';
import type { Found, Report, Role, Rule, Scope, Unit, UnitKind } from './rule';

interface Handler<Node> {
  readonly rule: Rule;
  readonly visit: (node: Node, scope: Scope) => Found;
}

export type Collector = (rule: Rule, unit: Unit, report: Report) => void;

/** Runs all rules for one kind of unit in a single walk. */
export class Walker {
  private readonly onUnit: { readonly rule: Rule; readonly visit: (unit: Unit) => Found }[] = [];
  private readonly onStatement: Handler<Statement>[] = [];
  private readonly onLoop: Handler<Loop>[] = [];
  private readonly onPipeline: Handler<Link>[] = [];
  private readonly onCommand: Handler<SimpleCommand>[] = [];
  private readonly onSubstitution: Handler<Expansion>[] = [];
  private readonly onNamed = new Map<string, Handler<SimpleCommand>[]>();

  constructor(
    kind: UnitKind,
    rules: readonly Rule[],
    private readonly collect: Collector,
  ) {
    for (const rule of rules.filter(({ runsIn }) => runsIn.includes(kind))) {
      const { unit, statement, loop, pipeline, command, substitution, named = {} } = rule.visitors;
      if (unit) this.onUnit.push({ rule, visit: unit });
      if (statement) this.onStatement.push({ rule, visit: statement });
      if (loop) this.onLoop.push({ rule, visit: loop });
      if (pipeline) this.onPipeline.push({ rule, visit: pipeline });
      if (command) this.onCommand.push({ rule, visit: command });
      if (substitution) this.onSubstitution.push({ rule, visit: substitution });
      for (const [name, visit] of Object.entries(named)) {
        this.onNamed.set(name, [...(this.onNamed.get(name) ?? []), { rule, visit }]);
      }
    }
  }

  walk(unit: Unit): void {
    const { onUnit } = this;
    for (let index = 0; index < onUnit.length; index++) {
      const found = onUnit[index].visit(unit);
      if (found) this.record(onUnit[index].rule, unit, found);
    }
    this.walkList(unit, null, unit.list, 'unit', null);
  }

  // The loops here count, because iterators are slow until the JIT has warmed up.
  private walkList(
    unit: Unit,
    parent: Scope | null,
    list: List,
    role: Role,
    origin: Scope['origin'],
  ): void {
    const scope: Scope = {
      unit,
      parent,
      list,
      role,
      origin,
      statementIndex: 0,
      linkIndex: 0,
      stageIndex: 0,
    };
    const { statements } = list;
    for (; scope.statementIndex < statements.length; scope.statementIndex++) {
      const statement = statements[scope.statementIndex];
      const { links } = statement;
      this.visit(this.onStatement, statement, scope);
      for (scope.linkIndex = 0; scope.linkIndex < links.length; scope.linkIndex++) {
        const { commands } = links[scope.linkIndex];
        if (commands.length > 1) this.visit(this.onPipeline, links[scope.linkIndex], scope);
        for (scope.stageIndex = 0; scope.stageIndex < commands.length; scope.stageIndex++) {
          this.walkCommand(commands[scope.stageIndex], scope);
        }
      }
    }
  }

  private walkCommand(command: Command, scope: Scope): void {
    if (command.type === 'simple') {
      this.visit(this.onCommand, command, scope);
      const handlers = this.onNamed.get(command.name);
      if (handlers) this.visit(handlers, command, scope);
      if (command.assignments.length > 0) this.walkWords(command.assignments, scope);
      if (command.specialWords.length > 0) this.walkWords(command.specialWords, scope);
    } else {
      this.walkCompound(command, scope);
    }
    const { redirects } = command;
    for (let index = 0; index < redirects.length; index++) {
      const { heredoc, target } = redirects[index];
      this.walkWord(heredoc?.content ?? target, scope);
    }
  }

  private walkCompound(command: Exclude<Command, SimpleCommand>, scope: Scope): void {
    const enter = (list: List | null, role: Role): void => {
      if (list) this.walkList(scope.unit, scope, list, role, null);
    };
    if ('words' in command) this.walkWords(command.words, scope);
    switch (command.type) {
      case 'group':
      case 'subshell':
      case 'function':
        return enter(command.body, command.type);
      case 'if':
        for (const { condition, body } of command.branches) {
          enter(condition, 'condition');
          enter(body, 'branch');
        }
        return;
      case 'loop':
        enter(command.condition, 'condition');
        enter(command.body, 'loop');
        return this.visit(this.onLoop, command, scope);
      case 'case':
        for (const arm of command.arms) enter(arm, 'branch');
    }
  }

  private walkWords(words: readonly Word[], scope: Scope): void {
    for (let index = 0; index < words.length; index++) {
      if (words[index].flags & WordFlag.Expands) this.walkWord(words[index], scope);
    }
  }

  private walkWord(word: Word, scope: Scope): void {
    const { expansions } = word;
    for (let index = 0; index < expansions.length; index++) {
      const expansion = expansions[index];
      if (!expansion.code) continue;
      if (expansion.type === 'substitution') this.visit(this.onSubstitution, expansion, scope);
      this.walkList(scope.unit, scope, expansion.code, 'substitution', { expansion, word });
    }
  }

  private visit<Node>(handlers: readonly Handler<Node>[], node: Node, scope: Scope): void {
    for (let index = 0; index < handlers.length; index++) {
      const found = handlers[index].visit(node, scope);
      if (found) this.record(handlers[index].rule, scope.unit, found);
    }
  }

  private record(rule: Rule, unit: Unit, found: Report | readonly Report[]): void {
    for (const report of 'message' in found ? [found] : found) this.collect(rule, unit, report);
  }
}
