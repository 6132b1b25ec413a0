import type { Unit } from '../model/scope';
import type { ScriptFile } from '../model/script-file';
import type { Lines } from '../lexer/lines';
import { liftSpan, type Span } from '../lexer/source';
import { titleOf, type Test } from '../parser/test-calls';
import type { Edit, Fix } from '../repair/edit';
import { liftEdit } from '../repair/lift-edit';
import { RULE_NAMES } from '../rules/registry';
import type { Report, Rule } from '../rules/rule';
import { firstIndex } from '../support/binary-search';
import { memoize } from '../support/memoize';
import type { Finding, Range } from './api';

type Stretch = Pick<Span, 'start' | 'end'>;

/** A finding, in offsets of its file. */
export interface Diagnostic extends Stretch {
  readonly rule: string;
  readonly test: Test | null;
  readonly fix: Fix | null;
  readonly related: (Stretch & { readonly message: string }) | null;
  /** Writes the name that was likely meant. */
  readonly suggestion: Edit | null;
  /** As the rule made it, in offsets of the code that it saw. */
  readonly report: Report;
}

export function toFinding(diagnostic: Diagnostic, lines: Lines): Finding {
  const { rule, test, fix, related, report } = diagnostic;
  const rangeOf = ({ start, end }: Stretch): Range => ({
    line: lines.lineOf(start),
    column: lines.columnOf(start),
    endLine: lines.lineOf(end),
    endColumn: lines.columnOf(end),
  });
  const finding = Object.assign(rangeOf(diagnostic), {
    rule,
    message: report.message,
    test: test && cachedTitle(test),
    fixable: fix !== null,
  });
  return related
    ? { ...finding, related: { ...rangeOf(related), message: related.message } }
    : finding;
}

const cachedTitle = memoize(titleOf);

/** Sorts by end, and drops repeats: a function inside a helper is walked with it and on its own. */
export function inOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics
    .sort(
      (left, right) =>
        left.end - right.end || RULE_NAMES.indexOf(left.rule) - RULE_NAMES.indexOf(right.rule),
    )
    .filter(
      (each, index, all) =>
        index === 0 ||
        each.end !== all[index - 1].end ||
        each.report.message !== all[index - 1].report.message,
    );
}

export function toDiagnostic({ name }: Rule, unit: Unit, report: Report): Diagnostic {
  const { start, end } = liftSpan(report);
  const { related, suggestion } = report;
  return {
    rule: name,
    start,
    end,
    test: testOf(unit, report),
    fix: liftFix(unit, report),
    related: related ? { ...liftSpan(related), message: related.message } : null,
    suggestion: suggestion ? liftEdit(suggestion, suggestion.source) : null,
    report,
  };
}

function liftFix({ file, notes }: Unit, { fix, source }: Report): Fix | null {
  // Where the parser had to guess, no repair is certain.
  if (!fix || (notes?.errorCount ?? 0) > 0 || file.script.notes.errorCount > 0) return null;
  const edits = fix.edits.map((edit) => liftEdit(edit, source));
  return edits.every((edit) => edit !== null) ? { ...fix, edits } : null;
}

/** A script that is one test has no title to give, and is too long to show. */
function testOf({ test, file }: Unit, report: Report): Test | null {
  const found = test ?? testAround(file, report);
  return found?.inline === file.script.list ? null : found;
}

function testAround({ script: { tests, list } }: ScriptFile, report: Report): Test | null {
  const { start } = liftSpan(report, list.source);
  const index = firstIndex(tests, ({ command }) => command.start > start) - 1;
  if (index < 0) return null;
  const { command, bodyWord } = tests[index];
  return start < Math.max(command.end, bodyWord?.end ?? 0) ? tests[index] : null;
}
