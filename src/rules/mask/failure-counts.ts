// Failures that are counted in a variable, which nothing judges.
import { FAILURE_COUNT_NAME } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { functionsOf } from '../../model/names/functions';
import { isIncluded, sourceClosure } from '../../model/names/libraries';
import { scriptCommands } from '../../model/names/test-code';
import { perFile, perFileAnd, type ScriptFile } from '../../model/script-file';
import { mayExit } from '../../model/status/exits';
import type { Place } from '../../model/status/trace';
import { placesOf } from '../../model/status/verdict';
import { currentCommand } from '../../model/surroundings';
import { commandsIn } from '../../parser/traverse';
import type { Command, List } from '../../parser/tree';
import { expandedWords, wordsOf } from '../../parser/words';
import { functionNameAt, isInBranch } from '../intent/checks';
import { endsInFailure } from '../intent/failures';
import { isMessage } from '../intent/messages';
import { isOutputRead, printsVerdicts } from '../intent/printed-verdicts';

/** `n=$((n + 1))`, `((n++))`, `let n+=1`, `n=$(expr $n + 1)` or `n=1`. */
const COUNTS =
  /^(?:(?:let\s+"?|(?::\s+\$)?\(\(\s*)(?:\+\+)?(\w+)\s*(?:\+[+=]|=.*\+|\)\)$)|(\w+)="?(?:1|true|yes|(?:\$\(\(|\$\(expr|`expr).*\+.*)"?$)/;

const COUNTS_NO_FAILURE =
  /skip|known|expect|xfail|warn|tr(?:y|ies)|attempt|(?:on|no)_(?:err|fail)/i;

/** The variable, at the first place that counts in it. */
export function unjudgedCountAt(place: Place): string | undefined {
  const name = countedAt(place);
  const { file } = place.unit;
  if (name === undefined || firstCounts(file).get(name) !== place || hasTwin(place)) return;
  return isOutputRead(place) ||
    hasJudgedFlag(place) ||
    mayBeJudgedElsewhere(name, file) ||
    isJudged(name, file)
    ? undefined
    : name;
}

function countedAt(place: Place): string | undefined {
  const { list, statement, unit } = place;
  const command = statement.last.last;
  const match = COUNTS.exec(textOf(command));
  const name = match?.[1] ?? match?.[2] ?? '';
  const countsFallbacks = statement.last.operator === '||' && match?.[0].includes('+');
  if (!(FAILURE_COUNT_NAME.test(name) || countsFallbacks) || COUNTS_NO_FAILURE.test(name)) return;
  if (!(isInBranch(place) || functionNameAt(place))) return;
  // It counts the rounds.
  if (place.role === 'loop' && statement.links.length === 1) return;
  // `failures=1; exit 1` needs no later verdict.
  const functions = functionsOf(unit.file);
  return endsInFailure(list, functions) ||
    (place.parent && mayExit(commandsIn(list.statements), functions))
    ? undefined
    : name;
}

/** `if frob; then good=$((good + 1)); else bad=$((bad + 1)); fi` may be judged by either. */
function hasTwin({ parent, list }: Place): boolean {
  const around = parent && currentCommand(parent);
  const counts = (body: List): boolean => body.statements.some((each) => COUNTS.test(textOf(each)));
  return around?.type === 'if' && around.branches.some(({ body }) => body !== list && counts(body));
}

/** `status=1; failed=$((failed + 1))`, where the count is only for the summary. */
function hasJudgedFlag({ list, unit }: Place): boolean {
  const flags = list.statements.flatMap((each) => /^(\w+)=1$/.exec(textOf(each))?.[1] ?? []);
  return flags.some((flag) => isJudged(flag, unit.file));
}

const firstCounts = perFile((file: ScriptFile): Map<string, Place> => {
  const places = placesOf({
    kind: 'script',
    file,
    list: file.script.list,
    notes: null,
    test: null,
  });
  const counts = places.flatMap((place) => {
    const name = countedAt(place);
    return name ? [[name, place] as const] : [];
  });
  return new Map(counts.sort(([, one], [, other]) => other.statement.start - one.statement.start));
});

function mayBeJudgedElsewhere(name: string, file: ScriptFile): boolean {
  const { files, isComplete } = sourceClosure(file);
  return (
    !isComplete ||
    file.settings.harness.testForm !== 'inline' ||
    printsVerdicts(file) ||
    new RegExp(`\\bexport\\b.*\\b${name}\\b`).test(file.lines.text) ||
    files.some((library) => library !== file && library.lines.text.includes(name)) ||
    isIncluded(file)
  );
}

/** Whether code that runs does more with the variable than to set it and print it. */
const isJudged = perFileAnd((name: string, file: ScriptFile): boolean => {
  const { text } = file.lines;
  const isNamedOnce = (word: string): boolean => text.indexOf(word) === text.lastIndexOf(word);
  const uncalled = file.script.functions.filter((each) => isNamedOnce(each.functionName));
  const mention = new RegExp(`(?<![\\w-])${name}(?![\\w=])`);
  return scriptCommands(file).some((command) => {
    if (uncalled.some(({ start, end }) => start < command.start && command.start < end)) {
      return false;
    }
    const isMessageOrCount =
      (command.type === 'simple' && isMessage(command) && FAILURE_COUNT_NAME.test(name)) ||
      COUNTS.test(textOf(command));
    return !isMessageOrCount && ownWords(command).some((word) => mention.test(word));
  });
});

function ownWords(command: Command): string[] {
  return [...expandedWords(command), ...(command.type === 'simple' ? wordsOf(command) : [])].map(
    textOf,
  );
}
