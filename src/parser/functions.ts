import type { Source } from '../lexer/source';
import { NONE, Token } from '../lexer/tokens';
import { unquotedText } from '../lexer/unquote';
import { pipelineLink } from './link';
import { emptyCommand } from './nameless-command';
import type { Parser } from './parser';
import type { Command, FunctionDefinition, List, Statement } from './tree';

/** `function name { … }` */
export function parseFunctionKeyword(parser: Parser): Command {
  const { lexer } = parser;
  const { start, pos } = lexer;
  lexer.next();
  if (lexer.is(Token.Word)) return parseFunctionRest(parser, start);
  parser.problem(start, pos, "this 'function' has no name; add one");
  return emptyCommand(parser.source, pos);
}

/** Expects the lexer on the function's name. */
export function parseFunctionRest(parser: Parser, start: number): FunctionDefinition {
  const { lexer, source } = parser;
  const name = unquotedText(lexer.word());
  const nameEnd = lexer.pos;
  if (lexer.precedesEmptyParens()) {
    lexer.next();
    lexer.next();
  }
  lexer.nextCommand();
  if (parser.isAwaited()) parser.problem(start, nameEnd, 'this function has no body; add one');
  // A compound body counts its own level of nesting, but dash also takes `f() g() h`.
  const { depth } = lexer;
  if (lexer.is(Token.Word) || lexer.is(Token.Function)) lexer.descend();
  const command = parser.parseCommand();
  lexer.depth = depth;
  const body = listOf(command, source);
  const definition: FunctionDefinition = {
    type: 'function',
    start,
    end: command.end,
    redirects: NONE,
    name,
    body,
  };
  parser.options.listener?.(definition);
  return definition;
}

function listOf(command: Command, source: Source): List {
  const { start, end } = command;
  const links = [pipelineLink('', start, false, [command])];
  const statement: Statement = {
    start,
    end,
    links,
    terminator: '',
    terminatorEnd: end,
    broken: false,
  };
  const statements = [statement];
  return { source, statements };
}
