import { digestOf } from '../support/digest';
import type { LocatedFinding } from './model';

/** Returns a function that names each finding in turn: all differently, and without line numbers. */
export function fingerprinter(): (path: string, finding: LocatedFinding) => string {
  const seen = new Map<string, number>();
  return (path, { test, rule, code }) => {
    const key = JSON.stringify([path, test, rule, code]);
    const occurrence = (seen.get(key) ?? 0) + 1;
    seen.set(key, occurrence);
    return digestOf(`${key}${occurrence}`).slice(0, 32);
  };
}
