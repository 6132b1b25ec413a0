import type { Source, Span } from '../lexer/source';
import type * as lexical from '../lexer/tokens';

export type Word = lexical.Word<List>;
export type Expansion = lexical.Expansion<List>;
export type Heredoc = lexical.Heredoc<List>;

/** Statements separated by `;`, a newline or `&`. All offsets inside are into `source`. */
export interface List {
  readonly source: Source;
  readonly statements: readonly Statement[];
}

/** A chain of links joined by `&&` and `||`. `end` is before the terminator. */
export interface Statement {
  readonly start: number;
  readonly end: number;
  readonly links: readonly Link[];
  readonly terminator: ';' | '&' | '';
  readonly terminatorEnd: number;
  /** The parser had to guess here, so its extent is not to be trusted. */
  broken: boolean;
}

export type LinkOperator = '&&' | '||' | '';

/** A pipeline, with the operator that joins it to the link before. */
export interface Link {
  readonly operator: LinkOperator;
  readonly start: number;
  readonly end: number;
  readonly negated: boolean;
  /** Its command, if it is just one simple command and not negated. */
  readonly simple: SimpleCommand | null;
  /** Never empty. */
  readonly commands: readonly Command[];
}

export interface Redirect {
  readonly start: number;
  readonly operatorEnd: number;
  readonly target: Word;
  readonly heredoc: Heredoc | null;
}

interface Redirectable {
  readonly start: number;
  end: number;
  redirects: readonly Redirect[];
}

export interface SimpleCommand extends Redirectable, Span {
  readonly type: 'simple';
  end: number;
  /** The first word's value; '' if there is none, or if it is not literal. */
  readonly name: string;
  /** -1 if there are only assignments and redirections. */
  readonly nameStart: number;
  readonly nameEnd: number;
  readonly assignments: readonly Word[];
  /** Only the words with quoting or expansions get a node; `wordsOf` finds the plain ones. */
  readonly specialWords: readonly Word[];
  /** Whether a backslash carries it on to another line after its name. */
  readonly isContinued: boolean;
}

export interface Block extends Redirectable {
  readonly type: 'group' | 'subshell';
  readonly body: List;
}

export interface IfCommand extends Redirectable {
  readonly type: 'if';
  /** The `if` and each `elif`, then the `else`, which has no condition. */
  readonly branches: readonly { readonly condition: List | null; readonly body: List }[];
}

export interface Loop extends Redirectable {
  readonly type: 'loop';
  readonly keyword: 'for' | 'while' | 'until';
  /** Of `for`: the variable and the words after `in`, or the `((…))`. */
  readonly words: readonly Word[];
  readonly condition: List | null;
  readonly body: List;
  readonly closed: boolean;
}

export interface CaseCommand extends Redirectable {
  readonly type: 'case';
  /** The subject, then the patterns of all arms. */
  readonly words: readonly Word[];
  readonly arms: readonly List[];
}

/** `[[ … ]]` or `(( … ))`. */
export interface Expression extends Redirectable {
  readonly type: 'expression';
  readonly words: readonly Word[];
}

export interface FunctionDefinition extends Redirectable {
  readonly type: 'function';
  readonly name: string;
  /** Only if it is a Bats test. */
  title: Word | null;
  /** One statement, as a rule a `{ }` group. */
  readonly body: List;
}

export type CompoundCommand = Block | IfCommand | Loop | CaseCommand | Expression;
export type Command = SimpleCommand | CompoundCommand | FunctionDefinition;
