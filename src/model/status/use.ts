// What becomes of a command's status.
import { isStandardCommand } from '../../harness/command-table';
import type { Expansion, Statement } from '../../parser/tree';
import { isAssignment } from '../../parser/words';
import { functionsOf, type Callee, type Functions } from '../names/functions';
import { isRunnersFunction } from './verdict';
import { sourceClosure } from '../names/libraries';
import type { Scope } from '../scope';
import { perFunction } from '../summary/per-function';
import { currentCommand, currentLink, currentStatement } from '../surroundings';
import { mayHaveOption } from './shell-options';
import { startsByReadingStatus } from './status-reads';
import { errexitIn, mayStopAtFailure, type Place } from './trace';

/** The ways in which a status is lost. */
export type Loss =
  'next statement' | 'next round' | 'pipe' | 'substitution' | 'background' | 'errexit off';

/** Otherwise it stops the shell, is the result of its function or script, picks a branch, or is read in `$?`. */
export type StatusUse = Loss | 'fails test' | 'returned' | 'tested' | 'read';

/** Of the current statement, within its list. Undefined if it becomes the status of the list. */
export function useInList(scope: Scope): StatusUse | undefined {
  if (currentStatement(scope).terminator === '&') return 'background';
  const next = scope.list.statements.at(scope.statementIndex + 1);
  if (next) return startsByReadingStatus(next) ? 'read' : 'next statement';
}

/** Of the current command, within its pipeline. Undefined if it becomes the status of the pipeline. */
export function useInPipeline(scope: Scope): StatusUse | undefined {
  if (scope.stageIndex === currentLink(scope).commands.length - 1) return;
  if (isBeforePipeStatus(scope)) return 'read';
  return mayHaveOption('pipefail', scope.unit.file) ? undefined : 'pipe';
}

/** A command that only assigns has the status of its last substitution. */
export function useOfSubstitution(expansion: Expansion, around: Scope): StatusUse | undefined {
  const command = currentCommand(around);
  const words = command.type === 'simple' && isAssignment(command) ? command.assignments : [];
  const hasCode = ({ code }: Expansion): boolean => code !== null;
  const last = words.findLast(({ expansions }) => expansions.some(hasCode));
  return last?.expansions.findLast(hasCode) === expansion ? undefined : 'substitution';
}

/** Of a statement whose failure `set -e` has not seen, all the way out. */
export function statusUse(place: Place): StatusUse {
  const use = useInList(place);
  if (use === 'next statement' && (isBeforePipeStatus(place) || isReadByCall(place))) return 'read';
  if (use) return use;
  const { parent, role, origin } = place;
  if (!parent) return 'returned';
  if (role === 'condition') return 'tested';
  const command = currentCommand(parent);
  if (role === 'loop' && command.type === 'loop') {
    return startsByReadingStatus(command.condition?.statements[0]) ? 'read' : 'next round';
  }
  const link = currentLink(parent);
  const inLink = (origin && useOfSubstitution(origin.expansion, parent)) ?? useInPipeline(parent);
  if (inLink) return inLink;
  if (link.negated || link !== parent.statement.links.at(-1)) return 'tested';
  // `set -e` sees a process fail, but not a group or a branch.
  const isProcess = role === 'subshell' || origin !== null || link.isPipeline;
  const isSeen = isProcess && (mayStopAtFailure(parent) || mayStopAtFailure(place));
  const outer = isSeen ? 'fails test' : statusUse(parent);
  return outer === 'returned' && isIgnoredByHarness(place) ? 'errexit off' : outer;
}

/** Whether the shell goes on as if nothing had failed. */
export function isPassedOver(place: Place): boolean {
  const use = statusUse(place);
  return use === 'next statement' || use === 'next round' || use === 'errexit off';
}

/** Where a test is a function, only `set -e` fails it, and not what it returns. */
function isIgnoredByHarness(place: Place): boolean {
  const { test, file } = place.unit;
  const isFunction = test !== null && file.settings.harness.testForm === 'function';
  return isFunction && errexitIn(place) === 'off';
}

function isBeforePipeStatus(scope: Scope): boolean {
  const { list, statementIndex, linkIndex } = scope;
  const next =
    currentStatement(scope).links.at(linkIndex + 1) ??
    list.statements.at(statementIndex + 1)?.links[0];
  return next !== undefined && list.source.text.slice(next.start, next.end).includes('PIPESTATUS');
}

/** A function finds the status in `$?` too. Without `set -e`, one that cannot be seen may be there for that. */
function isReadByCall(place: Place): boolean {
  const { file } = place.unit;
  const { links } = place.list.statements[place.statementIndex + 1];
  const name = links[0].simple?.name;
  if (!name) return false;
  const functions = functionsOf(file);
  const callee = functions.find(name);
  if (callee) return readsCallersStatus(callee, functions);
  const isByHand = errexitIn(place) === 'none' || place.options.switchedOff?.by === 'set';
  const isKnown = isStandardCommand(name) || file.settings.harness.checkName.test(name);
  if (!isByHand || links.length > 1 || isKnown) return false;
  return !sourceClosure(file).isComplete || isRunnersFunction(name, file);
}

const readsCallersStatus = perFunction(({ definition }: Callee, functions: Functions): boolean => {
  const [statement] = definition.body.statements;
  const callee = functions.find(firstName(statement));
  return (
    startsByReadingStatus(statement) ||
    (callee !== undefined && readsCallersStatus(callee, functions))
  );
}, false);

function firstName(statement: Statement | undefined): string {
  const command = statement?.links[0].commands[0];
  if (command?.type === 'group') return firstName(command.body.statements[0]);
  return command?.type === 'simple' ? command.name : '';
}
