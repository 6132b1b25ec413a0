// Whether a script that has printed a failure goes on to fail for it.
import { RUN } from '../../harness/run';
import { variablesIn } from '../../model/effects/variables';
import { functionsOf } from '../../model/names/functions';
import { perFileAnd, type ScriptFile } from '../../model/script-file';
import { checkKindOf, lastStage } from '../../model/status/checks';
import type { Place } from '../../model/status/trace';
import { useInList } from '../../model/status/use';
import { outwards } from '../../model/surroundings';
import { lastLink } from '../../parser/traverse';
import type { Link, List, Statement } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { memoize } from '../../support/memoize';
import { addTo } from '../../support/multimap';
import { isAssertion } from '../intent/checks';
import { failsOnPurpose, keepsOwnStatus } from '../intent/failures';
import { textIn } from '../../parser/words';

/** `failed=1`, `count=$((count + 1))` or `((count++))`. */
const SETS_FLAG = /^\w+=(?:\d|true|false|yes|no|\$\?)$|^\w+=\$\(\(.*\+|^\(\(.*\+[+=]/;
const GIVES_VERDICT = /\b(?:exit|return|false|fail|die)\b/;
/** The key of the statements that fail whatever was looked at. */
const ANYTHING = '';

/** A statement that judges a variable, or gives it a new value. */
interface Mention {
  readonly index: number;
  readonly judges: boolean;
}

export const setsFlag = memoize((list: List): boolean =>
  list.statements.some((statement) => SETS_FLAG.test(textIn(list, statement))),
);

export function isJudgedLater({
  place,
  reasons,
}: {
  place: Place;
  reasons: readonly Link[];
}): boolean {
  const variables = reasons
    .filter((link) => checkKindOf(lastStage(link), place.list) === 'expression')
    .flatMap((link) => variablesIn(textIn(place.list, link)));
  if (useInList(place) === 'read' || (variables.length > 0 && keepsOwnStatus(place))) return true;
  for (const { list, role, statementIndex } of outwards(place)) {
    if (role === 'branch' && setsFlag(list)) return true;
    const byName = mentionsIn(list, place.unit.file);
    const [next] = [ANYTHING, ...variables]
      .map((name) => byName.get(name) ?? [])
      .flatMap((all) => all.at(firstIndex(all, ({ index }) => index > statementIndex)) ?? [])
      .sort((one, other) => one.index - other.index) as (Mention | undefined)[];
    if (next) return next.judges;
  }
  return false;
}

const mentionsIn = perFileAnd((list: List, file: ScriptFile): Map<string, Mention[]> => {
  const byName = new Map<string, Mention[]>();
  list.statements.forEach((statement, index) => {
    for (const name of refilledBy(textIn(list, statement))) {
      addTo(byName, name, { index, judges: false });
    }
    for (const name of judgedBy(statement, list, file)) {
      addTo(byName, name, { index, judges: true });
    }
  });
  return byName;
});

function refilledBy(text: string): readonly string[] {
  return text.startsWith(`${RUN.name} `)
    ? RUN.resultVariables
    : (/^(\w+)=/.exec(text)?.slice(1) ?? []);
}

function judgedBy(statement: Statement, list: List, file: ScriptFile): readonly string[] {
  const link = lastLink(statement);
  if (statement.links.length === 1 && failsOnPurpose(link, functionsOf(file))) return [ANYTHING];
  if (RUN.assertions.has(link.simple?.name ?? '')) return RUN.resultVariables;
  const text = textIn(list, statement);
  const command = lastStage(link);
  const judges =
    checkKindOf(command, list) === 'expression' ||
    isAssertion(command, file.settings.harness) ||
    GIVES_VERDICT.test(text);
  return judges ? variablesIn(text) : [];
}
