// What a run says of the scripts that it did not read. Without it, such a suite would look clean.
import type { SkippedFile } from '../files/find';
import { EXCLUDED, IGNORED_BY_GIT, OUTSIDE_TESTS } from '../files/skips';
import { CONFIG_NAME } from '../project/config';
import type { Outcome } from '../run/job';
import type { Plan } from '../run/plan';
import { count } from '../support/counting';

/** Among plain scripts, a function is taken to declare tests only if this share of them call it. */
const CONVINCING_SHARE = 1 / 4;
const SEE_LIST = '--list-files names them';

/** At most one line. `isPartial` is for a run over what has changed, which may well be no test. */
export function describeUnread(
  outcomes: readonly Outcome[],
  plan: Pick<Plan, 'skipped'>,
  isPartial: boolean,
): string[] {
  const skipped = [...plan.skipped, ...outcomes.flatMap((outcome) => outcome.skipped ?? [])];
  const likely = likelyTestFunction(outcomes);
  if (likely) {
    return [`found no tests; if '${likely}' declares them, add --test-functions ${likely}`];
  }
  const doubtful = skipped.filter(({ mayBeTest }) => mayBeTest);
  if (doubtful.length > 0) return [describeDoubtful(doubtful)];
  if (!readNoTest(outcomes, isPartial) || outcomes.some(({ error }) => error)) return [];
  const having = ({ reason }: { reason: string }): number =>
    skipped.filter((file) => file.reason === reason).length;
  if (outcomes.length === 0) {
    const reasons = [EXCLUDED, IGNORED_BY_GIT].filter((skip) => having(skip) > 0);
    const why = reasons.map(({ reason }) => reason).join(' or ');
    if (why !== '') return [`found no tests; every script is ${why}`];
  }
  if (having(OUTSIDE_TESTS) > 0) {
    const scripts = count(having(OUTSIDE_TESTS), 'script');
    return [
      `found no tests; passed over ${scripts} ${OUTSIDE_TESTS.reason}; list any tests under "extraScripts" in ${CONFIG_NAME}`,
    ];
  }
  return outcomes.length === 0
    ? []
    : ['found no tests; if a function of your own declares them, name it with --test-functions'];
}

export function readNoTest(outcomes: readonly Outcome[], isPartial: boolean): boolean {
  return !isPartial && !outcomes.some(({ tests, hasCallers }) => tests > 0 || hasCallers);
}

function describeDoubtful([{ path, reason }, ...others]: readonly SkippedFile[]): string {
  const more = others.length > 0 ? ` and ${others.length} more; ${SEE_LIST}` : '';
  return `passed over what may be a test: ${path} (${reason})${more}`;
}

/** The function that most scripts without tests call with a title and a body. */
function likelyTestFunction(outcomes: readonly Outcome[]): string | undefined {
  if (
    outcomes.some(
      ({ tests, testLikeCalls, hasCallers }) => hasCallers || (tests > 0 && !testLikeCalls),
    )
  ) {
    return;
  }
  const calls = new Map<string, number>();
  for (const name of outcomes.flatMap(({ testLikeCalls }) => testLikeCalls ?? [])) {
    calls.set(name, (calls.get(name) ?? 0) + 1);
  }
  const name = [...calls].sort((left, right) => right[1] - left[1]).at(0)?.[0];
  const callers = outcomes.filter(({ testLikeCalls }) => name && testLikeCalls?.includes(name));
  const plainScripts = outcomes.filter(({ tests }) => tests > 0);
  return callers.length >= plainScripts.length * CONVINCING_SHARE ? name : undefined;
}
