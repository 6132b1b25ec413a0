import { escapePath, escapeText } from './escape';
import { allFindings, type RunReport } from './model';

export function formatGcc(report: RunReport): string {
  return allFindings(report)
    .map(
      ({ path, line, column, message, rule }) =>
        `${escapePath(path)}:${line}:${column}: error: ${escapeText(message)} [${rule}]\n`,
    )
    .join('');
}
