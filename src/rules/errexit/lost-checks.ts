// Checks whose failure `set -e` does not see, and whose status nothing else uses.
import { isStandardCommand } from '../../harness/command-table';
import { ASKING_SUBCOMMAND, TEST_NAME } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import {
  commandsOf,
  functionsOf,
  textOfFunction,
  type Callee,
  type Functions,
} from '../../model/names/functions';
import { followOutput } from '../../model/redirects';
import { perFile, type ScriptFile } from '../../model/script-file';
import { functionMayExit } from '../../model/status/exits';
import { causeOf, ERREXIT_ON } from '../../model/status/options';
import { errexitIn, mayStopAtFailure, Trace, unitOf, type Place } from '../../model/status/trace';
import { isPassedOver, statusUse } from '../../model/status/use';
import { countsOnErrexit, isRunnersFunction } from '../../model/status/verdict';
import { perFunction } from '../../model/summary/per-function';
import { outwards } from '../../model/surroundings';
import { soleCommand } from '../../parser/traverse';
import type { Command, Link, SimpleCommand } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import {
  checkIn,
  endsInNegatedCheck,
  functionNameAt,
  isAssertion,
  isInBranch,
} from '../intent/checks';
import { failsOnPurpose, keepsOwnStatus, precedesFailure } from '../intent/failures';
import { isExcusedNegation } from '../intent/shellcheck-comments';
import { joinsChecks } from './joined-checks';

/** A negation and a chain are lost even with `set -e` in force. */
export type LostCheck = 'negation' | 'chain' | 'check';

export function lostCheckAt(place: Place): LostCheck | undefined {
  const lost = mayStopAtFailure(place) ? inBlindSpot(place) : withoutErrexit(place);
  const isLost = lost && countsOnErrexit(place) && isPassedOver(place);
  return isLost && !isExcusedNegation(place) ? lost : undefined;
}

function inBlindSpot(place: Place): LostCheck | undefined {
  if (joinsChecks(place)) return 'chain';
  return endsInNegatedCheck(place) ? 'negation' : undefined;
}

function withoutErrexit(place: Place): LostCheck | undefined {
  const isLost =
    errexitIn(place) !== 'none' && isPassedOver(place) && (isCheck(place) || isStepOfTest(place));
  return isLost && !precedesFailure(place) ? 'check' : undefined;
}

function isCheck(place: Place): boolean {
  const link = place.statement.last;
  if (link.name === 'false') return isInBranch(place);
  if (link.negated || link.operator === '&&') return inBlindSpot(place) !== undefined;
  if (exitsOnlyItsFallback(link, place)) return true;
  const kind = checkIn(link, place) ?? askedOfProgram(link.last);
  if (!kind) return callsCheck(link, place);
  return kind === 'expression' || kind === 'quiet' || !isThereToPrint(link, place);
}

/** `frob || (echo why; exit 1)` */
function exitsOnlyItsFallback(link: Link, { unit }: Place): boolean {
  const block = link.operator === '||' ? soleCommand(link) : null;
  const last = block?.type === 'subshell' ? block.body.statements.at(-1) : undefined;
  const exits = last !== undefined && last.last.name === 'exit';
  return exits && failsOnPurpose(link, functionsOf(unit.file));
}

/** `grep` may feed a reader, or show a log with `set -e` off for it. */
function isThereToPrint({ operator }: Link, place: Place): boolean {
  return place.isCaptured || isOffForAMoment(place) || operator === '||';
}

function isOffForAMoment({ options }: Place): boolean {
  return options.switchedOff?.isTakenBack ?? false;
}

/** `systemctl is-active` is a check as well. */
function askedOfProgram(command: Command): 'quiet' | 'search' | undefined {
  if (command.type !== 'simple') return;
  const subcommand = argumentsOf(command)
    .map(textOf)
    .find((word) => !word.startsWith('-'));
  const output = followOutput(command, 1);
  if (!ASKING_SUBCOMMAND.test(subcommand ?? '') || output === 'kept') return;
  return output === 'lost' ? 'quiet' : 'search';
}

/** An assertion, or a function that ends in a check. For a moment, `set +e` is there to let one fail. */
function callsCheck(link: Link, place: Place): boolean {
  const command = link.last;
  if (command.type !== 'simple' || keepsOwnStatus(place)) return false;
  const functions = functionsOf(place.unit.file);
  const { harness } = functions.settings;
  const callee = functions.find(command.name);
  if (isAssertion(command, harness) || failsOnPurpose(link, functions)) {
    return callee
      ? !keepsVerdict(callee, functions)
      : harness.libraries.stockFunction.test(command.name);
  }
  const isSubstituted = place.role === 'substitution' && place.list.statements.length === 1;
  const isForOutput = isSubstituted || followOutput(command, 1) === 'kept';
  if (!callee || isOffForAMoment(place) || isForOutput) return false;
  return endsInCheck(callee, place.isCaptured);
}

function endsInCheck({ definition, file }: Callee, isCaptured: boolean): boolean {
  const context = { options: ERREXIT_ON, condition: causeOf('condition', null), isCaptured };
  const { places } = new Trace(unitOf(definition.body, file), context);
  const last = places.findLast((place) => outwards(place).every(({ origin }) => !origin));
  if (functionsOf(file).find(last?.statement.last.name ?? '')) return false;
  return last !== undefined && isCheck(last) && statusUse(last) !== 'tested';
}

/** Whether a function exits or counts its failures, and so needs nobody to read its status. */
function keepsVerdict(callee: Callee, functions: Functions): boolean {
  return functionMayExit(callee, functions) || keepsRecord(callee, functions);
}

const COUNTS_OR_RECORDS = /\+\+|\+ ?=? ?1\b|\w=(?:1|true|yes)\b|>>|not ok|\bkill\b/;

const keepsRecord = perFunction(
  ({ definition }: Callee, functions: Functions): boolean =>
    COUNTS_OR_RECORDS.test(textOfFunction(definition)) ||
    commandsOf(definition).some((command) => {
      const callee = command.type === 'simple' ? functions.find(command.name) : undefined;
      return callee !== undefined && keepsRecord(callee, functions);
    }),
  false,
);

/** Where a whole test runs in a condition, the program under test may fail unseen too. */
function isStepOfTest(place: Place): boolean {
  const { statement, condition, role } = place;
  const name = functionNameAt(place);
  const isWholeTest = name === '' ? condition?.by === 'runner' : condition && TEST_NAME.test(name);
  const command = statement.links.length === 1 ? statement.links[0].simple : null;
  if (!isWholeTest || !command || role === 'substitution') return false;
  return isProgram(command, place) && !checksStatusByHand(place);
}

function isProgram({ name }: SimpleCommand, { unit: { file } }: Place): boolean {
  if (name === '' || isStandardCommand(name)) return false;
  return !functionsOf(file).find(name) && !isRunnersFunction(name, file);
}

/** Who writes `|| return 1` after one step, or `|| error` all over a script, knows that the others do not count. */
function checksStatusByHand(place: Place): boolean {
  return /\b(?:return|exit)\b/.test(textOfUnit(place)) || guardsAsARule(place.unit.file);
}

const guardsAsARule = perFile(
  ({ lines }: ScriptFile) => (lines.text.match(/\|\|\s*\w*(?:error|fail|die)/g)?.length ?? 0) >= 3,
);

function textOfUnit({ unit: { list } }: Place): string {
  return list.source.text.slice(list.statements[0].start, list.statements.at(-1)?.end);
}
