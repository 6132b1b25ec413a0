import { RULES } from '../rules/registry';
import { count } from '../support/counting';
import { escapePath, escapeText } from './escape';
import { allFindings, type RunReport } from './model';
import type { Palette } from './palette';

const MAX_DETAILS = 10;

/** Explains each annotation that appeared, and gives the totals. */
export function formatLegend(report: RunReport, palette: Palette): string {
  const findings = allFindings(report);
  if (findings.length === 0) return '';
  const lines: string[] = [];
  for (const { name, summary, needsDetail } of RULES) {
    const own = findings.filter(({ rule }) => rule === name);
    if (own.length === 0) continue;
    lines.push(`${palette.annotation(`?!${name.toUpperCase()}?!`)} ${summary}`);
    if (!needsDetail) continue;
    for (const { path, line, message } of own.slice(0, MAX_DETAILS)) {
      lines.push(`  ${escapePath(path)}:${line}: ${escapeText(message)}`);
    }
    if (own.length > MAX_DETAILS) {
      lines.push(`  and ${own.length - MAX_DETAILS} more, which --format gcc lists`);
    }
  }
  const files = report.files.filter((file) => file.findings.length > 0).length;
  const fixable = findings.filter((finding) => finding.fixable).length;
  lines.push(
    `${count(findings.length, 'finding')} in ${count(files, 'script')}; --fix can repair ${fixable}`,
  );
  return `${lines.join('\n')}\n`;
}
