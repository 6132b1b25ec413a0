import { escapePath, escapeText } from './escape';
import { allFindings, levelOf, type RunReport } from './model';

export function formatGcc(report: RunReport): string {
  return allFindings(report)
    .map((finding) => {
      const { path, line, column, message, rule } = finding;
      return `${escapePath(path)}:${line}:${column}: ${levelOf(finding)}: ${escapeText(message)} [${rule}]\n`;
    })
    .join('');
}
