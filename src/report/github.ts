import { formatAnnotated } from './annotated';
import { escapeText } from './escape';
import { allFindings, type RunReport } from './model';
import type { Palette } from './palette';
import { repositoryPath } from './repository-path';

/** GitHub shows only ten errors for a step, so the annotated report follows the commands. */
export function formatGithub(report: RunReport, palette: Palette): string {
  const commands = allFindings(report).map(({ path, line, column, rule, message }) => {
    const properties = `file=${escapeProperty(repositoryPath(path, report))},line=${line},col=${column},title=${escapeProperty(`chainlint ${rule}`)}`;
    return `::error ${properties}::${escapeData(message)}\n`;
  });
  return commands.join('') + formatAnnotated(report, palette);
}

function escapeData(text: string): string {
  return escapeText(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}
