import { assignedValueStart } from '../lexer/assignment';
import type { Source } from '../lexer/source';
import { NONE, Token, WordFlag } from '../lexer/tokens';
import { literalValue } from '../lexer/unquote';
import { parseFunctionRest } from './functions';
import { parseRedirect } from './redirects';
import type { ShellParser } from './shell-parser';
import type { FunctionDefinition, Redirect, SimpleCommand, Word } from './tree';

/** The builtins that bash lets take `name=(…)` as an argument. */
const TAKES_ARRAYS = new Set([
  'local',
  'declare',
  'typeset',
  'readonly',
  'export',
  'eval',
  'let',
  'alias',
]);

export function parseSimpleCommand(parser: ShellParser): SimpleCommand | FunctionDefinition {
  const { lexer, source } = parser;
  const { start } = lexer;
  let end = start;
  let name = '';
  let nameStart = -1;
  let assignments: Word[] | null = null;
  let specialWords: Word[] | null = null;
  let redirects: Redirect[] | null = null;
  if (lexer.pos === lexer.plainNameEnd) {
    name = lexer.name;
    nameStart = start;
    end = lexer.skipPlainWords();
    lexer.next();
  }
  for (;;) {
    if (lexer.token === Token.Redirect) {
      const redirect = parseRedirect(parser);
      if (!redirect) continue;
      redirects = append(redirects, redirect);
    } else if (lexer.token !== Token.Word) {
      break;
    } else if (nameStart >= 0) {
      lexer.extendNegatedGlob();
      if (lexer.flags & WordFlag.Array && !TAKES_ARRAYS.has(name)) {
        parser.unexpected('quote its parentheses');
      }
      if (lexer.flags !== 0) specialWords = append(specialWords, lexer.word());
    } else if (assignedValueStart(source.codes, lexer.start, lexer.pos) >= 0) {
      assignments = append(assignments, lexer.word());
    } else {
      nameStart = lexer.start;
      name =
        nameStart === start && lexer.flags === 0 ? lexer.name : (literalValue(lexer.word()) ?? '');
      if (nameStart === start && lexer.precedesEmptyParens()) {
        return parseFunctionRest(parser, start);
      }
      if (lexer.flags !== 0) specialWords = [lexer.word()];
    }
    end = nameStart >= 0 ? lexer.skipPlainWords() : lexer.pos;
    lexer.next();
  }
  const command: SimpleCommand = {
    type: 'simple',
    start,
    end,
    redirects: redirects ?? NONE,
    source,
    name,
    nameStart,
    assignments: assignments ?? NONE,
    specialWords: specialWords ?? NONE,
  };
  parser.options.listener?.(command);
  return command;
}

/** Stands where a command is missing, so that a link always has one. */
export function emptyCommand(source: Source, at: number): SimpleCommand {
  return {
    type: 'simple',
    start: at,
    end: at,
    redirects: NONE,
    source,
    name: '',
    nameStart: -1,
    assignments: NONE,
    specialWords: NONE,
  };
}

/** Growing an empty array reserves room for 17 items, and most of these lists hold one. */
function append<Item>(items: Item[] | null, item: Item): Item[] {
  if (!items) return [item];
  items.push(item);
  return items;
}
