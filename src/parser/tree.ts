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
export interface Statement extends Span {
  readonly links: readonly Link[];
  readonly last: Link;
  readonly terminator: ';' | '&' | '';
  readonly terminatorEnd: number;
  /** The parser had to guess here, so its extent is not to be trusted. */
  broken: boolean;
}

export type LinkOperator = '&&' | '||' | '';

/** A pipeline, with the operator that joins it to the link before. */
export interface Link extends Span {
  readonly operator: LinkOperator;
  readonly negated: boolean;
  /** Its command, if it is just one simple command and not negated. */
  readonly simple: SimpleCommand | null;
  /** The name of that command; '' if there is none. */
  readonly name: string;
  /** Never empty. */
  readonly commands: readonly Command[];
  /** The command whose status it has. */
  readonly last: Command;
  /** Whether it has more than one command. */
  readonly isPipeline: boolean;
}

export interface Redirect {
  readonly start: number;
  readonly operatorEnd: number;
  readonly target: Word;
  readonly heredoc: Heredoc | null;
}

/** What every command has. Only a simple one has a name, assignments or special words. */
interface CommandNode extends Span {
  end: number;
  redirects: readonly Redirect[];
  /** The first word's value; '' if there is none, or if it is not literal. */
  readonly name: string;
  /** -1 if no word names a command. */
  readonly nameStart: number;
  readonly nameEnd: number;
  readonly assignments: readonly Word[];
  /** Only the words with quoting or expansions get a node; `wordsOf` finds the plain ones. */
  readonly specialWords: readonly Word[];
}

export interface SimpleCommand extends CommandNode {
  readonly type: 'simple';
  /** Whether a backslash carries it on to another line after its name. */
  readonly isContinued: boolean;
}

export interface CompoundNode extends CommandNode {
  readonly name: '';
  /** Those of a `for`, a `case` or an expression. */
  readonly words: readonly Word[];
}

export interface Block extends CompoundNode {
  readonly type: 'group' | 'subshell';
  readonly body: List;
}

export interface IfCommand extends CompoundNode {
  readonly type: 'if';
  /** The `if` and each `elif`, then the `else`, which has no condition. */
  readonly branches: readonly { readonly condition: List | null; readonly body: List }[];
}

export interface Loop extends CompoundNode {
  readonly type: 'loop';
  readonly keyword: 'for' | 'while' | 'until';
  /** Of `for`: the variable and the words after `in`, or the `((…))`. */
  readonly words: readonly Word[];
  readonly condition: List | null;
  readonly body: List;
  readonly closed: boolean;
}

export interface CaseCommand extends CompoundNode {
  readonly type: 'case';
  /** The subject, then the patterns of all arms. */
  readonly words: readonly Word[];
  readonly arms: readonly List[];
}

/** `[[ … ]]` or `(( … ))`. */
export interface Expression extends CompoundNode {
  readonly type: 'expression';
}

export interface FunctionDefinition extends CompoundNode {
  readonly type: 'function';
  readonly functionName: string;
  /** Only if it is a Bats test. */
  title: Word | null;
  /** One statement, as a rule a `{ }` group. */
  readonly body: List;
}

export type CompoundCommand = Block | IfCommand | Loop | CaseCommand | Expression;
export type Command = SimpleCommand | CompoundCommand | FunctionDefinition;
