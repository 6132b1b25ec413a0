import { BATS_WORDS } from '../harness/bats';
import { assignedValueStart } from '../lexer/assignment';
import { NONE, Token, WordFlag } from '../lexer/tokens';
import { literalValue } from '../lexer/unquote';
import { append, arrayOf } from '../support/append';
import { parseBatsTest, parseFunctionRest } from './functions';
import { namelessCommand } from './nameless-command';
import { SimpleCommandNode } from './nodes';
import type { Parser } from './parser';
import { parseRedirect } from './redirects';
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

export function parseSimpleCommand(parser: Parser): SimpleCommand | FunctionDefinition {
  const { lexer } = parser;
  return lexer.pos === lexer.plainNameEnd
    ? parseArguments(parser, lexer.start, lexer.name, NONE, null)
    : parsePrefix(parser);
}

/** The assignments and redirections before a name, if there is one, and on from there. */
function parsePrefix(parser: Parser): SimpleCommand | FunctionDefinition {
  const { lexer, source } = parser;
  const { start } = lexer;
  let end = start;
  let assignments: Word[] | null = null;
  let redirects: Redirect[] | null = null;
  for (;;) {
    if (lexer.token === Token.Word) lexer.extendSubscript();
    if (lexer.token === Token.Redirect) {
      const redirect = parseRedirect(parser);
      if (!redirect) continue;
      redirects = append(redirects, redirect);
    } else if (lexer.token !== Token.Word) {
      return namelessCommand(source, start, end, assignments ?? NONE, redirects ?? NONE);
    } else if (assignedValueStart(source.codes, lexer.start, lexer.pos) >= 0) {
      assignments = append(assignments, lexer.word());
    } else {
      break;
    }
    end = lexer.pos;
    lexer.next();
  }
  const isFirst = lexer.start === start;
  const test =
    parser.options.readsBatsTests &&
    isFirst &&
    lexer.isWord(BATS_WORDS.keyword) &&
    parseBatsTest(parser);
  if (test) return test;
  if (isFirst && lexer.precedesEmptyParens()) return parseFunctionRest(parser, start);
  const name = isFirst && lexer.flags === 0 ? lexer.name : (literalValue(lexer.word()) ?? '');
  return parseArguments(parser, start, name, assignments ?? NONE, redirects);
}

/** Expects the lexer on the command's name. */
function parseArguments(
  parser: Parser,
  start: number,
  name: string,
  assignments: readonly Word[],
  redirects: Redirect[] | null,
): SimpleCommand {
  const { lexer, source } = parser;
  const { start: nameStart, pos: nameEnd } = lexer;
  let specialWords = lexer.flags === 0 ? null : arrayOf(lexer.word());
  let end = lexer.nextAfterPlainWords();
  for (;;) {
    if (lexer.token === Token.Word) {
      if (lexer.pos - lexer.start === 1) lexer.extendNegatedGlob();
      if (lexer.flags & WordFlag.Array && !TAKES_ARRAYS.has(name) && !lexer.isKsh) {
        parser.unexpected('quote its parentheses');
      }
      if (lexer.flags !== 0) specialWords = append(specialWords, lexer.word());
    } else if (lexer.token === Token.Redirect) {
      const redirect = parseRedirect(parser);
      if (!redirect) continue;
      redirects = append(redirects, redirect);
    } else {
      break;
    }
    end = lexer.nextAfterPlainWords();
  }
  const command = new SimpleCommandNode(
    source,
    start,
    end,
    name,
    nameStart,
    nameEnd,
    assignments,
    specialWords ?? NONE,
    redirects ?? NONE,
    lexer.lastSplice >= nameEnd,
  );
  parser.options.listener?.(command);
  return command;
}
