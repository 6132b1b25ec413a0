// Checks whose failure `set -e` does not see, and whose status nothing else uses.
import { PLAIN_TOOLS } from '../../harness/commands';
import { ASKING_SUBCOMMAND, TIDYING_VERB } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { lastLink } from '../../parser/traverse';
import type { Command, Link } from '../../parser/tree';
import { argumentsOf, isAssignment, wordsOf } from '../../parser/words';
import {
  commandsOf,
  findFunction,
  reachableFrom,
  textOfFunction,
  type Callee,
} from '../../model/names/functions';
import { sourceClosure } from '../../model/names/libraries';
import { perFileAnd, type ScriptFile } from '../../model/script-file';
import {
  isAssertion,
  isFileCheck,
  isNegatedCheck,
  isTestExpression,
  lastStage,
} from '../../model/status/checks';
import { isQuestion } from '../../model/conditionals';
import {
  endsInFailure,
  failsOnPurpose,
  keepsOwnStatus,
} from '../../model/status/deliberate-failure';
import {
  ON,
  placesAround,
  statusCounts,
  Trace,
  type Errexit,
  type Place,
} from '../../model/status/errexit';
import { trapWords } from '../../model/status/errexit-reach';
import { joinedChecks } from './joined-checks';
import { isLeave } from '../../model/jumps';
import { followOutput } from '../../model/redirects';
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
    return isNegatedCheck(link)
      ? { form: 'negation', isRepairable: !mayIgnoreFailure(link) }
      : null;
  }
  const joined = joinedChecks(place);
  if (joined) return { form: 'chain', isRepairable: joined === 'certain' };
  // `[ -n "$x" ] && ! a` is a conditional, but its check is lost all the same.
  return isNegatedCheck(link) ? { form: 'negation', isRepairable: false } : null;
}

function withoutErrexit(place: Place): LostCheck | null {
  const { statement, list, errexit, file } = place;
  // On the way to a failure, `diff` and `grep` only show what went wrong.
  const precedesFailure = statement !== list.statements.at(-1) && endsInFailure(list, file);
  if (!isCheck(place) || precedesFailure) return null;
  if (errexit.state === 'off' && hasErrorTrap(file)) return null;
  return { form: 'unguarded', isRepairable: false };
}

function isCheck(place: Place): boolean {
  const link = lastLink(place.statement);
  const isChain = link.operator === '&&' && link.simple?.name !== 'false';
  return isChain ? inBlindSpot(place) !== null : isBareCheck(link, place);
}

function isBareCheck(link: Link, place: Place): boolean {
  const { list, file, errexit, isCaptured } = place;
  if (link.negated) return isNegatedCheck(link);
  const command = lastStage(link);
  if (isTestExpression(command, list)) return !hasOtherUse(command, place);
  if (link.simple?.name === 'false') return isChosen(place);
  if (!isFileCheck(command) && !asksProgram(command)) return callsCheck(link, place);
  if (isQuestion(link, file.settings.harness) || followOutput(command, 1) === 'lost') return true;
  // One that prints may be there for that: to feed a reader, or to show a log with `set -e` off for it.
  return !isCaptured && !errexit.isTakenBack && link.operator !== '||';
}

/** Whether a statement is a branch or a fallback, or a part of one. */
function isChosen(place: Place): boolean {
  return placesAround(place).some(
    ({ statement, around }) =>
      statement.links.length > 1 || ['if', 'case'].includes(around?.command.type ?? ''),
  );
}

/** `[[ =~ ]]` also fills `BASH_REMATCH`, and a script may have a function named `test`. */
function hasOtherUse(command: Command, { list, index, file }: Place): boolean {
  if (command.type === 'simple') return findFunction(command.name, file) !== undefined;
  const next = list.statements.at(index + 1);
  return list.source.text.slice(command.end, next?.end ?? command.end).includes('BASH_REMATCH');
}

/** `! frob stop` and `! x=$(frob)` may well be ways to go on whatever happens. */
function mayIgnoreFailure({ commands: [command] }: Link): boolean {
  if (command.type !== 'simple' || PLAIN_TOOLS.has(command.name)) return false;
  const words = wordsOf(command)
    .map(textOf)
    .filter((word) => !word.startsWith('-'));
  return isAssignment(command) || words.slice(0, 3).some((word) => TIDYING_VERB.test(word));
}

function asksProgram(command: Command): boolean {
  if (command.type !== 'simple' || PLAIN_TOOLS.has(command.name)) return false;
  const subcommand = argumentsOf(command)
    .map(textOf)
    .find((word) => !word.startsWith('-'));
  return ASKING_SUBCOMMAND.test(subcommand ?? '') && followOutput(command, 1) !== 'kept';
}

/** An assertion, or a function that ends in a check. For a moment, `set +e` is there to let one fail. */
function callsCheck(link: Link, place: Place): boolean {
  const { file, errexit, isCaptured } = place;
  const command = lastStage(link);
  if (command.type !== 'simple' || keepsOwnStatus(place)) return false;
  const { harness } = file.settings;
  const callee = findFunction(command.name, file);
  if (isAssertion(command, harness) || failsOnPurpose(link, file)) {
    return callee
      ? onlyReturnsVerdict(command.name, file)
      : harness.libraries.stockFunction.test(command.name);
  }
  if (!callee || errexit.isTakenBack || followOutput(command, 1) === 'kept') return false;
  return endsInCheck(callee, isCaptured);
}

function endsInCheck({ definition, file }: Callee, isCaptured: boolean): boolean {
  const errexit: Errexit = { ...ON, state: 'ignored' };
  const last = new Trace(definition.body, file, { errexit, isCaptured }).places.at(-1);
  if (!last || findFunction(lastLink(last.statement).simple?.name ?? '', file)) return false;
  return isCheck(last) && placesAround(last).every(({ around }) => around?.status !== 'tested');
}

/** Whether a function neither exits nor counts its failures. */
const onlyReturnsVerdict = perFileAnd((name: string, file: ScriptFile): boolean => {
  const { settings } = file;
  return reachableFrom(name, file, () => false).every(
    (definition) =>
      !COUNTS_OR_RECORDS.test(textOfFunction(definition)) &&
      !commandsOf(definition).some(
        (each) => each.type === 'simple' && each.name !== 'return' && isLeave(each, settings),
      ),
  );
});

const COUNTS_OR_RECORDS = /\+\+|\+ ?=? ?1\b|\w=(?:1|true|yes)\b|>>|not ok|\bkill\b/;

/** `trap … ERR` sees what `set -e` would. */
function hasErrorTrap(file: ScriptFile): boolean {
  return sourceClosure(file).files.some((each) => trapWords(each).includes('ERR'));
}
