// What becomes of a command's status.
import { isStandardCommand } from '../../harness/command-table';
import { textOf } from '../../lexer/source';
import type { Expansion, Link, List, Statement } from '../../parser/tree';
import { hasCode, isAssignment } from '../../parser/words';
import { firstIndex } from '../../support/binary-search';
import { memoize } from '../../support/memoize';
import { failsForCertain, jumps, leaves } from '../jumps';
import { functionsOf } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import { nextLink, nextStatement, outwards, type Scope } from '../scope';
import { perFunction } from '../summary/per-function';
import { mayHaveOption } from './options';
import { startsByReadingStatus } from './status-reads';
import { errexitIn, mayStopAtFailure, type Place } from './trace';
import { isRunnersFunction } from './verdict';

/** The ways in which a status is lost. */
export type Loss =
  'next statement' | 'next round' | 'pipe' | 'substitution' | 'background' | 'errexit off';

/** Otherwise it stops the shell, is the result of its function or script, picks a branch, or is read in `$?`. */
export type StatusUse = Loss | 'fails test' | 'returned' | 'tested' | 'read';

/** Of the current statement, within its list. Undefined if it becomes the status of the list. */
export function useInList(scope: Scope): StatusUse | undefined {
  if (scope.statement.terminator === '&') return 'background';
  const next = nextStatement(scope);
  if (next) return startsByReadingStatus(next) ? 'read' : 'next statement';
}

/** Of the current command, within its pipeline. Undefined if it becomes the status of the pipeline. */
export function useInPipeline(scope: Scope): StatusUse | undefined {
  if (scope.command === scope.link.last) return;
  if (isBeforePipeStatus(scope)) return 'read';
  return mayHaveOption('pipefail', scope.file) ? undefined : 'pipe';
}

/** A command that only assigns has the status of its last substitution. */
export function useOfSubstitution(expansion: Expansion, { command }: Scope): StatusUse | undefined {
  const last = isAssignment(command) ? command.assignments.findLast(hasCode) : undefined;
  return last?.expansions.findLast(({ code }) => code) === expansion ? undefined : 'substitution';
}

/** Of a statement whose failure `set -e` has not seen, all the way out. */
export function statusUse(place: Place): StatusUse {
  const use = useInList(place);
  if (use === 'next statement' && (isBeforePipeStatus(place) || isReadByCall(place))) return 'read';
  if (use) return use;
  const { parent, role, origin, unit, file } = place;
  if (!parent) return 'returned';
  if (role === 'condition') return 'tested';
  const { command, link } = parent;
  if (role === 'loop' && command.type === 'loop') {
    return startsByReadingStatus(command.condition?.statements[0]) ? 'read' : 'next round';
  }
  const inLink = (origin && useOfSubstitution(origin.expansion, parent)) ?? useInPipeline(parent);
  if (inLink) return inLink;
  if (link.negated || link !== parent.statement.last) return 'tested';
  // `set -e` sees a process fail, but not a group or a branch.
  const isProcess = role === 'subshell' || origin !== null || link.isPipeline;
  const isSeen = isProcess && (mayStopAtFailure(parent) || mayStopAtFailure(place));
  const outer = isSeen ? 'fails test' : statusUse(parent);
  // Where a test is a function, only `set -e` fails it, and not what it returns.
  const isTestsResult = outer === 'returned' && unit.test && file.harness.testForm === 'function';
  return isTestsResult && errexitIn(place) === 'off' ? 'errexit off' : outer;
}

/** Whether the shell goes on as if nothing had failed. */
export function isPassedOver(place: Place): boolean {
  const use = statusUse(place);
  return use === 'next statement' || use === 'next round' || use === 'errexit off';
}

function isBeforePipeStatus(scope: Scope): boolean {
  const next = nextLink(scope) ?? nextStatement(scope)?.links[0];
  return next !== undefined && textOf(next).includes('PIPESTATUS');
}

/** A function finds the status in `$?` too. Without `set -e`, one that cannot be seen may be there for that. */
function isReadByCall(place: Place): boolean {
  const { file, list, statementIndex, options } = place;
  const { links } = list.statements[statementIndex + 1];
  const [{ name }] = links;
  const callee = functionsOf(file).find(name);
  if (callee) return readsCallersStatus(callee, functionsOf(file));
  const isByHand = errexitIn(place) === 'none' || options.switchedOff?.by === 'set';
  const isKnown = name === '' || isStandardCommand(name) || file.harness.checkName.test(name);
  if (!isByHand || links.length > 1 || isKnown) return false;
  return !sourceClosure(file).isComplete || isRunnersFunction(name, file);
}

const readsCallersStatus = perFunction(({ body }, functions): boolean => {
  const callee = functions.find(firstName(body));
  const readsItself = startsByReadingStatus(body.statements[0]);
  return readsItself || (callee !== undefined && readsCallersStatus(callee, functions));
}, false);

function firstName({ statements }: List): string {
  const command = statements.at(0)?.links[0].commands[0];
  return command?.type === 'group' ? firstName(command.body) : (command?.name ?? '');
}

/** Whether the test wants the current command to succeed, as opposed to asking it or wanting it to fail. */
export function isExpectedToSucceed(scope: Scope): boolean {
  return !mayFailHarmlessly(scope) && outwards(scope).every(passesStatusOn);
}

/** Whether the test goes on if the current command fails, so that a guard inside it would change that. */
export function mayFailHarmlessly(scope: Scope): boolean {
  const { settings } = scope.file;
  return outwards(scope).some((around) => {
    if (around.role === 'condition' || around.link.negated) return true;
    const fallback = fallbackOf(around);
    return !!fallback && !leaves(fallback, settings) && !failsForCertain(fallback, settings);
  });
}

function passesStatusOn(scope: Scope): boolean {
  const { settings, harness } = scope.file;
  const use = useInPipeline(scope) ?? useInList(scope);
  if (scope.role === 'substitution' || (use && use !== 'next statement')) return false;
  const next = nextLink(scope);
  if (next?.operator !== '&&') return true;
  // `set -e` overlooks what comes before `&&`, so there it is a way to write `if`.
  if (harness.hasErrexit && !fallbackOf(scope)) return false;
  return !jumps(next, settings) && !failsForCertain(next, settings);
}

/** The first link after the current one that runs if it fails. */
function fallbackOf({ statement, link }: Scope): Link | undefined {
  const fallbacks = fallbacksIn(statement);
  return fallbacks.at(firstIndex(fallbacks, ({ start }) => start >= link.end));
}

const fallbacksIn = memoize(({ links }: Statement) =>
  links.filter((each) => each.operator === '||'),
);
