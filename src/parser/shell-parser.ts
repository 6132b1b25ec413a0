import { Lexer } from '../lexer/lexer';
import type { Notes, ProblemKind } from '../lexer/notes';
import type { Source } from '../lexer/source';
import { NONE, Token, type NestedParser } from '../lexer/tokens';
import { append, arrayOf } from '../support/append';
import { mayBeBashKeyword, readCompoundPrefix, readSelect } from './bash-keywords';
import { parseCompoundCommand } from './compound-commands';
import { parseFunctionKeyword } from './functions';
import { pipelineLink, simpleLink } from './link';
import { emptyCommand } from './nameless-command';
import { ListNode, StatementNode } from './nodes';
import type { Parser, ParserOptions } from './parser';
import { titleRegisteredTests } from './registered-tests';
import { parseSimpleCommand } from './simple-commands';
import type { Command, Link, LinkOperator, List, Statement } from './tree';

const STARTS_COMPOUND =
  (1 << Token.OpenParen) |
  (1 << Token.OpenBrace) |
  (1 << Token.If) |
  (1 << Token.For) |
  (1 << Token.While) |
  (1 << Token.Until) |
  (1 << Token.Case) |
  (1 << Token.OpenConditional);
const STARTS_LINK =
  STARTS_COMPOUND |
  (1 << Token.Word) |
  (1 << Token.Redirect) |
  (1 << Token.Function) |
  (1 << Token.Bang);

/** A recursive-descent parser for POSIX shell, bash and ksh. It always returns a tree. */
export class ShellParser implements Parser, NestedParser<List> {
  readonly lexer: Lexer<List>;
  /** Tokens that some open construct is waiting for. Any other closer is a stray. */
  private awaited = 1 << Token.End;

  constructor(
    readonly source: Source,
    readonly notes: Notes,
    readonly options: ParserOptions,
    isKsh = false,
  ) {
    this.lexer = new Lexer(source, notes, options.recovery, this, options.lenientHeredocs);
    this.lexer.isKsh = isKsh;
  }

  parse(): List {
    this.lexer.nextCommand();
    const list = this.parseList(0);
    this.lexer.finish();
    if (this.options.readsBatsTests) titleRegisteredTests(list);
    return list;
  }

  parseSubstitution(openerStart: number): List {
    const { lexer, awaited } = this;
    const openerEnd = lexer.pos;
    const heredocs = lexer.suspendHeredocs();
    this.awaited = 1 << Token.End;
    lexer.openSubstitutions++;
    lexer.nextCommand();
    const list = this.parseList(1 << Token.CloseParen);
    lexer.openSubstitutions--;
    if (!lexer.is(Token.CloseParen)) this.missing(')', openerStart, openerEnd);
    this.awaited = awaited;
    lexer.resumeHeredocs(heredocs);
    return list;
  }

  parseBackquoted(source: Source): List {
    // A spread would give these options a shape of their own, and V8 would compile the parser again.
    const { listener, lenientHeredocs, reportsEachMistake } = this.options;
    const options = {
      listener,
      recovery: null,
      lenientHeredocs,
      readsBatsTests: false,
      reportsEachMistake,
    };
    const parser = new ShellParser(source, this.notes, options, this.lexer.isKsh);
    parser.lexer.depth = this.lexer.depth;
    return parser.parse();
  }

  parseList(closers: number): List {
    const { lexer, awaited } = this;
    let statements: Statement[] | null = null;
    this.awaited |= closers;
    for (;;) {
      if (lexer.token === Token.Newline) lexer.nextCommand();
      else lexer.readKeyword();
      if (this.isAwaited()) break;
      if (STARTS_LINK & (1 << lexer.token)) {
        statements = append(statements, this.parseStatement());
      } else if (lexer.isKsh && lexer.token === Token.Semi) {
        lexer.next();
      } else {
        this.unexpected();
        if (statements) statements[statements.length - 1].broken = true;
        lexer.next();
      }
    }
    this.awaited = awaited;
    return new ListNode(this.source, statements ?? NONE);
  }

  parseCommand(): Command {
    readSelect(this.lexer);
    const { token } = this.lexer;
    if (token === Token.Word || token === Token.Redirect) return parseSimpleCommand(this);
    if (token === Token.Function) return parseFunctionKeyword(this);
    if (STARTS_COMPOUND & (1 << token)) return parseCompoundCommand(this);
    this.unexpected();
    return emptyCommand(this.source, this.lexer.start);
  }

  isAwaited(): boolean {
    return (this.awaited & (1 << this.lexer.token)) !== 0;
  }

  problem(start: number, end: number, message: string, kind: ProblemKind = 'syntax'): void {
    this.notes.problem(kind, this.lexer.span(start, end), message);
  }

  missing(closer: string, openerStart: number, openerEnd: number): void {
    const opener = this.source.text.slice(openerStart, openerEnd);
    this.problem(openerStart, openerEnd, `this '${opener}' has no '${closer}'; add it`);
  }

  unexpected(advice = 'remove it, or add what is missing before it'): void {
    const { token, start, pos } = this.lexer;
    if (token === Token.End || token === Token.Newline) {
      return this.problem(
        Math.max(start - 1, this.source.start),
        start,
        `the line ends too early; ${advice}`,
      );
    }
    const [text] = this.source.text.slice(start, Math.min(pos, start + 40)).split('\n');
    this.problem(start, start + text.length, `unexpected '${text}'; ${advice}`);
  }

  private parseStatement(): Statement {
    const { lexer, notes } = this;
    const { errorCount } = notes;
    let link = this.parseLink('');
    const links = arrayOf(link);
    while (lexer.token === Token.And || lexer.token === Token.Or) {
      const operator = lexer.token === Token.And ? '&&' : '||';
      if (this.passOperator()) links.push((link = this.parseLink(operator)));
    }
    let terminator: Statement['terminator'] = '';
    let terminatorEnd = link.end;
    if (lexer.token === Token.Semi || lexer.token === Token.Amp) {
      terminator = lexer.token === Token.Semi ? ';' : '&';
      terminatorEnd = lexer.pos;
    } else if (lexer.token !== Token.Newline) {
      lexer.readKeyword();
      if (!this.isAwaited()) this.unexpected();
    }
    const broken = notes.errorCount !== errorCount;
    if (!broken && lexer.depth === 0 && this.options.reportsEachMistake) notes.muted = false;
    if (terminator !== '') lexer.next();
    return new StatementNode(links, terminator, terminatorEnd, broken);
  }

  private parseLink(operator: LinkOperator): Link {
    const { lexer } = this;
    const { start } = lexer;
    if (lexer.token === Token.Word && !mayBeBashKeyword(lexer.name)) {
      // Most links are one simple command. Apart from the others, its node has but one shape.
      const command = parseSimpleCommand(this);
      if (command.type === 'simple' && !lexer.is(Token.Pipe)) return simpleLink(operator, command);
      return this.parsePipeline(operator, start, false, command);
    }
    return this.parsePrefixedLink(operator);
  }

  private parsePrefixedLink(operator: LinkOperator): Link {
    const { lexer } = this;
    const { start } = lexer;
    let negated = false;
    let prefixEnd = start;
    while (lexer.token === Token.Bang || readCompoundPrefix(lexer)) {
      if (lexer.token === Token.Bang) negated = !negated;
      prefixEnd = lexer.pos;
      lexer.next();
      lexer.readKeyword();
    }
    // Only bash takes a `!` with nothing after it: no finding, but no code to trust either.
    const isBare =
      prefixEnd > start && (lexer.is(Token.Newline) || lexer.is(Token.Semi) || lexer.is(Token.End));
    if (isBare) this.notes.errorCount++;
    const first = isBare ? emptyCommand(this.source, prefixEnd) : this.parseCommand();
    return this.parsePipeline(operator, start, negated, first);
  }

  private parsePipeline(
    operator: LinkOperator,
    start: number,
    negated: boolean,
    first: Command,
  ): Link {
    const commands = arrayOf(first);
    while (this.lexer.token === Token.Pipe) {
      if (this.passOperator()) commands.push(this.parseCommand());
    }
    return pipelineLink(operator, start, negated, commands);
  }

  /** Moves past `&&`, `||` or `|`, and tells whether a command follows. */
  private passOperator(): boolean {
    const { lexer } = this;
    const { start, pos } = lexer;
    lexer.nextCommand();
    if (STARTS_LINK & (1 << lexer.token)) return true;
    const operator = this.source.text.slice(start, pos);
    this.problem(
      start,
      pos,
      `no command follows this '${operator}'; remove it, or add one`,
      'dangling',
    );
    return false;
  }
}
