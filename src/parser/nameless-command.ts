import type { Source } from '../lexer/source';
import { NONE } from '../lexer/tokens';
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
  return {
    type: 'simple',
    start,
    end,
    redirects,
    source,
    name: '',
    nameStart: -1,
    nameEnd: -1,
    assignments,
    specialWords: NONE,
    isContinued: false,
  };
}
