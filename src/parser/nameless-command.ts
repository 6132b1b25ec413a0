import type { Source } from '../lexer/source';
import { NONE } from '../lexer/tokens';
import { SimpleCommandNode } from './nodes';
import type { Redirect, SimpleCommand, Word } from './tree';

/** Stands where a command is missing, so that a link always has one. */
export function emptyCommand(source: Source, at: number): SimpleCommand {
  return namelessCommand(source, at, at, NONE, NONE);
}

/** Only assignments and redirections. */
export function namelessCommand(
  source: Source,
  start: number,
  end: number,
  assignments: readonly Word[],
  redirects: readonly Redirect[],
): SimpleCommand {
  return new SimpleCommandNode(source, start, end, '', -1, -1, assignments, NONE, redirects, false);
}
