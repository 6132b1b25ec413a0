import { formatAnnotated } from './annotated';
import { escapeText } from './escape';
import { formatFull } from './full';
import { allFindings, levelOf, type RunReport } from './model';
import type { Palette } from './palette';
import { repositoryPath } from './repository-path';

/** GitHub shows only ten errors for a step, so a report for people follows the commands. */
export function formatGithub(report: RunReport, palette: Palette): string {
  return workflowCommands(report) + formatAnnotated(report, palette);
}

export function formatGithubFull(report: RunReport, palette: Palette, columns?: number): string {
  return workflowCommands(report) + formatFull(report, palette, columns);
}

function workflowCommands(report: RunReport): string {
  const commands = allFindings(report).map((finding) => {
    const { path, line, column, rule, message } = finding;
    const properties = `file=${escapeProperty(repositoryPath(path, report))},line=${line},col=${column},title=${escapeProperty(`chainlint ${rule}`)}`;
    return `::${levelOf(finding)} ${properties}::${escapeData(message)}\n`;
  });
  return commands.join('');
}

function escapeData(text: string): string {
  return escapeText(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}
