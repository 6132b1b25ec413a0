import { isUnknownCode } from '../model/outer-shell';
import type { Scope } from '../model/scope';
import { withLinks } from '../parser/link';
import type { Link } from '../parser/tree';
import { wrapInBraces } from './braces';
import { mayBeCondition } from './conditions';
import type { Fix } from './edit';
import { siteOf } from './site';

/** How many links before a step may be conditions for it. */
const REACH = 4;

/** Keeps a `|| true` to the step before it. In `test -f old && rm old || true` it is meant for both. */
export function confineFallback(step: Link, fallback: Link, scope: Scope): Fix | null {
  if (isUnknownCode(step) || followsCondition(scope)) return null;
  return { edits: wrapInBraces(step, fallback) };
}

/** The fallback is the scope's current link. */
function followsCondition(scope: Scope): boolean {
  const { list, statement, linkIndex } = scope;
  const links = statement.links.slice(Math.max(linkIndex - 1 - REACH, 0), linkIndex);
  const site = siteOf(statement, scope);
  return links
    .slice(1)
    .some(
      (next, index) =>
        next.operator === '&&' &&
        mayBeCondition(links[index], next, withLinks(statement, links), list, site),
    );
}
