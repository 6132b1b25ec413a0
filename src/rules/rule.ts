import type { Harness } from '../harness/harness';
import type { Span } from '../lexer/source';
import type { Scope, Unit, UnitKind } from '../model/scope';
import type { ScriptFile } from '../model/script-file';
import type { Place } from '../model/status/trace';
import { placesOf } from '../model/status/verdict';
import type { Expansion, Expression, Link, Loop, SimpleCommand, Statement } from '../parser/tree';
import type { Fix } from '../repair/edit';

/** The annotation stands at `end`. */
export interface Report extends Span {
  readonly message: string;
  readonly fix?: Fix | null;
  /** The other end of the fault, in the same file. */
  readonly related?: Span & { readonly message: string };
  /** The name that was likely meant, for an editor to offer. It is never certain enough for `--fix`. */
  readonly suggestion?: Span & { readonly text: string };
  /** The wording of chainlint.pl, where it has one. */
  readonly gitLabel?: string;
}

export type Found = Report | readonly Report[] | undefined;

export type CommandVisitor = (command: SimpleCommand, scope: Scope) => Found;

export interface Visitors {
  readonly unit?: (unit: Unit) => Found;
  readonly statement?: (statement: Statement, scope: Scope) => Found;
  readonly loop?: (loop: Loop, scope: Scope) => Found;
  /** For links with more than one command. */
  readonly pipeline?: (link: Link, scope: Scope) => Found;
  /** For links that start with `!`. */
  readonly negation?: (link: Link, scope: Scope) => Found;
  /** For `[[ ]]` and `(( ))`. */
  readonly conditional?: (expression: Expression, scope: Scope) => Found;
  /** For every simple command. Prefer the next five, which cost nothing for other commands. */
  readonly command?: CommandVisitor;
  /** For simple commands that have special words: those with quoting or expansions. */
  readonly special?: CommandVisitor;
  readonly redirected?: CommandVisitor;
  /** For simple commands whose first word starts with `[`. */
  readonly bracket?: CommandVisitor;
  /** For simple commands that a backslash carries on to another line. */
  readonly continued?: CommandVisitor;
  readonly named?: Readonly<Record<string, CommandVisitor>>;
  /** For `$( )` and backquotes. `scope` is the one around them. */
  readonly substitution?: (expansion: Expansion, scope: Scope) => Found;
}

export interface Lesson {
  /** Markdown, for `--explain`, the editor and the manual. */
  readonly explanation: string;
  readonly bad: string;
  readonly good: string;
}

export interface Rule extends Lesson {
  readonly name: string;
  readonly isDefault: boolean;
  /** Whether its messages say more than the summary, so that the legend should list them. */
  readonly needsDetail?: boolean;
  /** One line: what goes wrong and what to write. */
  readonly summary: string;
  /** What a rule for both frameworks means in Bats, where that differs. */
  readonly inBats?: Lesson;
  /** Without it, the rule is for every harness. */
  readonly appliesTo?: (harness: Harness) => boolean;
  readonly runsIn: readonly UnitKind[];
  readonly visitors: Visitors | ((harness: Harness, kind: UnitKind) => Visitors);
  /** More code for the walk, beyond the script and its test bodies. */
  readonly findUnits?: (file: ScriptFile) => Unit[];
}

export function isFor(harness: Harness, { appliesTo }: Rule): boolean {
  return appliesTo?.(harness) ?? true;
}

export function reportAt(
  { source, start, end }: Span,
  message: string,
  fix: Fix | null = null,
): Report {
  return { source, start, end, message, fix };
}

/** With the other end of the fault, if that is known. */
export function reportPair(
  span: Span,
  message: string,
  other: Span | null | undefined,
  note: string,
): Report {
  const related = other ? reportAt(other, note) : undefined;
  return { ...reportAt(span, message), related };
}

export function suggesting(text: string, { source, start, end }: Span, report: Report): Report {
  return { ...report, suggestion: { source, start, end, text } };
}

/** For the rules that judge each statement by how it runs. */
export function forPlaces(check: (place: Place) => Report | undefined): Visitors {
  return {
    unit: (unit) =>
      placesOf(unit)
        .map(check)
        .filter((report) => !!report),
  };
}

/** One visitor for several command names. */
export function forNames<Visitor>(
  names: Iterable<string>,
  visitor: Visitor,
): Record<string, Visitor> {
  return Object.fromEntries(Array.from(names, (name) => [name, visitor]));
}
