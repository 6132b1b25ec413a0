// Which format a run is reported in, and on which channel each part of it goes.
import { findRepository } from '../files/repository-root';
import { isCompat } from '../lint/settings';
import { CONFIG_NAME } from '../project/config';
import type { Project } from '../project/project';
import { FORMATS } from '../report/formats';
import { formatLegend } from '../report/legend';
import type { RunReport } from '../report/model';
import { loadColors, PLAIN, wantsColor, type Palette } from '../report/palette';
import {
  formatCleanRun,
  formatStatistics,
  formatStatisticsAsJson,
  formatSummary,
} from '../report/summary';
import type { Job } from '../run/job';
import { fixesInput, type Request } from './arguments';
import { columnsOf, isTerminal, print, type Channel } from './output';

export function standsInForChainlintPl({ overrides }: Request, jobs: readonly Job[]): boolean {
  return (
    overrides.options.compat ?? (jobs.length > 0 && jobs.every(({ layers }) => isCompat(layers)))
  );
}

/** Options win over settings, and those over what suits the reader. */
export function chooseFormat(request: Request, jobs: readonly Job[], project: Project): string {
  if (request.format !== undefined) return request.format;
  if (request.overrides.options.compat) return 'git';
  const forReader = isTerminal(reportChannel(request)) ? 'full' : 'annotated';
  const format =
    configuredFormat(jobs, project) ?? (standsInForChainlintPl(request, jobs) ? 'git' : forReader);
  return format === 'full' && request.task.showsAllTests ? 'annotated' : format;
}

/** A run has one format: that of its scripts, or where they differ, that of the working directory. */
function configuredFormat(jobs: readonly Job[], project: Project): string | undefined {
  const formatFor = (path: string): string | undefined => project.configFor(path).format;
  const formats = [...new Set(jobs.map(({ path }) => formatFor(path)))];
  return formats.length > 1 ? formatFor(CONFIG_NAME) : formats.at(0);
}

/** A repaired standard input has taken stdout. */
function reportChannel(request: Request): Channel {
  return fixesInput(request) ? 'stderr' : 'stdout';
}

export async function printReport(
  report: RunReport,
  formatName: string,
  request: Request,
): Promise<void> {
  const channel = reportChannel(request);
  if (request.showsStatistics) {
    return print(
      channel,
      (formatName === 'json' ? formatStatisticsAsJson : formatStatistics)(report),
    );
  }
  const format = FORMATS[formatName];
  const listed = report.files.filter(({ findings, views }) => findings.length + views.length > 0);
  const hasListing = listed.length > 0;
  const paletteFor = async (each: Channel): Promise<Palette> =>
    format.hasColor && hasListing && wantsColor(request.color, isTerminal(each), process.env)
      ? loadColors()
      : PLAIN;
  const repository = format.usesRepository ? findRepository(report.files) : undefined;
  const palette = await paletteFor(channel);
  const columns = columnsOf(channel);
  for (const files of format.goesByFile ? listed.map((file) => [file]) : [report.files]) {
    await print(channel, format.render({ ...report, files, repository }, palette, columns));
  }
  if (!hasListing || request.isQuiet) return;
  if (format.hasSummary) await print(channel, formatSummary(report));
  if (format.hasLegend) {
    await print('stderr', formatLegend(report, await paletteFor('stderr')) + formatSummary(report));
  }
}

/** Without a word, someone at a terminal could not tell "clean" from "looked at nothing". */
export async function printCleanRun(
  report: RunReport,
  formatName: string,
  request: Request,
): Promise<void> {
  const channel = reportChannel(request);
  if (!isTerminal(channel)) return;
  const isPartial = request.since !== undefined || report.accepted > 0;
  await print(
    FORMATS[formatName].hasSummary ? channel : 'stderr',
    formatCleanRun(report, isPartial),
  );
}
