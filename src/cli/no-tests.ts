import type { Outcome } from '../run/check';

/**
 * Without this, a suite with a test function of its own would look clean.
 * `isPartial` is for a run over what has changed, which may well be no test.
 */
export function describeLackOfTests(outcomes: readonly Outcome[], isPartial: boolean): string[] {
  if (outcomes.some(({ tests }) => tests > 0) || outcomes.every(({ error }) => error)) return [];
  const calls = new Map<string, number>();
  for (const name of outcomes.flatMap(({ testLikeCalls }) => testLikeCalls ?? [])) {
    calls.set(name, (calls.get(name) ?? 0) + 1);
  }
  const likely = [...calls].sort((left, right) => right[1] - left[1]).at(0)?.[0];
  if (isPartial && !likely) return [];
  return [
    likely
      ? `found no tests; if '${likely}' declares them, add --test-functions ${likely}`
      : 'found no tests; if a function of your own declares them, name it with --test-functions',
  ];
}
