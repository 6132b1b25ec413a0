import type { Harness } from '../harness/harness';
import { Char } from '../lexer/chars';
import { WordFlag } from '../lexer/tokens';
import type { Role, Scope, Unit, UnitKind } from '../model/scope';
import type {
  Command,
  Expansion,
  Expression,
  Link,
  List,
  Loop,
  Redirect,
  SimpleCommand,
  Statement,
  Word,
} from '../parser/tree';
import type { Found, Report, Rule } from '../rules/rule';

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
  private readonly onNegation: Handler<Link>[] = [];
  private readonly onConditional: Handler<Expression>[] = [];
  private readonly onCommand: Handler<SimpleCommand>[] = [];
  private readonly onSpecial: Handler<SimpleCommand>[] = [];
  private readonly onRedirected: Handler<SimpleCommand>[] = [];
  private readonly onBracket: Handler<SimpleCommand>[] = [];
  private readonly onContinued: Handler<SimpleCommand>[] = [];
  private readonly onSubstitution: Handler<Expansion>[] = [];
  private readonly onNamed = new Map<string, Handler<SimpleCommand>[]>();
  /** A bit for the length of each name in `onNamed`, which spares most commands the lookup. */
  private namedLengths = 0;

  constructor(
    harness: Harness,
    kind: UnitKind,
    rules: readonly Rule[],
    private readonly collect: Collector,
  ) {
    for (const rule of rules.filter(({ runsIn }) => runsIn.includes(kind))) {
      const {
        unit,
        statement,
        loop,
        pipeline,
        negation,
        conditional,
        command,
        special,
        redirected,
        bracket,
        continued,
        substitution,
        named = {},
      } = typeof rule.visitors === 'function' ? rule.visitors(harness, kind) : rule.visitors;
      if (unit) this.onUnit.push({ rule, visit: unit });
      if (statement) this.onStatement.push({ rule, visit: statement });
      if (loop) this.onLoop.push({ rule, visit: loop });
      if (pipeline) this.onPipeline.push({ rule, visit: pipeline });
      if (negation) this.onNegation.push({ rule, visit: negation });
      if (conditional) this.onConditional.push({ rule, visit: conditional });
      if (command) this.onCommand.push({ rule, visit: command });
      if (special) this.onSpecial.push({ rule, visit: special });
      if (redirected) this.onRedirected.push({ rule, visit: redirected });
      if (bracket) this.onBracket.push({ rule, visit: bracket });
      if (continued) this.onContinued.push({ rule, visit: continued });
      if (substitution) this.onSubstitution.push({ rule, visit: substitution });
      for (const [name, visit] of Object.entries(named)) {
        this.onNamed.set(name, [...(this.onNamed.get(name) ?? []), { rule, visit }]);
        this.namedLengths |= 1 << name.length;
      }
    }
  }

  walk(unit: Unit): void {
    const { onUnit } = this;
    for (let index = 0; index < onUnit.length; index++) {
      const found = onUnit[index].visit(unit);
      if (found) this.record(onUnit[index].rule, unit, found);
    }
    if (unit.kind !== 'script' || !unit.file.script.testBodies.has(unit.list)) {
      this.walkList(unit, null, unit.list, 'unit', null);
    }
  }

  // The loops here count, because iterators are slow until the JIT has warmed up.
  private walkList(
    unit: Unit,
    parent: Scope | null,
    list: List,
    role: Role,
    origin: Scope['origin'],
  ): void {
    const { statements } = list;
    if (statements.length === 0) return;
    const first = statements[0];
    // prettier-ignore
    const scope: Scope = {
      unit, file: unit.file, parent, list, role, origin,
      statement: first, statementIndex: 0, link: first.last, linkIndex: 0, command: first.last.last,
    };
    for (let statementIndex = 0; statementIndex < statements.length; statementIndex++) {
      const statement = statements[statementIndex];
      scope.statement = statement;
      scope.statementIndex = statementIndex;
      scope.link = statement.last;
      scope.linkIndex = statement.links.length - 1;
      scope.command = statement.last.last;
      this.visit(this.onStatement, statement, scope);
      this.walkLinks(statement.links, scope);
    }
  }

  private walkLinks(links: readonly Link[], scope: Scope): void {
    for (let linkIndex = 0; linkIndex < links.length; linkIndex++) {
      const link = links[linkIndex];
      scope.link = link;
      scope.linkIndex = linkIndex;
      scope.command = link.simple ?? link.commands[0];
      if (link.simple) this.walkSimple(link.simple, scope);
      else this.walkStages(link, scope);
    }
  }

  private walkStages(link: Link, scope: Scope): void {
    const { commands } = link;
    if (link.negated) this.visit(this.onNegation, link, scope);
    if (commands.length > 1) this.visit(this.onPipeline, link, scope);
    for (let stageIndex = 0; stageIndex < commands.length; stageIndex++) {
      const command = commands[stageIndex];
      scope.command = command;
      if (command.type === 'simple') this.walkSimple(command, scope);
      else this.walkCompound(command, scope);
    }
  }

  private walkSimple(command: SimpleCommand, scope: Scope): void {
    const { name, nameStart, source, assignments, specialWords, redirects } = command;
    if (specialWords.length > 0) this.visit(this.onSpecial, command, scope);
    if (command.isContinued) this.visit(this.onContinued, command, scope);
    if (redirects.length > 0) this.visit(this.onRedirected, command, scope);
    const isBracket = nameStart >= 0 && source.codes[nameStart] === Char.OpenBracket;
    if (isBracket) this.visit(this.onBracket, command, scope);
    if (this.onCommand.length > 0) this.visit(this.onCommand, command, scope);
    const handlers = this.namedLengths & (1 << name.length) ? this.onNamed.get(name) : undefined;
    if (handlers) this.visit(handlers, command, scope);
    if (assignments.length > 0) this.walkWords(assignments, scope);
    if (specialWords.length > 0) this.walkWords(specialWords, scope);
    if (redirects.length > 0) this.walkRedirects(redirects, scope);
  }

  private walkRedirects(redirects: readonly Redirect[], scope: Scope): void {
    for (let index = 0; index < redirects.length; index++) {
      const { heredoc, target } = redirects[index];
      const word = heredoc?.content ?? target;
      if (word.flags & WordFlag.Expands) this.walkWord(word, scope);
    }
  }

  private walkCompound(command: Exclude<Command, SimpleCommand>, scope: Scope): void {
    switch (command.type) {
      case 'group':
      case 'subshell':
      case 'function':
        // A test is a unit of its own.
        if (!scope.file.script.testBodies.has(command.body)) {
          this.enter(command.body, command.type, scope);
        }
        break;
      case 'if':
        for (const { condition, body } of command.branches) {
          this.enter(condition, 'condition', scope);
          this.enter(body, 'branch', scope);
        }
        break;
      case 'loop':
        this.walkWords(command.words, scope);
        this.enter(command.condition, 'condition', scope);
        this.enter(command.body, 'loop', scope);
        this.visit(this.onLoop, command, scope);
        break;
      case 'case':
        this.walkWords(command.words, scope);
        for (const arm of command.arms) this.enter(arm, 'branch', scope);
        break;
      case 'expression':
        this.visit(this.onConditional, command, scope);
        this.walkWords(command.words, scope);
    }
    this.walkRedirects(command.redirects, scope);
  }

  private enter(list: List | null, role: Role, scope: Scope): void {
    if (list) this.walkList(scope.unit, scope, list, role, null);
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
