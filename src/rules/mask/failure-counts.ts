// Failures that are counted in a variable, which nothing judges.
import { isPlain } from '../../harness/harness';
import { FAILURE_COUNT_NAME } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { functionsOf, isIncluded } from '../../model/names/functions';
import { someLibrary, sourceClosure } from '../../model/names/libraries';
import { scriptCommands } from '../../model/names/test-code';
import { perFile, perFileAnd, type ScriptFile } from '../../model/script-file';
import { mayExit } from '../../model/status/exits';
import type { Place } from '../../model/status/trace';
import { reachOf } from '../../model/status/verdict';
import { bodiesOf, commandsIn } from '../../parser/traverse';
import { expandedWords, wordsOf } from '../../parser/words';
import { occursOnce } from '../../support/whole-words';
import { functionNameAt, isInBranch } from '../intent/checks';
import { endsInFailure } from '../intent/failures';
import { isMessage, isOutputRead, printsVerdicts } from '../intent/messages';
import { reportAt, type Report } from '../rule';

/** `n=$((n + 1))`, `((n++))`, `let n+=1`, `n=$(expr $n + 1)` or `n=1`. */
const COUNTS =
  /^(?:(?:let\s+"?|(?::\s+\$)?\(\(\s*)(?:\+\+)?(\w+)\s*(?:\+[+=]|=.*\+|\)\)$)|(\w+)="?(?:1|true|yes|(?:\$\(\(|\$\(expr|`expr).*\+.*)"?$)/;
const COUNTS_NO_FAILURE =
  /skip|known|expect|xfail|warn|tr(?:y|ies)|attempt|(?:on|no)_(?:err|fail)/i;

/** At the first place that counts in the variable. */
export function checkCount(place: Place): Report | undefined {
  const name = countedAt(place);
  const { file, statement } = place;
  if (name === undefined || firstCounts(file).get(name) !== place || hasTwin(place)) return;
  if (isOutputRead(place) || hasJudgedFlag(place)) return;
  if (mayBeJudgedElsewhere(name, file) || isJudged(name, file)) return;
  const message = `failures are counted in '${name}', and nothing judges it; end the script with '[ "$${name}" -eq 0 ]'`;
  return reportAt(statement, message);
}

function countedAt(place: Place): string | undefined {
  const { list, link, command, file, role, parent } = place;
  const match = COUNTS.exec(textOf(command));
  const name = match?.[1] ?? match?.[2] ?? '';
  const countsFallbacks = link.operator === '||' && match?.[0].includes('+');
  if (!(FAILURE_COUNT_NAME.test(name) || countsFallbacks) || COUNTS_NO_FAILURE.test(name)) return;
  const countsRounds = role === 'loop' && link.operator === '';
  if (countsRounds || !(isInBranch(place) || functionNameAt(place))) return;
  // `failures=1; exit 1` needs no later verdict.
  if (endsInFailure(list, functionsOf(file))) return;
  return parent && mayExit(commandsIn(list.statements), functionsOf(file)) ? undefined : name;
}

/** `if frob; then good=$((good + 1)); else bad=$((bad + 1)); fi` may be judged by either. */
function hasTwin({ parent, list }: Place): boolean {
  const others = parent?.command.type === 'if' ? bodiesOf(parent.command) : [];
  return others.some(
    (body) => body !== list && body.statements.some((each) => COUNTS.test(textOf(each))),
  );
}

/** `status=1; failed=$((failed + 1))`, where the count is only for the summary. */
function hasJudgedFlag({ list, file }: Place): boolean {
  const flags = list.statements.flatMap((each) => /^(\w+)=1$/.exec(textOf(each))?.[1] ?? []);
  return flags.some((flag) => isJudged(flag, file));
}

const firstCounts = perFile((file) => {
  const places = reachOf(file).places.toSorted(
    (one, other) => other.statement.start - one.statement.start,
  );
  return new Map(places.map((place) => [countedAt(place), place]));
});

function mayBeJudgedElsewhere(name: string, file: ScriptFile): boolean {
  if (!sourceClosure(file).isComplete || !isPlain(file.harness) || printsVerdicts(file)) {
    return true;
  }
  if (new RegExp(`\\bexport\\b.*\\b${name}\\b`).test(file.text)) return true;
  return someLibrary(file, ({ text }) => text.includes(name)) || isIncluded(file);
}

/** Whether code that runs does more with the variable than to set it and print it. */
const isJudged = perFileAnd((name: string, file): boolean => {
  const uncalled = file.script.functions.filter((each) => occursOnce(each.functionName, file.text));
  const mention = new RegExp(`(?<![\\w-])${name}(?![\\w=])`);
  return scriptCommands(file).some((command) => {
    if (uncalled.some(({ start, end }) => start < command.start && command.start < end)) {
      return false;
    }
    if ((isMessage(command) && FAILURE_COUNT_NAME.test(name)) || COUNTS.test(textOf(command))) {
      return false;
    }
    return [...expandedWords(command), ...wordsOf(command)].some((word) =>
      mention.test(textOf(word)),
    );
  });
});
