// Applying baselines to a run's reports, and recording a new one.
import { existsSync, statSync } from 'node:fs';
import { SCRIPT_NAME } from '../files/find';
import { aboutFile } from '../files/json-file';
import { realPath } from '../files/real-path';
import { mapUninterrupted } from '../files/signals';
import { replaceFile } from '../files/write';
import { resolveSettings } from '../lint/settings';
import type { FileReport } from '../report/model';
import { count, sum } from '../support/counting';
import { describeError, UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { Baseline } from './baseline';
import type { Config } from './config';
import type { Project } from './project';
import { entriesOf, matchRecords } from './records';

const MAX_STALE_SHOWN = 10;
const HOW_TO_WRITE =
  '--write-baseline takes the file to write first, as in --write-baseline .chainlint-baseline.json t';

export interface Filtered {
  readonly files: readonly FileReport[];
  /** How many findings the baselines have taken out. */
  readonly accepted: number;
  readonly notices: readonly string[];
}

/** `scripts` are those checked in full: a library shows only the findings that callers reach. */
export function applyBaselines(
  reports: readonly FileReport[],
  scripts: ReadonlySet<string>,
  project: Project,
): Filtered {
  const stale: string[] = [];
  const baselines = new Set<Baseline>();
  let accepted = 0;
  const files = reports.map((report) => {
    const { baseline, layers } = project.setupFor(report.path);
    if (!baseline) return report;
    baselines.add(baseline);
    const match = matchRecords(report, baseline.entriesFor(report.path));
    for (const { test, rule } of scripts.has(report.path) ? match.stale : []) {
      if (resolveSettings(layers).rules.has(rule)) {
        stale.push(
          `${report.path}: ${rule} ${test === null ? 'outside any test' : `in '${test}'`}`,
        );
      }
    }
    accepted += report.findings.length - match.fresh.length;
    return { ...report, findings: match.fresh };
  });
  for (const baseline of baselines) {
    for (const key of missingScripts(baseline)) {
      stale.push(`${portablePath(baseline.scriptOf(key))}: the file is gone`);
    }
  }
  const notices = stale
    .slice(0, MAX_STALE_SHOWN)
    .map((entry) => `baseline entry no longer applies: ${entry}`);
  if (stale.length > 0) {
    notices.push(
      `${count(stale.length, 'stale baseline record')}; --write-baseline drops what is stale`,
    );
  }
  return { files, accepted, notices };
}

/** Opens the baseline to be written, before any work is done. A file that is none is not replaced. */
export function openBaseline(path: string): Baseline {
  // `--write-baseline t/*.sh` makes the first script the option's value.
  if (SCRIPT_NAME.test(path)) throw new UsageError(`${path}: is a script's name; ${HOW_TO_WRITE}`);
  if (!existsSync(path) || statSync(path).size === 0) return new Baseline(path, new Map());
  try {
    return Baseline.read(path);
  } catch (error) {
    throw new UsageError(`${describeError(error)}; it is left as it is; ${HOW_TO_WRITE}`);
  }
}

/**
 * Replaces the records of the files in this run, and keeps those of others that still exist.
 * Returns what there is to say about it.
 */
export async function recordBaseline(
  baseline: Baseline,
  allReports: readonly FileReport[],
  project: Project,
): Promise<string[]> {
  const target = realPath(baseline.path);
  const isTarget = (path?: string | null): boolean => !!path && realPath(path) === target;
  const usesIt = ({ path }: FileReport): boolean => isTarget(project.configuredBaselineFor(path));
  // Overrides have given this baseline to one suite, and the script is in another.
  const isLeftOut = (report: FileReport): boolean =>
    project.configFor(report.path).sections.some((each) => isTarget(each.baselinePath)) &&
    !usesIt(report);
  const faulty = allReports.filter(({ findings }) => findings.length > 0);
  const reports = faulty.filter((report) => !isLeftOut(report));

  for (const key of missingScripts(baseline)) baseline.files.delete(key);
  for (const { path } of allReports) baseline.files.delete(baseline.keyOf(path));
  for (const report of reports) baseline.files.set(baseline.keyOf(report.path), entriesOf(report));
  const shown = portablePath(baseline.path);
  await mapUninterrupted([Buffer.from(baseline.serialize())], (bytes) =>
    aboutFile(shown, () => replaceFile(baseline.path, bytes)),
  );

  const recorded = countFindings(reports);
  const others = countFindings(faulty) - recorded;
  const leftOut = others > 0 ? `; left out ${others} in scripts that do not use it` : '';
  const unaware = reports.find((report) => !usesIt(report));
  return [
    `recorded ${count(recorded, 'finding')} in ${shown}${leftOut}`,
    ...(unaware ? [howToAccept(baseline, project.configFor(unaware.path))] : []),
  ];
}

function howToAccept({ path }: Baseline, config: Config): string {
  const setting = JSON.stringify(portablePath(path, config.directory));
  return `to accept them, pass --baseline ${portablePath(path)}, or put "baseline": ${setting} in ${portablePath(config.path)}`;
}

function countFindings(reports: readonly FileReport[]): number {
  return sum(reports.map(({ findings }) => findings.length));
}

function missingScripts(baseline: Baseline): string[] {
  return [...baseline.files.keys()].filter((key) => !existsSync(baseline.scriptOf(key)));
}
