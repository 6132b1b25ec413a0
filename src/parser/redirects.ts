import { Char } from '../lexer/chars';
import { Token, WordFlag } from '../lexer/tokens';
import { unquotedText } from '../lexer/unquote';
import { RedirectNode } from './nodes';
import type { Parser } from './parser';
import type { Heredoc, Redirect, Word } from './tree';

/** Leaves the lexer on the target, or, without one, on whatever follows the operator. */
export function parseRedirect(parser: Parser): Redirect | null {
  const { lexer } = parser;
  const { start, pos: operatorEnd } = lexer;
  lexer.next();
  if (lexer.is(Token.Redirect) && lexer.at(operatorEnd - 1) === Char.Amp) lexer.keepDescriptor();
  // ksh's `<#((offset))`
  if (lexer.isKsh && lexer.is(Token.OpenParen)) lexer.readArithmetic(true);
  if (!lexer.is(Token.Word)) {
    const operator = parser.source.text.slice(start, operatorEnd);
    parser.problem(start, operatorEnd, `nothing follows this '${operator}'; add a word after it`);
    return null;
  }
  if (lexer.pos - lexer.start === 1) lexer.extendNegatedGlob();
  const target = lexer.word();
  const mayBeHeredoc = operatorEnd - start > 1 && lexer.at(operatorEnd - 2) === Char.Less;
  const heredoc = mayBeHeredoc ? announceHeredoc(parser, start, operatorEnd, target) : null;
  return new RedirectNode(start, operatorEnd, target, heredoc);
}

function announceHeredoc(
  { lexer }: Parser,
  start: number,
  operatorEnd: number,
  target: Word,
): Heredoc | null {
  const last = lexer.at(operatorEnd - 1);
  const stripsTabs = last === Char.Dash || last === Char.Hash;
  const arrowsEnd = stripsTabs ? operatorEnd - 1 : operatorEnd;
  let arrows = 0;
  while (arrowsEnd - arrows > start && lexer.at(arrowsEnd - arrows - 1) === Char.Less) arrows++;
  if (arrows !== 2) return null;
  const heredoc: Heredoc = {
    opener: lexer.span(arrowsEnd - 2, target.end),
    tag: unquotedText(target),
    stripsTabs,
    expands: !(target.flags & WordFlag.Quoted),
    content: null,
  };
  lexer.queueHeredoc(heredoc);
  return heredoc;
}
