import { isUnknownCode } from '../model/outer-shell';
import type { Scope } from '../model/scope';
import { currentStatement } from '../model/surroundings';
import type { Link } from '../parser/tree';
import { wrapInBraces } from './braces';
import { mayBeCondition } from './conditions';
import type { Fix } from './edit';
import { siteOf } from './site';

/** Keeps a `|| true` to the step before it. In `test -f old && rm old || true` it is meant for both. */
export function confineFallback(step: Link, fallback: Link, scope: Scope): Fix | null {
  if (isUnknownCode(step) || !followsSteps(step, scope)) return null;
  return { edits: wrapInBraces(step, fallback) };
}

function followsSteps(step: Link, scope: Scope): boolean {
  const statement = currentStatement(scope);
  const links = statement.links.slice(0, statement.links.indexOf(step) + 1);
  const site = siteOf(statement, scope);
  const chain = { ...statement, links };
  return links
    .slice(1)
    .every(
      (next, index) =>
        next.operator === '||' || !mayBeCondition(links[index], next, chain, scope.list, site),
    );
}
