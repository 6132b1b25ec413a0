import { CANNOT_FAIL } from '../../harness/commands';
import { soleCommand, someInList, someWithin } from '../../parser/traverse';
import type { Command, Link, List, SimpleCommand, Statement } from '../../parser/tree';
import { isAssignment } from '../../parser/words';
import { isArithmetic, isQuestion, isShortIf } from '../conditionals';
import { breaksOrContinues, isLeave, jumps, leaves } from '../jumps';
import { followOutput } from '../redirects';
import type { Scope } from '../scope';
import type { Settings } from '../script-file';
import { outputIsRead } from '../surroundings';
import { readsStatus } from './status-reads';

/** Answers "can this end in failure?" for code that runs at one place. */
export class FailureAnalysis {
  /** Set once a failure has been seen to vanish in a `|| break` or `|| continue`. */
  hasForgottenFailure = false;
  private readonly settings: Settings;
  private readonly isHelper: boolean;

  /** `loopScope` is where the loop being judged stands, if there is one. */
  constructor(
    scope: Scope,
    private readonly loopScope: Scope | null,
  ) {
    this.settings = scope.unit.file.settings;
    this.isHelper = scope.unit.kind === 'helper';
  }

  /** Whether a statement ends in `|| LEAVE`, `|| RECORD` or `&& JUMP`. */
  isHandled(statement: Statement): boolean {
    const link = statement.last;
    if (link.operator === '&&') return jumps(link, this.settings);
    return link.operator === '||' && (leaves(link, this.settings) || this.records(link));
  }

  /** Whether a statement is `question && RECORD`. */
  selects(statement: Statement): boolean {
    const { links } = statement;
    const { harness } = this.settings;
    const action = statement.last;
    const keepsAnswer = this.records(action) || isArithmetic(action.commands[0]);
    return (
      keepsAnswer &&
      isShortIf(statement, harness) &&
      links.slice(1, -1).every((link) => isQuestion(link, harness) || this.records(link))
    );
  }

  statementCanFail(statement: Statement): boolean {
    if (statement.terminator === '&' || this.isHandled(statement)) return false;
    let isFailing = false;
    let isForgotten = false;
    for (const link of statement.links) {
      if (link.operator !== '||') {
        isFailing = this.linkCanFail(link) || isFailing;
      } else if (leaves(link, this.settings) || this.records(link)) {
        isFailing = false;
      } else if (breaksOrContinues(link)) {
        isForgotten ||= isFailing && this.loopScope !== null;
        isFailing = false;
      } else {
        isFailing &&= this.linkCanFail(link);
      }
    }
    this.hasForgottenFailure ||= isForgotten;
    return isFailing || isForgotten;
  }

  private listCanFail({ statements }: List): boolean {
    return statements.length > 0 && this.statementCanFail(statements[statements.length - 1]);
  }

  private linkCanFail({ negated, commands }: Link): boolean {
    const last = commands[commands.length - 1];
    if (negated) return true;
    // Leaving a pipeline's stage only makes that stage fail.
    if (commands.length > 1 && someWithin(last, (command) => isLeave(command, this.settings))) {
      return true;
    }
    return this.commandCanFail(last);
  }

  private commandCanFail(command: Command): boolean {
    switch (command.type) {
      case 'simple':
        return this.simpleCanFail(command);
      case 'group':
        return this.listCanFail(command.body);
      case 'subshell':
        return (
          this.listCanFail(command.body) ||
          someInList(command.body, (inner) => isLeave(inner, this.settings))
        );
      case 'if':
        return command.branches.filter(({ body }) => this.listCanFail(body)).length > 0;
      case 'case':
        return command.arms.filter((arm) => this.listCanFail(arm)).length > 0;
      case 'expression':
        return true;
      case 'loop': // judged on its own
      case 'function':
        return false;
    }
  }

  private simpleCanFail(command: SimpleCommand): boolean {
    if (isAssignment(command)) {
      return command.assignments.some(({ expansions }) =>
        expansions.some(({ code }) => code !== null),
      );
    }
    if (CANNOT_FAIL.has(command.name) || isLeave(command, this.settings)) return false;
    return !(
      this.isHelper &&
      (this.settings.harness.housekeeping.has(command.name) ||
        command.nameStart < 0 ||
        command.name === 'exec')
    );
  }

  /** Whether a link leaves a trace of the failure that a later check can find. */
  private records(link: Link): boolean {
    const command = soleCommand(link);
    if (command?.type === 'group') {
      return command.body.statements.some(({ links }) =>
        links.some((inner) => this.records(inner)),
      );
    }
    if (command?.type !== 'simple') return false;
    if (isAssignment(command) || readsStatus(command)) return true;
    if (command.name !== 'echo' && command.name !== 'printf') return false;
    const destination = followOutput(command, 1);
    if (typeof destination === 'string') return destination === 'kept';
    // Whoever calls a helper may capture what it prints.
    if (this.isHelper && destination === 1) return true;
    return this.loopScope !== null && outputIsRead(this.loopScope, destination);
  }
}
