import { NONE, Token } from '../lexer/tokens';
import { compoundNode } from './compound-node';
import type { Parser } from './parser';
import { parseRedirect } from './redirects';
import type {
  Block,
  CaseCommand,
  CompoundCommand,
  Expression,
  IfCommand,
  List,
  Loop,
  Redirect,
  Word,
} from './tree';

/** The keyword that opened a construct, to blame when its end is missing. */
interface Opener {
  readonly start: number;
  readonly end: number;
}

const ENDS_BRANCH = (1 << Token.Elif) | (1 << Token.Else) | (1 << Token.Fi);
const INSIDE_CONDITIONAL =
  (1 << Token.Word) |
  (1 << Token.Redirect) |
  (1 << Token.And) |
  (1 << Token.Or) |
  (1 << Token.OpenParen) |
  (1 << Token.CloseParen) |
  (1 << Token.Newline);

export function parseCompoundCommand(parser: Parser): CompoundCommand {
  const { lexer } = parser;
  lexer.descend();
  const command = parseConstruct(parser, { start: lexer.start, end: lexer.pos });
  lexer.depth--;
  if (lexer.is(Token.Redirect)) parseRedirectsAfter(parser, command);
  return command;
}

export function parseRedirectsAfter(parser: Parser, command: CompoundCommand): void {
  const { lexer } = parser;
  const redirects: Redirect[] = [];
  while (lexer.is(Token.Redirect)) {
    const redirect = parseRedirect(parser);
    if (!redirect) continue;
    redirects.push(redirect);
    command.end = redirect.target.end;
    lexer.next();
  }
  command.redirects = redirects;
}

function parseConstruct(parser: Parser, opener: Opener): CompoundCommand {
  const { lexer } = parser;
  switch (lexer.token) {
    case Token.OpenParen:
      if (lexer.readArithmetic(false)) return parseArithmetic(parser);
      return parseBlock(parser, opener, 'subshell', Token.CloseParen, ')');
    case Token.OpenBrace:
      return parseBlock(parser, opener, 'group', Token.CloseBrace, '}');
    case Token.If:
      return parseIf(parser, opener);
    case Token.For:
      return parseLoop(parser, opener, 'for', parseForHeader(parser), null);
    case Token.While:
    case Token.Until: {
      const keyword = lexer.is(Token.While) ? 'while' : 'until';
      return parseLoop(
        parser,
        opener,
        keyword,
        NONE,
        parseClause(parser, (1 << Token.Do) | (1 << Token.Done)),
      );
    }
    case Token.Case:
      return parseCase(parser, opener);
    default:
      return parseConditional(parser, opener);
  }
}

/** Moves past the current keyword and parses the list after it, which may not be empty. */
function parseClause(parser: Parser, closers: number): List {
  const { lexer } = parser;
  const { start, pos } = lexer;
  lexer.nextCommand();
  const list = parser.parseList(closers);
  if (list.statements.length === 0 && closers & (1 << lexer.token)) {
    const keyword = parser.source.text.slice(start, pos);
    parser.problem(start, pos, `no command follows this '${keyword}'; add one, even if only ':'`);
  }
  return list;
}

/** Moves past the closing token and returns the end of the construct. */
export function close(parser: Parser, opener: Opener, closer: Token, text: string): number {
  const { lexer } = parser;
  if (!lexer.is(closer)) {
    parser.missing(text, opener.start, opener.end);
    return lexer.start;
  }
  const end = lexer.pos;
  lexer.next();
  return end;
}

/** Parses the list after `then` or `do`. */
function parseBody(
  parser: Parser,
  opener: Opener,
  condition: List | null,
  keyword: 'then' | 'do',
): List {
  const isBranch = keyword === 'then';
  const closers = isBranch ? ENDS_BRANCH : 1 << Token.Done;
  if (parser.lexer.is(isBranch ? Token.Then : Token.Do)) return parseClause(parser, closers);
  parser.missing(keyword, opener.start, opener.end);
  // Without the keyword, the body was taken for more of the condition.
  for (const statement of condition?.statements ?? NONE) statement.broken = true;
  return parser.parseList(closers);
}

function parseBlock(
  parser: Parser,
  opener: Opener,
  type: Block['type'],
  closer: Token,
  text: string,
): Block {
  const body = parseClause(parser, 1 << closer);
  const end = close(parser, opener, closer, text);
  return compoundNode(parser.source, opener.start, end, { type, body });
}

function parseIf(parser: Parser, opener: Opener): IfCommand {
  const { lexer } = parser;
  const branches: IfCommand['branches'][number][] = [];
  do {
    const keyword = { start: lexer.start, end: lexer.pos };
    const condition = parseClause(parser, (1 << Token.Then) | ENDS_BRANCH);
    branches.push({ condition, body: parseBody(parser, keyword, condition, 'then') });
  } while (lexer.is(Token.Elif));
  if (lexer.is(Token.Else)) {
    branches.push({ condition: null, body: parseClause(parser, 1 << Token.Fi) });
  }
  const end = close(parser, opener, Token.Fi, 'fi');
  return compoundNode(parser.source, opener.start, end, { type: 'if', branches });
}

function parseForHeader(parser: Parser): Word[] {
  const { lexer } = parser;
  const words: Word[] = [];
  lexer.next();
  const isArithmetic = lexer.is(Token.OpenParen) && lexer.readArithmetic(true);
  if (lexer.is(Token.Word)) {
    words.push(lexer.word());
    lexer.next();
  } else {
    parser.unexpected("write a variable's name after 'for'");
  }
  if (!lexer.is(Token.Semi)) {
    lexer.skipNewlines();
    if (!isArithmetic && lexer.isWord('in')) {
      for (lexer.next(); lexer.is(Token.Word); lexer.next()) {
        lexer.extendNegatedGlob();
        words.push(lexer.word());
      }
    }
  }
  if (lexer.is(Token.Semi)) lexer.next();
  lexer.skipNewlines();
  lexer.readKeyword();
  return words;
}

function parseLoop(
  parser: Parser,
  opener: Opener,
  keyword: Loop['keyword'],
  words: readonly Word[],
  condition: List | null,
): Loop {
  const { lexer } = parser;
  // bash also takes `for x in a b; { …; }`.
  const isBraced = keyword === 'for' && lexer.is(Token.OpenBrace);
  const hasOpened = isBraced || lexer.is(Token.Do);
  const body = isBraced
    ? parseClause(parser, 1 << Token.CloseBrace)
    : parseBody(parser, opener, condition, 'do');
  const closer = isBraced ? Token.CloseBrace : Token.Done;
  const closed = hasOpened && lexer.is(closer);
  const end = close(parser, opener, closer, isBraced ? '}' : 'done');
  const own = { type: 'loop', keyword, words, condition, body, closed } as const;
  return compoundNode(parser.source, opener.start, end, own);
}

function parseCase(parser: Parser, opener: Opener): CaseCommand {
  const { lexer } = parser;
  const words: Word[] = [];
  const arms: List[] = [];
  lexer.next();
  if (lexer.is(Token.Word)) {
    words.push(lexer.word());
    lexer.next();
  } else {
    parser.unexpected("write a word after 'case'");
  }
  lexer.skipNewlines();
  // ksh also takes `case x { … }`.
  const isBraced = lexer.isKsh && lexer.isWord('{');
  const [closer, closerText] = isBraced ? [Token.CloseBrace, '}'] : [Token.Esac, 'esac'];
  if (isBraced || lexer.isWord('in')) lexer.next();
  else parser.missing('in', opener.start, opener.end);
  for (;;) {
    lexer.skipNewlines();
    if (lexer.isWord(closerText)) lexer.readKeyword();
    if (!lexer.is(Token.Word) && !lexer.is(Token.OpenParen)) break;
    const isSound = parsePatterns(parser, words);
    const arm = parser.parseList((1 << Token.EndOfArm) | (1 << closer));
    if (!isSound) for (const statement of arm.statements) statement.broken = true;
    arms.push(arm);
    if (!lexer.is(Token.EndOfArm)) break;
    lexer.next();
  }
  const end = close(parser, opener, closer, closerText);
  return compoundNode(parser.source, opener.start, end, { type: 'case', words, arms });
}

function parsePatterns(parser: Parser, words: Word[]): boolean {
  const { lexer } = parser;
  if (lexer.is(Token.OpenParen)) lexer.next();
  while (lexer.is(Token.Word)) {
    lexer.extendNegatedGlob();
    words.push(lexer.word());
    lexer.next();
    if (lexer.is(Token.CloseParen)) {
      lexer.next();
      return true;
    }
    if (!lexer.is(Token.Pipe)) break;
    lexer.next();
  }
  parser.unexpected("write a pattern and its ')' here, or end the 'case' with 'esac'");
  return false;
}

function parseArithmetic({ lexer }: Parser): Expression {
  const word = lexer.word();
  lexer.next();
  return compoundNode(word.source, word.start, word.end, { type: 'expression', words: [word] });
}

/** `[[ … ]]`: only its extent and its words matter to the rules. */
function parseConditional(parser: Parser, opener: Opener): Expression {
  const { lexer } = parser;
  const words: Word[] = [];
  lexer.next();
  while (INSIDE_CONDITIONAL & (1 << lexer.token) && !lexer.isWord(']]')) {
    if (lexer.is(Token.Word)) words.push(lexer.word());
    if (['=~', '=', '==', '!='].some((operator) => lexer.isWord(operator))) lexer.nextPattern();
    else lexer.next();
  }
  let end = lexer.start;
  if (lexer.isWord(']]')) end = close(parser, opener, Token.Word, ']]');
  else parser.missing(']]', opener.start, opener.end);
  return compoundNode(parser.source, opener.start, end, { type: 'expression', words });
}
