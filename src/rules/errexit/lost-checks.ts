// Checks whose failure `set -e` does not see, and whose status nothing else uses.
import { isStandardCommand } from '../../harness/command-table';
import { ASKING_SUBCOMMAND, TEST_NAME } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { findFunction, functionsOf } from '../../model/names/functions';
import { followOutput, keepsOutput } from '../../model/redirects';
import { helperUnit, isIn, type Unit } from '../../model/scope';
import { perFile } from '../../model/script-file';
import type { CheckKind } from '../../model/status/checks';
import { functionMayExit } from '../../model/status/exits';
import { causeOf } from '../../model/status/options';
import {
  errexitIn,
  mayStopAtFailure,
  Trace,
  type Context,
  type Place,
} from '../../model/status/trace';
import { isPassedOver, statusUse } from '../../model/status/use';
import { countsOnErrexit, isRunnersFunction } from '../../model/status/verdict';
import type { Summary } from '../../model/summary';
import { perFunction } from '../../model/summary/per-function';
import { soleBlock } from '../../parser/traverse';
import type { Command } from '../../parser/tree';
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
type LostCheck = 'negation' | 'chain' | 'check';

const COUNTS_OR_RECORDS = /\+\+|\+ ?=? ?1\b|\w=(?:1|true|yes)\b|>>|not ok|\bkill\b/;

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
  const mayBeLost = errexitIn(place) !== 'none' && isPassedOver(place);
  const isLost = mayBeLost && (isCheck(place) || isStepOfTest(place));
  return isLost && !precedesFailure(place) ? 'check' : undefined;
}

function isCheck(place: Place): boolean {
  const { link, command, isCaptured } = place;
  if (link.name === 'false') return isInBranch(place);
  if (link.negated || link.operator === '&&') return inBlindSpot(place) !== undefined;
  if (exitsOnlyItsFallback(place)) return true;
  const kind = checkIn(link, place) ?? askedOfProgram(command);
  if (!kind) return callsCheck(place);
  // `grep` may feed a reader, or show a log with `set -e` off for it.
  const isThereToPrint = isCaptured || isOffForAMoment(place) || link.operator === '||';
  return kind === 'expression' || kind === 'quiet' || !isThereToPrint;
}

/** `frob || (echo why; exit 1)` */
function exitsOnlyItsFallback({ link, file }: Place): boolean {
  const block = link.operator === '||' ? soleBlock(link) : null;
  const exits = block?.type === 'subshell' && block.body.statements.at(-1)?.last.name === 'exit';
  return exits && failsOnPurpose(link, functionsOf(file));
}

function isOffForAMoment({ options }: Place): boolean {
  return options.switchedOff?.isTakenBack ?? false;
}

/** `systemctl is-active` is a check as well. */
function askedOfProgram(command: Command): CheckKind | undefined {
  const subcommand = argumentsOf(command)
    .map(textOf)
    .find((word) => !word.startsWith('-'));
  if (!ASKING_SUBCOMMAND.test(subcommand ?? '') || keepsOutput(command)) return;
  return followOutput(command, 1) === 'lost' ? 'quiet' : 'search';
}

/** An assertion, or a function that ends in a check. For a moment, `set +e` is there to let one fail. */
function callsCheck(place: Place): boolean {
  const { link, command, file, role, list } = place;
  if (keepsOwnStatus(place)) return false;
  const functions = functionsOf(file);
  const callee = functions.find(command.name);
  if (isAssertion(command, file) || failsOnPurpose(link, functions)) {
    if (!callee) return file.harness.libraries.stockFunction.test(command.name);
    // One that exits or counts its failures needs nobody to read its status.
    return !functionMayExit(callee, functions) && !keepsRecord(callee, functions);
  }
  const isForOutput =
    (role === 'substitution' && list.statements.length === 1) || keepsOutput(command);
  if (!callee || isOffForAMoment(place) || isForOutput) return false;
  return endsInCheck(callee, place.isCaptured);
}

function endsInCheck({ body, file }: Summary, isCaptured: boolean): boolean {
  const context: Context = {
    options: { errexit: 'on' },
    condition: causeOf('condition', null),
    isCaptured,
  };
  const { places } = new Trace(helperUnit(body, file), context);
  const last = places.findLast((place) => !isIn('substitution', place));
  return (
    !!last && !findFunction(last.link.name, file) && isCheck(last) && statusUse(last) !== 'tested'
  );
}

const keepsRecord = perFunction(({ definition, commands }, functions): boolean => {
  const callees = commands.flatMap(({ name }) => functions.find(name) ?? []);
  return (
    COUNTS_OR_RECORDS.test(textOf(definition)) ||
    callees.some((each) => keepsRecord(each, functions))
  );
}, false);

/** Where a whole test runs in a condition, the program under test may fail unseen too. */
function isStepOfTest(place: Place): boolean {
  const { link, condition, role, file } = place;
  const { name, operator } = link;
  const around = functionNameAt(place);
  const isWholeTest =
    around === '' ? condition?.by === 'runner' : condition && TEST_NAME.test(around);
  if (!isWholeTest || operator !== '' || role === 'substitution') return false;
  if (name === '' || isStandardCommand(name) || findFunction(name, file)) return false;
  return !isRunnersFunction(name, file) && !checksStatusByHand(place.unit);
}

/** Who writes `|| return 1` after one step, or `|| error` all over a script, knows that the others do not count. */
function checksStatusByHand({ list: { source, statements }, file }: Unit): boolean {
  const text = source.text.slice(statements[0].start, statements.at(-1)?.end);
  return /\b(?:return|exit)\b/.test(text) || countGuards(file) >= 3;
}

const countGuards = perFile(({ text }) => text.match(/\|\|\s*\w*(?:error|fail|die)/g)?.length ?? 0);
