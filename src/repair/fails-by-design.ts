import type { Scope } from '../model/scope';
import type { Statement } from '../parser/tree';
import { getsCompatCaveat } from './compat-caveat';
import { isMeantToSucceed } from './meant-to-succeed';
import { siteOf, siteOfLoopEnd } from './site';

/** Whether a message should warn that the current statement, or the last of the current loop, may fail when all is well. */
export function mayFailByDesign(statement: Statement, scope: Scope): boolean {
  if (scope.file.settings.compat) return getsCompatCaveat(statement, scope);
  const isOwn = statement === scope.list.statements[scope.statementIndex];
  return !isMeantToSucceed(isOwn ? siteOf(statement, scope) : siteOfLoopEnd(statement, scope));
}
