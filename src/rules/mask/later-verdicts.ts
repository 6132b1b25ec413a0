// Whether a script that has printed a failure goes on to fail for it.
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { variablesIn } from '../../model/effects/variables';
import { functionsOf } from '../../model/names/functions';
import { perFileAnd, type ScriptFile } from '../../model/script-file';
import { checkKindOf } from '../../model/status/checks';
import type { Place } from '../../model/status/trace';
import { useInList } from '../../model/status/use';
import { outwards } from '../../model/surroundings';
import type { Link, List, Statement } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { memoize } from '../../support/memoize';
import { addTo } from '../../support/multimap';
import { isAssertion } from '../intent/checks';
import { failsOnPurpose, keepsOwnStatus } from '../intent/failures';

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
  list.statements.some((statement) => SETS_FLAG.test(textOf(statement))),
);

export function isJudgedLater({
  place,
  reasons,
}: {
  place: Place;
  reasons: readonly Link[];
}): boolean {
  const variables = reasons
    .filter((link) => checkKindOf(link.last) === 'expression')
    .flatMap((link) => variablesIn(textOf(link)));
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
    for (const name of refilledBy(textOf(statement))) {
      addTo(byName, name, { index, judges: false });
    }
    for (const name of judgedBy(statement, file)) {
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

function judgedBy(statement: Statement, file: ScriptFile): readonly string[] {
  const link = statement.last;
  if (statement.links.length === 1 && failsOnPurpose(link, functionsOf(file))) return [ANYTHING];
  if (RUN.assertions.has(link.name)) return RUN.resultVariables;
  const text = textOf(statement);
  const command = link.last;
  const judges =
    checkKindOf(command) === 'expression' ||
    isAssertion(command, file.settings.harness) ||
    GIVES_VERDICT.test(text);
  return judges ? variablesIn(text) : [];
}
