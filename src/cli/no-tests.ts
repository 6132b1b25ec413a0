import { CONFIG_NAME } from '../project/config';
import type { Outcome } from '../run/job';
import { count } from '../support/counting';

/** Among plain scripts, a function is taken to declare tests only if this share of them call it. */
const CONVINCING_SHARE = 1 / 4;

/**
 * Without this, a suite with a test function of its own, or without `set -e`, would look clean.
 * `isPartial` is for a run over what has changed, which may well be no test.
 */
export function describeLackOfTests(outcomes: readonly Outcome[], isPartial: boolean): string[] {
  if (
    outcomes.some(({ tests, hasCallers }) => tests > 0 || hasCallers) ||
    outcomes.every(({ error }) => error)
  ) {
    return [];
  }
  const unguarded = outcomes.filter(({ notPlain }) => notPlain === 'set -e').length;
  const likely = likelyTestFunction(outcomes, unguarded * CONVINCING_SHARE);
  if (likely) {
    return [`found no tests; if '${likely}' declares them, add --test-functions ${likely}`];
  }
  if (isPartial) return [];
  if (unguarded > 0) {
    return [`found no tests; passed over ${count(unguarded, 'script')} for want of 'set -e'`];
  }
  return [
    outcomes.some(({ notPlain }) => notPlain === 'place')
      ? `found no tests; if these 'set -e' scripts are tests, list them under "scripts" in ${CONFIG_NAME}`
      : 'found no tests; if a function of your own declares them, name it with --test-functions',
  ];
}

function likelyTestFunction(outcomes: readonly Outcome[], minScripts: number): string | undefined {
  const calls = new Map<string, number>();
  for (const name of outcomes.flatMap(({ testLikeCalls }) => testLikeCalls ?? [])) {
    calls.set(name, (calls.get(name) ?? 0) + 1);
  }
  const name = [...calls].sort((left, right) => right[1] - left[1]).at(0)?.[0];
  const callers = outcomes.filter(({ testLikeCalls }) => name && testLikeCalls?.includes(name));
  return callers.length >= minScripts ? name : undefined;
}
