import { RULES } from '../rules/registry';
import { escapePath, escapeText } from './escape';
import { allFindings, type RunReport } from './model';
import { markOf, type Palette } from './palette';

/** Explains each annotation that appeared. It needs no script's text. */
export function formatLegend(report: RunReport, palette: Palette): string {
  const findings = allFindings(report);
  return RULES.flatMap(({ name, summary, needsDetail }) => {
    const own = findings.filter(({ rule }) => rule === name);
    if (own.length === 0) return [];
    const details = (needsDetail ? own : []).map(
      ({ path, line, message }) => `  ${escapePath(path)}:${line}: ${escapeText(message)}\n`,
    );
    return [`${palette.annotation(markOf(name))} ${summary}\n`, ...details];
  }).join('');
}
