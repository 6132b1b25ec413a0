// Whether a script that has printed a failure goes on to fail for it.
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { variablesIn } from '../../model/effects/variables';
import { functionsOf } from '../../model/names/functions';
import { outwards } from '../../model/scope';
import { perFileAnd, type ScriptFile } from '../../model/script-file';
import { checkKindOf } from '../../model/status/checks';
import type { Place } from '../../model/status/trace';
import { useInList } from '../../model/status/use';
import type { Link, List, Statement } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { memoize } from '../../support/memoize';
import { indexBy } from '../../support/multimap';
import { isAssertion } from '../intent/checks';
import { failsOnPurpose, keepsOwnStatus } from '../intent/failures';

/** `failed=1`, `count=$((count + 1))` or `((count++))`. */
const SETS_FLAG = /^\w+=(?:\d|true|false|yes|no|\$\?)$|^\w+=\$\(\(.*\+|^\(\(.*\+[+=]/;
const GIVES_VERDICT = /\b(?:exit|return|false|fail|die)\b/;
/** The key of the statements that fail whatever was looked at. */
const ANYTHING = '';

export const setsFlag = memoize((list: List): boolean =>
  list.statements.some((statement) => SETS_FLAG.test(textOf(statement))),
);

/** `reasons` are the links that decide whether the failure is printed. */
export function isJudgedLater(place: Place, reasons: readonly Link[]): boolean {
  const tests = reasons.filter(({ last }) => checkKindOf(last) === 'expression');
  const variables = tests.map(textOf).flatMap(variablesIn);
  if (useInList(place) === 'read' || (variables.length > 0 && keepsOwnStatus(place))) return true;
  for (const { list, role, statementIndex } of outwards(place)) {
    if (role === 'branch' && setsFlag(list)) return true;
    const [next] = [ANYTHING, ...variables]
      .map((name) => mentionsIn(list, place.file).get(name) ?? [])
      .flatMap((all) => all.at(firstIndex(all, ({ index }) => index > statementIndex)) ?? [])
      .sort((one, other) => one.index - other.index);
    if (next) return next.judges;
  }
  return false;
}

/** By variable, the statements that give it a new value, or judge it. */
const mentionsIn = perFileAnd(({ statements }: List, file) => {
  const mentions = statements.flatMap((statement, index) => [
    { index, judges: false, names: refilledBy(textOf(statement)) },
    { index, judges: true, names: judgedBy(statement, file) },
  ]);
  return indexBy(mentions, ({ names }) => names);
});

function refilledBy(text: string): readonly string[] {
  return text.startsWith(`${RUN.name} `) ? RUN.resultVariables : (/^\w+(?==)/.exec(text) ?? []);
}

function judgedBy(statement: Statement, file: ScriptFile): readonly string[] {
  const { last: link } = statement;
  if (link.operator === '' && failsOnPurpose(link, functionsOf(file))) return [ANYTHING];
  if (RUN.assertions.has(link.name)) return RUN.resultVariables;
  const isCheck = checkKindOf(link.last) === 'expression' || isAssertion(link.last, file);
  return isCheck || GIVES_VERDICT.test(textOf(statement)) ? variablesIn(textOf(statement)) : [];
}
