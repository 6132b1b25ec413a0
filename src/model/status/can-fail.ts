import { CANNOT_FAIL } from '../../harness/commands';
import { MESSAGES } from '../../harness/wording';
import { bodiesOf, linksOf, soleBlock, someInList, someWithin } from '../../parser/traverse';
import type { Command, Link, Statement } from '../../parser/tree';
import { hasCode, isAssignment } from '../../parser/words';
import { isArithmetic, isQuestion, isShortIf } from '../conditionals';
import { breaksOrContinues, isLeave, jumps, leaves } from '../jumps';
import { followOutput } from '../redirects';
import { outputIsRead, type Scope } from '../scope';
import type { Settings } from '../script-file';
import { readsStatus } from './status-reads';

/** Answers "can this end in failure?" for code that runs at one place. */
export class FailureAnalysis {
  /** Set once a failure has been seen to vanish in a `|| break` or `|| continue`. */
  hasForgottenFailure = false;
  private readonly settings: Settings;
  private readonly isHelper: boolean;

  /** `loopScope` is where the loop being judged stands, if there is one. */
  constructor(
    { file, unit }: Scope,
    private readonly loopScope: Scope | null,
  ) {
    this.settings = file.settings;
    this.isHelper = unit.kind === 'helper';
  }

  /** Whether a statement ends in `|| LEAVE`, `|| RECORD` or `&& JUMP`. */
  isHandled({ last }: Statement): boolean {
    return last.operator === '&&' ? jumps(last, this.settings) : this.handles(last);
  }

  /** Whether a statement is `question && RECORD`. */
  selects(statement: Statement): boolean {
    const { links, last } = statement;
    const { harness } = this.settings;
    return (
      (this.records(last) || isArithmetic(last.commands[0])) &&
      isShortIf(statement, harness) &&
      links.slice(1, -1).every((link) => isQuestion(link, harness) || this.records(link))
    );
  }

  statementCanFail(statement: Statement | undefined): boolean {
    if (!statement || statement.terminator === '&' || this.isHandled(statement)) return false;
    let isFailing = false;
    let isForgotten = false;
    for (const link of statement.links) {
      if (link.operator !== '||') isFailing = this.linkCanFail(link) || isFailing;
      else if (this.handles(link)) isFailing = false;
      else if (breaksOrContinues(link)) {
        isForgotten ||= isFailing && this.loopScope !== null;
        isFailing = false;
      } else isFailing &&= this.linkCanFail(link);
    }
    this.hasForgottenFailure ||= isForgotten;
    return isFailing || isForgotten;
  }

  private handles(link: Link): boolean {
    return link.operator === '||' && (leaves(link, this.settings) || this.records(link));
  }

  private linkCanFail({ negated, isPipeline, last }: Link): boolean {
    const isExit = (command: Command): boolean => isLeave(command, this.settings);
    // Leaving a pipeline's stage only makes that stage fail.
    if (negated || (isPipeline && someWithin(last, isExit))) return true;
    if (last.type === 'simple') return this.simpleCanFail(last);
    // A loop is judged on its own. Every branch is looked at, for the failures that it forgets.
    const bodies = last.type === 'loop' ? [] : bodiesOf(last);
    const failing = bodies.filter(({ statements }) => this.statementCanFail(statements.at(-1)));
    if (failing.length > 0 || last.type === 'expression') return true;
    return last.type === 'subshell' && someInList(last.body, isExit);
  }

  private simpleCanFail(command: Command): boolean {
    const { name, nameStart } = command;
    if (isAssignment(command)) return command.assignments.some(hasCode);
    if (CANNOT_FAIL.has(name) || isLeave(command, this.settings)) return false;
    const isSetUp =
      nameStart < 0 || name === 'exec' || this.settings.harness.housekeeping.has(name);
    return !(this.isHelper && isSetUp);
  }

  /** Whether a link leaves a trace of the failure that a later check can find. */
  private records(link: Link): boolean {
    const [block, command] = [soleBlock(link), link.simple];
    if (block?.type === 'group') return linksOf(block.body).some((inner) => this.records(inner));
    if (command && (isAssignment(command) || readsStatus(command))) return true;
    if (!command || !MESSAGES.includes(command.name)) return false;
    const destination = followOutput(command, 1);
    if (typeof destination === 'string') return destination === 'kept';
    // Whoever calls a helper may capture what it prints.
    if (this.isHelper && destination === 1) return true;
    return this.loopScope !== null && outputIsRead(this.loopScope, destination);
  }
}
