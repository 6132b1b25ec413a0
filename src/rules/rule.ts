import type { Lines } from '../lexer/lines';
import type { Span } from '../lexer/source';
import type { Script } from '../parser/script-parser';
import type { Test } from '../parser/test-calls';
import type { ParsedCode } from '../parser/test-parser';
import type { Expansion, Link, List, Loop, SimpleCommand, Statement, Word } from '../parser/tree';

/** What the rules need to know of a project. */
export interface Settings {
  readonly rules: ReadonlySet<string>;
  readonly compat: boolean;
  readonly testFunctions: ReadonlySet<string>;
  readonly exitFunctions: ReadonlySet<string>;
  /** The commands under test. */
  readonly commands: ReadonlySet<string>;
}

/** A script being checked, or a library that it sources. */
export interface ScriptFile {
  readonly path: string;
  readonly lines: Lines;
  readonly script: Script;
  readonly settings: Settings;
  /** The libraries that `reference`, found in `from`, stands for; none if it cannot be followed. */
  readonly load: (reference: Reference, from: ScriptFile) => readonly ScriptFile[];
  /** The scripts beside it that source it. */
  readonly loadIncluders: () => readonly ScriptFile[];
}

/** The argument of `.` or `source`, as far as it can be known without running anything. */
export interface Reference {
  /** May have a `*` in its last part. */
  readonly path: string;
  /** Whether an expansion such as `$TEST_DIRECTORY` stands before `path`. */
  readonly hasUnknownBase: boolean;
}

/** The script outside its test bodies, a body, or other code that tests run. */
export type UnitKind = 'script' | 'test' | 'helper';

/** A stretch of code that is walked in one go. */
export interface Unit {
  readonly kind: UnitKind;
  readonly file: ScriptFile;
  readonly list: List;
  /** Null for a helper function, which was parsed as part of its script. */
  readonly notes: ParsedCode['notes'] | null;
  readonly test: Test | null;
}

export type Role =
  'unit' | 'condition' | 'branch' | 'loop' | 'group' | 'subshell' | 'function' | 'substitution';

/** A list that the walk is in, and how far it has come there. Valid only during a visit. */
export interface Scope {
  readonly unit: Unit;
  readonly parent: Scope | null;
  readonly list: List;
  readonly role: Role;
  /** For a substitution: itself, and the word that holds it. */
  readonly origin: { readonly expansion: Expansion; readonly word: Word } | null;
  statementIndex: number;
  linkIndex: number;
  stageIndex: number;
}

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Fix {
  /** In order, and in offsets of the report's source. */
  readonly edits: readonly Edit[];
  /** Reads best once other repairs have settled the code around it. */
  readonly goesLast?: boolean;
}

/** The annotation stands at `end`. */
export interface Report extends Span {
  readonly message: string;
  readonly fix?: Fix | null;
  /** The wording of chainlint.pl, where it has one. */
  readonly gitLabel?: string;
}

export type Found = Report | readonly Report[] | undefined;

export interface Visitors {
  readonly unit?: (unit: Unit) => Found;
  readonly statement?: (statement: Statement, scope: Scope) => Found;
  readonly loop?: (loop: Loop, scope: Scope) => Found;
  /** For links with more than one command. */
  readonly pipeline?: (link: Link, scope: Scope) => Found;
  /** For every simple command. Prefer the next three, which cost nothing for other commands. */
  readonly command?: (command: SimpleCommand, scope: Scope) => Found;
  /** For simple commands that have special words: those with quoting or expansions. */
  readonly special?: (command: SimpleCommand, scope: Scope) => Found;
  /** For simple commands that a backslash carries on to another line. */
  readonly continued?: (command: SimpleCommand, scope: Scope) => Found;
  readonly named?: Readonly<Record<string, (command: SimpleCommand, scope: Scope) => Found>>;
  /** For `$( )` and backquotes. `scope` is the one around them. */
  readonly substitution?: (expansion: Expansion, scope: Scope) => Found;
}

export interface Rule {
  readonly name: string;
  readonly isDefault: boolean;
  /** Whether its messages say more than the summary, so that the legend should list them. */
  readonly needsDetail?: boolean;
  /** One line: what goes wrong and what to write. */
  readonly summary: string;
  /** Markdown, for `--explain`, the editor and the manual. */
  readonly explanation: string;
  readonly bad: string;
  readonly good: string;
  readonly runsIn: readonly UnitKind[];
  readonly visitors: Visitors;
  /** More code for the walk, beyond the script and its test bodies. */
  readonly findUnits?: (file: ScriptFile) => Unit[];
}

export function reportAt(
  { source, start, end }: Span,
  message: string,
  fix: Fix | null = null,
): Report {
  return { source, start, end, message, fix };
}

/** One visitor for several command names. */
export function forNames<Visitor>(
  names: Iterable<string>,
  visitor: Visitor,
): Record<string, Visitor> {
  return Object.fromEntries(Array.from(names, (name) => [name, visitor]));
}
