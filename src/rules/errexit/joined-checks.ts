// Checks joined by `&&`, as opposed to a one-line conditional.
import {
  DESCRIBES_MACHINE,
  PREDICATE_NAME,
  SAYS_FAILURE,
  SYSTEM_PATH,
} from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { invocationOf } from '../../model/commands/invocation';
import { isQuestion } from '../../model/conditionals';
import { variablesIn } from '../../model/effects/variables';
import { hasOr } from '../../model/jumps';
import { functionsOf } from '../../model/names/functions';
import { checkKindOf } from '../../model/status/checks';
import type { Place } from '../../model/status/trace';
import type { Link } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { endsInNegatedCheck, isAssertion, resultsSetIn } from '../intent/checks';
import { failsOnPurpose } from '../intent/failures';

/** How many statements back a variable may have been filled, and still be what this one is about. */
const FRESH_RESULT = 4;

/** `-n "$x"`, `"$SETTING"`, `$1` or a lone `"$x"`, at the start of a test. */
const ASKS_FOR_OPTION =
  /^\S+\s+(?:!\s+)?(?:-[nzv]\s+"?\$(?!\()|-v\s|"?x?"?\$\{?[A-Z\d#]|"?\$\{?\w+\}?"?(?:\s+\]|$))/;
const ASKS_FOR_FILE = /^\S+\s+(?:!\s+)?-[b-hkprsuwxLS]\s/;
/** `[ $rc -ne 0 ]`, `[ "$errors" -gt 0 ]`, `[ -s errors ]` */
const FINDS_TROUBLE = /(?:-ne|-gt|!=|>)\s*"?0"?(?:\s|$)|^\S+\s+-s\s+\S*(?:err|fail|diff)/;

export function joinsChecks(place: Place): boolean {
  const { statement, link: last, command, file } = place;
  if (statement.links.length === 1 || hasOr(statement)) return false;
  const earlier = statement.links.slice(0, -1);
  const asserts = [command, ...earlier.map(({ commands }) => commands[0])].some((each) =>
    isAssertion(each, file),
  );
  const hasCheck = endsInNegatedCheck(place) || checkKindOf(command) || asserts;
  // `frob bad && assert_not_reached` wants its first link to fail.
  if (!hasCheck || failsOnPurpose(last, functionsOf(file))) return false;
  return !earlier.some((link) => showsCause(link, last) || isCondition(link, place));
}

/** `! cmp -s a b && diff a b`, `grep -q ERROR log && grep -B3 ERROR log` */
function showsCause(link: Link, shown: Link): boolean {
  const kind = checkKindOf(shown.last);
  if (shown.negated || (kind !== 'search' && kind !== 'comparison')) return false;
  if (checkKindOf(link.last) === 'expression') return FINDS_TROUBLE.test(textOf(link));
  if (link.negated) return kind === 'comparison';
  const [asked, searched] = [link, shown].map(({ last }) =>
    invocationOf(last).operands.map(textOf),
  );
  return asked.length > 0 && (asked.join() === searched.join() || SAYS_FAILURE.test(asked[0]));
}

/** Whether a link before `&&` is there to skip the rest, and not to fail the test. */
function isCondition(link: Link, place: Place): boolean {
  const kind = checkKindOf(link.last);
  if (kind === 'expression') return isConditionalTest(link, place);
  if (kind) return SYSTEM_PATH.test(textOf(link)) && !readsResult(link, place);
  if (link.last.type !== 'simple') return false;
  // The name may follow that of a dispatcher, as in `aux have_raid`.
  const names = wordsOf(link.last).slice(0, isAssertion(link.last, place.file) ? 1 : 2);
  return (
    isQuestion(link, place.file.harness) || names.some((word) => PREDICATE_NAME.test(textOf(word)))
  );
}

function isConditionalTest(link: Link, place: Place): boolean {
  const { command, file } = place;
  const text = textOf(link).replace(/^!\s+/, '');
  if (DESCRIBES_MACHINE.test(text)) return true;
  if (readsResult(link, place)) return false;
  if (ASKS_FOR_OPTION.test(text) || SYSTEM_PATH.test(text)) return true;
  if (/\$\(|`/.test(text)) return false;
  return ASKS_FOR_FILE.test(text)
    ? isAssertion(command, file)
    : checkKindOf(command) !== 'expression';
}

/** Whether a link looks at what a command has just given: `$?`, the result of `run`, or a fresh `x=$( )`. */
function readsResult(link: Link, { list, statementIndex: index, file }: Place): boolean {
  const text = textOf(link);
  const recent = list.statements.slice(Math.max(index - FRESH_RESULT, 0), index + 1);
  const results = resultsSetIn(recent, file);
  return text.includes('$?') || variablesIn(text).some((name) => results.includes(name));
}
