// Checks whose failure `set -e` does not see, and whose status nothing else uses.
import { PLAIN_TOOLS } from '../../harness/commands';
import { ASKING_SUBCOMMAND } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { lastLink } from '../../parser/traverse';
import type { Command, Link } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { commandsOf, findFunction, reachableFrom, textOfFunction } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import type { ScriptFile } from '../script-file';
import { isAssertion, isFileCheck, isNegatedCheck, isTestExpression, lastStage } from './checks';
import { isQuestion } from './conditionals';
import { statusCounts, type Place } from './errexit';
import { trapWords } from './errexit-reach';
import { joinedChecks } from './joined-checks';
import { failsForCertain, isLeave } from './jumps';
import { followOutput } from './redirects';
import { isExcusedNegation } from './shellcheck-comments';

export interface LostCheck {
  /** A negation and a chain are lost even with `set -e` in force. */
  readonly form: 'negation' | 'chain' | 'unguarded';
  /** Whether `|| false` makes it count, and asks no more than its author did. */
  readonly isRepairable: boolean;
}

export function lostCheckAt(place: Place): LostCheck | null {
  if (place.errexit.state === 'not-yet-on') return null;
  const lost = place.errexit.state === 'on' ? inBlindSpot(place) : withoutErrexit(place);
  if (!lost || statusCounts(place)) return null;
  return lastLink(place.statement).negated && isExcusedNegation(place) ? null : lost;
}

function inBlindSpot(place: Place): LostCheck | null {
  const link = lastLink(place.statement);
  if (link.operator !== '&&') {
    return isNegatedCheck(link) ? { form: 'negation', isRepairable: true } : null;
  }
  const joined = joinedChecks(place);
  if (joined) return { form: 'chain', isRepairable: joined === 'certain' };
  // `[ -n "$x" ] && ! a` is a conditional, but its check is lost all the same.
  return isNegatedCheck(link) ? { form: 'negation', isRepairable: false } : null;
}

function withoutErrexit(place: Place): LostCheck | null {
  const { statement, errexit, file } = place;
  const link = lastLink(statement);
  const isCheck =
    link.operator === '&&' && link.simple?.name !== 'false'
      ? inBlindSpot(place) !== null
      : isBareCheck(link, place);
  if (!isCheck || precedesFailure(place)) return null;
  if (errexit.state === 'off' && hasErrorTrap(file)) return null;
  return { form: 'unguarded', isRepairable: false };
}

function isBareCheck(link: Link, place: Place): boolean {
  const { list, file, errexit, isCaptured } = place;
  if (link.negated) return isNegatedCheck(link);
  const command = lastStage(link);
  if (isTestExpression(command, list)) return true;
  if (link.simple?.name === 'false') {
    return link.operator !== '' || place.around?.command.type === 'if';
  }
  if (!isFileCheck(command) && !asksProgram(command)) return onlyReturnsVerdict(command, file);
  if (isQuestion(link, file.settings.harness) || followOutput(command, 1) === 'lost') return true;
  // One that prints may be there for that: to feed a reader, or to show a log with `set -e` off for it.
  return !isCaptured && !errexit.isTakenBack && link.operator !== '||';
}

function asksProgram(command: Command): boolean {
  if (command.type !== 'simple' || PLAIN_TOOLS.has(command.name)) return false;
  const subcommand = argumentsOf(command)
    .map(textOf)
    .find((word) => !word.startsWith('-'));
  return ASKING_SUBCOMMAND.test(subcommand ?? '') && followOutput(command, 1) !== 'kept';
}

/** An assertion that neither exits nor counts its failures. */
function onlyReturnsVerdict(command: Command, file: ScriptFile): boolean {
  const { settings } = file;
  const { harness } = settings;
  if (command.type !== 'simple' || !isAssertion(command, harness)) return false;
  const isStock = (name: string): boolean => harness.libraries.stockFunction.test(name);
  if (!findFunction(command.name, file)) return isStock(command.name);
  return reachableFrom(command.name, file, () => false).every(
    (definition) =>
      !COUNTS_OR_RECORDS.test(textOfFunction(definition)) &&
      !commandsOf(definition).some(
        (each) => each.type === 'simple' && each.name !== 'return' && isLeave(each, settings),
      ),
  );
}

const COUNTS_OR_RECORDS = /\+\+|\+ ?=? ?1\b|\w=(?:1|true|yes)\b|>>|not ok/;

/** On the way to a certain failure, `diff` and `grep` only show what went wrong. */
function precedesFailure({ list, statement, file }: Place): boolean {
  const last = list.statements[list.statements.length - 1];
  return (
    last !== statement && last.links.length === 1 && failsForCertain(last.links[0], file.settings)
  );
}

/** `trap … ERR` sees what `set -e` would. */
function hasErrorTrap(file: ScriptFile): boolean {
  return sourceClosure(file).files.some((each) => trapWords(each).includes('ERR'));
}
