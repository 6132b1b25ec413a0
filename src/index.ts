import type { Finding, LintOptions } from './lint/api';
import { toFinding } from './lint/diagnostic';
import { Linter } from './lint/linter';
import { resolveSettings } from './lint/settings';

export type { Finding, LintOptions };

/**
 * Checks the text of one script, and returns its findings in the order of their ends.
 * Reads no files, so sourced libraries count as not found.
 * Throws for an unknown rule name, and for code nested deeper than 200 levels.
 */
export function lint(text: string, options: LintOptions = {}): Finding[] {
  const { file, diagnostics } = new Linter(resolveSettings([options])).analyze(text);
  return diagnostics.map((diagnostic) => toFinding(diagnostic, file.lines));
}
