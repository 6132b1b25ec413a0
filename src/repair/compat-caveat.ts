// The statements whose message under `--compat` warns that they may fail when all is well.
// That output is frozen, and so is this list. It decides no repair.
import { ALWAYS_TRUE, CANNOT_FAIL, GREPS, TIDYING } from '../harness/commands';
import type { Harness } from '../harness/harness';
import { MESSAGES } from '../harness/wording';
import {
  hasOption,
  isArithmetic,
  isQuestion,
  isShortIf,
  shortIfStart,
} from '../model/conditionals';
import { failsForCertain, finalCommand } from '../model/jumps';
import { isUnknownCode } from '../model/outer-shell';
import { followOutput, keepsOutput } from '../model/redirects';
import { outputIsRead, outwards, type Scope, type Unit } from '../model/scope';
import { clausesOf, commandsIn } from '../parser/traverse';
import type { Command, Link, List, Loop, SimpleCommand, Statement } from '../parser/tree';
import { isAssignment, shareLine } from '../parser/words';
import { memoize } from '../support/memoize';
import { isTestExpression } from './checks';

const MAX_CALL_DEPTH = 3;

/** For the current statement, or one in the current loop. */
export function getsCompatCaveat(statement: Statement, scope: Scope): boolean {
  const { list, unit, statementIndex } = scope;
  // `{ step; true; }` is one way to write `step || true`.
  const next = list.statements.at(statementIndex + 1);
  const isOwn = statement === list.statements[statementIndex];
  const isForgiven = isOwn && next?.links.length === 1 && ALWAYS_TRUE.includes(next.links[0].name);
  const loop = isOwn ? outwards(scope).find(({ role }) => role === 'loop')?.parent : scope;
  const place = !loop ? 'no loop' : outputIsRead(loop) ? 'collected loop' : 'loop';
  return isForgiven || new DesignedFailure(unit, place).inStatement(statement);
}

/** The output of a collected loop is piped, captured or kept in a file. */
type Place = 'no loop' | 'loop' | 'collected loop';

class DesignedFailure {
  private readonly harness: Harness;
  private callDepth = 0;

  constructor(
    private readonly unit: Unit,
    private place: Place,
  ) {
    this.harness = unit.file.harness;
  }

  inStatement(statement: Statement): boolean {
    if (statement.terminator === '&') return false;
    const link = statement.last;
    // `grep bad out && return 1` and `skips $f && continue` are meant to stop at their first link.
    if (link.operator !== '||' && failsForCertain(link, this.unit.file.settings)) {
      if (link.operator === '&&' || link.name !== 'return') return true;
    }
    if (link.operator === '&&' && finalCommand(link)?.name === 'continue') return true;
    if (isUnknownCode(link) || this.isConditional(statement)) return true;
    if (this.mayFilter(statement)) return true;
    if (link.negated) return ALWAYS_TRUE.includes((link.commands[0] as SimpleCommand).name);
    return this.inCommand(link.last);
  }

  /** `test -f a && test -f b` is two checks, and `test -f a && rm a` is none. */
  private isConditional(statement: Statement): boolean {
    const { links } = statement;
    const [action] = statement.last.commands;
    if (
      links.length > 1 &&
      isAssignment(action) &&
      links.slice(0, -1).every((link) => isQuestion(link, this.harness))
    ) {
      return true;
    }
    const isCheck = ({ commands }: Link): boolean => isTestExpression(commands[0]);
    const start = isShortIf(statement, this.harness) ? 0 : shortIfStart(statement, this.harness);
    return start >= 0 && (this.unit.kind === 'helper' || !links.slice(start).every(isCheck));
  }

  /** In a loop, `frob has $w && echo $w` may pick some of the words. Any command can be the question. */
  private mayFilter({ links }: Statement): boolean {
    const [question, action] = links.slice(-2) as (Link | undefined)[];
    if (this.place === 'no loop' || !question || action?.operator !== '&&') return false;
    const [asked, [command]] = [question.commands[0], action.commands];
    if (isAssignment(asked) || CANNOT_FAIL.has(question.name)) return false;
    const output = followOutput(command, 1);
    const isCollected = output === 'kept' || (output === 1 && this.place === 'collected loop');
    const echoes = isCollected && MESSAGES.includes(action.name);
    if (!shareLine(question, action)) return echoes && links.length === 2;
    return echoes || isAssignment(command) || (isCollected && output === 1);
  }

  private inLoop({ body }: Loop): boolean {
    const { place } = this;
    // Whoever runs the code around it may collect the output.
    this.place = 'collected loop';
    const fails = this.inClause(body);
    this.place = place;
    return fails;
  }

  private inList(list: List | null): boolean {
    const last = list?.statements.at(-1);
    return !!list && !!last && this.inStatement(last);
  }

  /** A branch or a body that ends in `false` or `exit 1` reports a failure, and is meant to count. */
  private inClause(list: List): boolean {
    const last = list.statements.at(-1);
    const link = last?.last;
    if (!link) return false;
    const reports = failsForCertain(link, this.unit.file.settings);
    const isAsked =
      link.operator === '&&' && (shortIfStart(last, this.harness) >= 0 || last.links.length === 2);
    return (!reports || isAsked) && this.inList(list);
  }

  private inCommand(command: Command): boolean {
    if (isArithmetic(command)) return true;
    switch (command.type) {
      case 'simple':
        return this.inSimple(command);
      case 'loop':
        return this.inLoop(command);
      case 'if':
        return command.branches.some(({ body }) => this.inClause(body));
      case 'function':
        return false;
      default:
        return clausesOf(command).some((clause) => this.inClause(clause));
    }
  }

  private inSimple(command: SimpleCommand): boolean {
    if (isAssignment(command)) {
      const substitutions = command.assignments.flatMap(({ expansions }) => expansions);
      const code = substitutions.findLast((expansion) => expansion.code)?.code ?? null;
      const last = code?.statements.at(-1);
      return this.inList(code) || (!!last && this.printsAnswer(last.last.last));
    }
    const { name } = command;
    // With a delimiter of its own, `read` runs into the end of its input.
    if (name === 'read') return hasOption(command, /^-[a-zA-Z]*[dN]/);
    if (TIDYING.includes(name) && followOutput(command, 2) === 'lost') return true;
    if (name === 'wait') return killsSomething(this.unit);
    if (keepsOutput(command) && this.printsAnswer(command)) return true;
    return this.inFunction(name);
  }

  /** These end with 1 for a count of 0 or a difference, which a later check may well expect. */
  private printsAnswer(command: Command | undefined): boolean {
    if (command?.type !== 'simple') return false;
    if (command.name === 'expr' || command.name === 'diff') return true;
    return GREPS.includes(command.name) && hasOption(command, /^-(?:[a-zA-Z]*[cvL]|-count)/);
  }

  private inFunction(name: string): boolean {
    if (this.callDepth === MAX_CALL_DEPTH) return false;
    const definition = functionsOf(this.unit).get(name);
    this.callDepth++;
    const fails = definition !== undefined && this.inList(definition.body);
    this.callDepth--;
    return fails;
  }
}

/** Those of the script, and those that the unit defines for itself. */
const functionsOf = memoize(({ file, list }: Unit) => {
  const own = commandsIn(list.statements).filter((command) => command.type === 'function');
  return new Map([...file.script.functions, ...own].map((each) => [each.functionName, each]));
});

/** `wait` gives the status of what was killed. */
const killsSomething = memoize(({ list }: Unit): boolean =>
  commandsIn(list.statements).some((each) => each.type === 'simple' && /^p?kill/.test(each.name)),
);
