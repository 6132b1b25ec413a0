import { RULES } from '../rules/registry';
import { escapePath, escapeText } from './escape';
import type { RunReport } from './model';
import { markOf, type Palette } from './palette';

/** Explains each annotation that appeared. It needs no script's text. */
export function formatLegend(report: RunReport, palette: Palette): string {
  const found = new Set(report.files.flatMap(({ findings }) => findings.map(({ rule }) => rule)));
  return RULES.filter(({ name }) => found.has(name))
    .flatMap(({ name, summary, needsDetail }) => {
      const details = (needsDetail ? report.files : []).flatMap(({ path, findings }) =>
        findings
          .filter(({ rule }) => rule === name)
          .map(({ line, message }) => `  ${escapePath(path)}:${line}: ${escapeText(message)}\n`),
      );
      return [`${palette.annotation(markOf(name))} ${summary}\n`, ...details];
    })
    .join('');
}
