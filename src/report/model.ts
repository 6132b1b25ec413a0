// Plain data, because it crosses from the worker threads.
import { liftSpan, textOf, type Span } from '../lexer/source';
import { NONE } from '../lexer/tokens';
import type { Finding } from '../lint/api';
import { toFinding, type Diagnostic } from '../lint/diagnostic';
import type { FileAnalysis } from '../lint/linter';
import { titleOf, type Test } from '../parser/test-calls';
import type { Edit } from '../repair/edit';
import { unpack, type Packed } from '../support/packed';

/** What it takes to show a test. Offsets are into the file. */
export interface TestView {
  readonly title: string;
  /** Of the whole call, here-doc included. */
  readonly start: number;
  readonly end: number;
  /** Of the body as it is written, inside its quotes. */
  readonly bodyStart: number;
  readonly bodyEnd: number;
  /** As chainlint.pl shows it: unquoted, but a here-doc as it stands. Null if that is how it is written. */
  readonly body: string | null;
}

export interface LocatedFinding extends Finding {
  readonly start: number;
  readonly end: number;
  readonly view: TestView | null;
  /** Where the annotation stands in the unquoted body, or -1 if it is outside. */
  readonly bodyOffset: number;
  readonly gitLabel: string | undefined;
  /** The end of the flagged line, which tells findings apart once lines have moved. */
  readonly code: string;
  /** What `--fix` would do, and what writes the name that was likely meant; empty for none. */
  readonly repair: readonly Edit[];
  readonly suggestion: readonly Edit[];
  /** Whether it is shown, and fails nothing. */
  readonly isWarning?: boolean;
}

export interface FileReport {
  readonly path: string;
  /** Empty where there is nothing to show. */
  readonly text: string | Packed<string>;
  readonly findings: readonly LocatedFinding[];
  /** The tests to show even without findings. */
  readonly views: readonly TestView[];
}

export interface Repository {
  /** Absolute, and free of symlinks. */
  readonly root: string;
  /** Where each file with findings lies, once the symlinks in its path are followed. */
  readonly realPaths: ReadonlyMap<string, string>;
}

/** A command that loads a library which was not found. */
export interface MissingLibrary {
  /** As the command spells it. */
  readonly name: string;
  /** Of the file with the command. */
  readonly path: string;
  readonly line: number;
  /** Whether only running the script would tell the file's name. */
  readonly isComputed: boolean;
  /** How many scripts are checked less closely for it. */
  readonly scripts: number;
}

export interface RunReport {
  readonly files: readonly FileReport[];
  readonly scripts: number;
  readonly tests: number;
  /** How many findings a baseline has taken out. */
  readonly accepted: number;
  /** What could not be checked, and why. */
  readonly errors: readonly string[];
  readonly missingLibraries: readonly MissingLibrary[];
  /** Without it, paths for CI services start at the working directory. */
  readonly repository?: Repository;
}

const CODE_LENGTH = 80;

export function toFileReport(
  { file, diagnostics }: FileAnalysis,
  path: string,
  showsAllTests: boolean,
): FileReport {
  const { lines, script } = file;
  if (diagnostics.length === 0 && !showsAllTests) {
    return { path, text: '', findings: NONE, views: NONE };
  }
  const views = new Map<Test, TestView>();
  const viewOf = (test: Test): TestView => {
    const view = views.get(test) ?? toView(test);
    views.set(test, view);
    return view;
  };
  const findings = diagnostics.map((diagnostic): LocatedFinding => {
    const { start, end, test, report, fix, suggestion } = diagnostic;
    const finding = toFinding(diagnostic, lines);
    const code = lines.text
      .slice(Math.max(lines.startOf(finding.endLine), end - CODE_LENGTH), end)
      .trim();
    return Object.assign(finding, {
      start,
      end,
      view: test && viewOf(test),
      bodyOffset: bodyOffsetOf(diagnostic),
      gitLabel: report.gitLabel,
      code,
      repair: fix?.edits ?? NONE,
      suggestion: suggestion ? [suggestion] : NONE,
    });
  });
  return { path, text: lines.text, findings, views: showsAllTests ? script.tests.map(viewOf) : [] };
}

export function levelOf({ isWarning }: LocatedFinding): 'error' | 'warning' {
  return isWarning ? 'warning' : 'error';
}

export function textOfReport({ text }: FileReport): string {
  return typeof text === 'string' ? text : unpack(text);
}

export function allFindings({ files }: RunReport): (LocatedFinding & { readonly path: string })[] {
  return files.flatMap(({ path, findings }) => findings.map((finding) => ({ ...finding, path })));
}

function shownBody({ isHeredoc, bodyWord, body }: Test): Span | null {
  return isHeredoc ? bodyWord : body;
}

function toView(test: Test): TestView {
  const { command, bodyWord } = test;
  const shown = shownBody(test);
  const call = liftSpan(command);
  const body = liftSpan(shown ?? command);
  const end = Math.max(call.end, liftSpan(bodyWord ?? command).end);
  const unquoted = textOf(shown ?? command);
  return {
    title: titleOf(test),
    start: call.start,
    end,
    bodyStart: body.start,
    bodyEnd: body.end,
    body: unquoted === textOf(body) ? null : unquoted,
  };
}

function bodyOffsetOf({ test, report }: Diagnostic): number {
  const shown = test && shownBody(test);
  if (!shown) return -1;
  const { source, end } = liftSpan(report, shown.source);
  return source === shown.source && end >= shown.start && end <= shown.end ? end - shown.start : -1;
}
