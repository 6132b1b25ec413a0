import { BATS_WORDS } from '../harness/bats';
import { WordNode } from '../lexer/nodes';
import type { Source } from '../lexer/source';
import { Token } from '../lexer/tokens';
import { unquotedText } from '../lexer/unquote';
import { arrayOf } from '../support/append';
import { close, parseRedirectsAfter } from './compound-commands';
import { compoundNode } from './compound-node';
import { pipelineLink } from './link';
import { emptyCommand } from './nameless-command';
import { ListNode, StatementNode } from './nodes';
import type { Parser } from './parser';
import type { Block, Command, FunctionDefinition, List, Word } from './tree';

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
  const nameWord = lexer.word();
  if (lexer.precedesEmptyParens()) {
    lexer.next();
    lexer.next();
  }
  lexer.nextCommand();
  if (parser.isAwaited()) parser.problem(start, nameWord.end, 'this function has no body; add one');
  const title =
    parser.options.readsBatsTests && matchAt(BATS_WORDS.commentHeader, source, lexer.start)
      ? nameWord
      : null;
  // A compound body counts its own level of nesting, but dash also takes `f() g() h`.
  const { depth } = lexer;
  if (lexer.is(Token.Word) || lexer.is(Token.Function)) lexer.descend();
  const command = parser.parseCommand();
  lexer.depth = depth;
  return define(parser, start, unquotedText(nameWord), title, command);
}

/** `@test title {`. Bats rewrites that line before bash sees it, so the title follows no rules of quoting. */
export function parseBatsTest(parser: Parser): FunctionDefinition | null {
  const { lexer, source } = parser;
  const { start, pos } = lexer;
  const header = matchAt(BATS_WORDS.header, source, start);
  if (!header) {
    parser.problem(
      start,
      pos,
      "Bats finds a test only if its title, a space and '{' are on this line",
    );
    return null;
  }
  const [, open, text] = /^(['"]?)(.*?)['"]?$/s.exec(header[1]) ?? [];
  const titleStart = source.text.indexOf(header[1], pos) + (open?.length ?? 0);
  const title = new WordNode<List>(source, titleStart, titleStart + (text?.length ?? 0));
  const brace = start + header[0].length - 1;
  lexer.pos = brace + 1;
  lexer.descend();
  lexer.nextCommand();
  // Bats supplies a `:` where it sees a closing brace on the first line.
  const lineEnd = source.find('\n', brace, source.end);
  if (lexer.is(Token.CloseBrace) && source.find('}', brace, lineEnd) === lineEnd) {
    const message =
      "this test holds no command, so Bats refuses the whole file; add one, such as 'skip'";
    parser.problem(brace, brace + 1, message);
  }
  const body = parser.parseList(1 << Token.CloseBrace);
  lexer.depth--;
  const end = close(parser, { start: brace, end: brace + 1 }, Token.CloseBrace, '}');
  const group = compoundNode<Block>(source, brace, end, { type: 'group', body });
  parseRedirectsAfter(parser, group);
  return define(parser, start, '', title, group);
}

function matchAt(pattern: RegExp, { text }: Source, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function define(
  parser: Parser,
  start: number,
  functionName: string,
  title: Word | null,
  command: Command,
): FunctionDefinition {
  const own = { type: 'function', functionName, title, body: listOf(command) } as const;
  const definition = compoundNode<FunctionDefinition>(parser.source, start, command.end, own);
  parser.options.listener?.(definition);
  return definition;
}

function listOf(command: Command): List {
  const { source, start, end } = command;
  const links = arrayOf(pipelineLink('', start, false, arrayOf(command)));
  return new ListNode(source, arrayOf(new StatementNode(links, '', end, false)));
}
