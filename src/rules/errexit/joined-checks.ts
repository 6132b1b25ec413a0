// Checks joined by `&&`, as opposed to a one-line conditional.

import { DESCRIBES_MACHINE, PREDICATE_NAME, SYSTEM_PATH } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { lastLink } from '../../parser/traverse';
import type { Link } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import {
  isAssertion,
  isFileCheck,
  isNegatedCheck,
  isTestExpression,
  lastStage,
  resultsSetIn,
  textIn,
  variablesIn,
} from '../../model/status/checks';
import { isQuestion } from '../../model/conditionals';
import { failsOnPurpose } from '../../model/status/deliberate-failure';
import type { Place } from '../../model/status/errexit';
import { hasOr } from '../../model/jumps';
import { followOutput } from '../../model/redirects';
import { readsStatusFirst } from '../../model/status/status-reads';

/** How many statements back a variable may have been filled, and still be what this one is about. */
const FRESH_RESULT = 4;

/** `-n "$x"`, `"$SETTING"`, `$1` or a lone `"$x"`, at the start of a test. */
const ASKS_FOR_OPTION =
  /^\S+\s+(?:!\s+)?(?:-[nzv]\s+"?\$(?!\()|-v\s|"?x?"?\$\{?[A-Z\d#]|"?\$\{?\w+\}?"?(?:\s+\]|$))/;
const ASKS_FOR_FILE = /^\S+\s+(?:!\s+)?-[b-hkprsuwxLS]\s/;

/** What a link before `&&` is there for: its failure should fail the test, or skip the rest. */
type Purpose = 'check' | 'either' | 'condition';

/** `likely` where the first may also be a condition, which `|| false` would turn into a check. */
export function joinedChecks(place: Place): 'certain' | 'likely' | null {
  const { statement, list, file } = place;
  if (statement.links.length === 1 || hasOr(statement)) return null;
  const { harness } = file.settings;
  const last = lastLink(statement);
  const earlier = statement.links.slice(0, -1);
  const command = lastStage(last);
  const endsInCheck =
    isNegatedCheck(last) ||
    isTestExpression(command, list) ||
    isFileCheck(command) ||
    isAssertion(command, harness);
  if (!endsInCheck && !earlier.some((link) => isAssertion(link.commands[0], harness))) return null;
  // `frob bad && assert_not_reached` wants its first link to fail.
  if (failsOnPurpose(last, file)) return null;
  const purposes = earlier.map((link) => purposeOf(link, last, place));
  if (purposes.includes('condition')) return null;
  // In `frob bad && test $? = 1` the first link is meant to fail.
  return purposes.includes('either') || readsStatusFirst(last) ? 'likely' : 'certain';
}

function purposeOf(link: Link, last: Link, place: Place): Purpose {
  const { list, file } = place;
  const { harness } = file.settings;
  const command = lastStage(link);
  const text = textIn(list, link);
  if (isAssertion(command, harness) && !PREDICATE_NAME.test(text.split(/\s/)[0])) return 'check';
  if (isTestExpression(command, list)) return purposeOfTest(link, last, place);
  if (command.type !== 'simple') return 'either';
  const words = wordsOf(command).map(textOf);
  if (isFileCheck(command)) {
    if (readsResult(link, place)) return 'check';
    if (SYSTEM_PATH.test(text)) return 'condition';
    return isFileCheck(lastStage(last)) ? 'check' : 'either';
  }
  // The name may follow that of a dispatcher, as in `aux have_raid`.
  if (isQuestion(link, harness) || words.slice(0, 2).some((word) => PREDICATE_NAME.test(word))) {
    return 'condition';
  }
  const isSilent =
    followOutput(command, 1) === 'lost' || words.some((word) => /^(?:-q|--quiet)$/.test(word));
  return isSilent || words.length === 1 || link.negated ? 'either' : 'check';
}

function purposeOfTest(link: Link, last: Link, place: Place): Purpose {
  const { list, file } = place;
  const text = textIn(list, link).replace(/^!\s+/, '');
  if (DESCRIBES_MACHINE.test(text)) return 'condition';
  if (readsResult(link, place)) return 'check';
  if (ASKS_FOR_OPTION.test(text) || SYSTEM_PATH.test(text)) return 'condition';
  const command = lastStage(last);
  const isPair = isTestExpression(command, list);
  if (/\$\(|`/.test(text)) return isPair ? 'check' : 'either';
  if (!ASKS_FOR_FILE.test(text)) return isPair ? 'either' : 'condition';
  if (isAssertion(command, file.settings.harness)) return 'condition';
  return isPair && ASKS_FOR_FILE.test(textIn(list, last)) ? 'check' : 'either';
}

/** Whether a link looks at what a command has just given: `$?`, the result of `run`, or a fresh `x=$( )`. */
function readsResult(link: Link, { list, index, file }: Place): boolean {
  const text = textIn(list, link);
  if (text.includes('$?')) return true;
  const results = resultsSetIn(
    list.statements.slice(Math.max(index - FRESH_RESULT, 0), index + 1),
    file,
  );
  return variablesIn(text).some((name) => results.includes(name));
}
