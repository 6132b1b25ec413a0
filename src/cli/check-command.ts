import { STANDARD_INPUT } from '../files/find';
import { findRepository } from '../files/repository-root';
import {
  adviseOnBaseline,
  applyBaselines,
  openBaseline,
  recordBaseline,
} from '../project/apply-baseline';
import { CONFIG_NAME } from '../project/config';
import { keepNew } from '../project/old-findings';
import { Project } from '../project/project';
import { FORMATS } from '../report/formats';
import { formatLegend } from '../report/legend';
import type { RunReport } from '../report/model';
import { loadColors, PLAIN, wantsColor, type Palette } from '../report/palette';
import type { Job, Outcome } from '../run/check';
import { mergeReports } from '../run/merge-reports';
import { planJobs } from '../run/plan';
import { planSince } from '../run/plan-since';
import { runJobs } from '../run/pool';
import { saveRepairs } from '../run/save';
import { count, sum } from '../support/counting';
import type { Request } from './arguments';
import { describeMissingLibrary, gatherMissingLibraries } from './missing-libraries';
import { describeLackOfTests } from './no-tests';
import { isTerminal, print, printNotices, type Channel } from './output';
import type { StandardInput } from './standard-input';
import { formatStats } from './stats';

export const enum Status {
  Clean = 0,
  Findings = 1,
  Trouble = 2,
}

export async function check(request: Request, input: StandardInput): Promise<Status> {
  const { task, overrides, baselineToWrite, since } = request;
  const project = new Project(overrides);
  // What the command line names must be sound even if no script comes to use it.
  if (overrides.configPath !== undefined) project.setupFor(CONFIG_NAME);
  if (overrides.baselinePath) project.baselineAt(overrides.baselinePath);
  const newBaseline = baselineToWrite === undefined ? null : openBaseline(baselineToWrite);
  const wholePlan = planJobs(request.paths, project, {
    name: request.stdinName,
    read: () => input.read(),
  });
  const plan = since === undefined ? wholePlan : planSince(since, wholePlan);
  const result = await runJobs({ ...task, changes: plan.changes }, plan.jobs, request.jobs);
  const finished = await saveRepairs(plan.jobs, result.finished);
  const outcomes = finished.map(({ outcome }) => outcome);
  const scripts = new Set(outcomes.flatMap(({ report }) => report?.path ?? []));
  const merged = mergeReports(outcomes);
  const { files: unrecorded, notices } = applyBaselines(merged, scripts, project);
  const old = outcomes.flatMap(({ oldFindings }) => oldFindings ?? []);
  const files = old.length > 0 ? keepNew(unrecorded, merged, old) : unrecorded;
  const errors = [...plan.errors, ...outcomes.flatMap(({ error }) => error ?? [])];
  const report: RunReport = {
    files,
    errors,
    missingLibraries: gatherMissingLibraries(outcomes),
    scripts: scripts.size,
    tests: sum(outcomes.map(({ tests }) => tests)),
  };
  const findings = sum(files.map((file) => file.findings.length));
  const output = outcomes.map((outcome) => outcome.output ?? '').join('');

  const bytes = Buffer.from(output, 'latin1');
  if (fixesInput(request)) await input.handBack(output === '' ? undefined : bytes);
  else await print('stdout', bytes);
  if (!newBaseline && task.action !== 'diff') await printReport(report, request, plan.jobs);
  await printNotices([
    ...outcomes.flatMap(({ notice }) => notice ?? []),
    ...(task.action === 'diff' ? [] : notices),
    ...report.missingLibraries.map(describeMissingLibrary),
    ...(isCompat(request, plan.jobs)
      ? []
      : describeLackOfTests(
          outcomes.filter(
            (_, index) => !plan.jobs[index].isIgnored && plan.jobs[index].old !== 'unchanged',
          ),
          since !== undefined,
        )),
    ...describeRepairs(outcomes, request, findings),
    ...errors,
  ]);
  if (newBaseline && scripts.size > 0) {
    await printNotices([
      await recordBaseline(newBaseline, files),
      ...adviseOnBaseline(newBaseline, files, project),
    ]);
  }
  if (request.showsStats) {
    await print(
      'stderr',
      formatStats(
        { ...result, finished },
        new Map(files.map((file) => [file.path, file.findings.length])),
      ),
    );
  }

  if (errors.length > 0) return Status.Trouble;
  const hasPatch = task.action === 'diff' && output !== '';
  return hasPatch || (findings > 0 && !newBaseline) ? Status.Findings : Status.Clean;
}

export function fixesInput({ task, paths }: Request): boolean {
  return task.action === 'fix' && paths.includes(STANDARD_INPUT);
}

function isCompat({ overrides }: Request, jobs: readonly Job[]): boolean {
  return (
    overrides.options.compat ?? (jobs.length > 0 && jobs.every(({ layers }) => layers[0].compat))
  );
}

async function printReport(
  report: RunReport,
  request: Request,
  jobs: readonly Job[],
): Promise<void> {
  const format = FORMATS[request.format ?? (isCompat(request, jobs) ? 'git' : 'annotated')];
  const hasListing = report.files.some(({ findings, views }) => findings.length + views.length > 0);
  const paletteFor = async (channel: Channel): Promise<Palette> =>
    format.hasColor && hasListing && wantsColor(request.color, isTerminal(channel), process.env)
      ? loadColors()
      : PLAIN;
  // A repaired standard input has taken stdout.
  const channel = fixesInput(request) ? 'stderr' : 'stdout';
  const repository = format.usesRepository ? findRepository(report.files) : undefined;
  await print(channel, format.render({ ...report, repository }, await paletteFor(channel)));
  if (format.hasLegend && hasListing) {
    await print('stderr', formatLegend(report, await paletteFor('stderr')));
  }
}

function describeRepairs(
  outcomes: readonly Outcome[],
  { task }: Request,
  findingsLeft: number,
): string[] {
  const repairs = outcomes.map(({ repaired }) => repaired ?? 0).filter((repaired) => repaired > 0);
  const done = `${count(sum(repairs), 'finding')} in ${count(repairs.length, 'script')}`;
  const lines =
    repairs.length > 0
      ? [
          `${task.action === 'fix' ? 'repaired' : 'this patch repairs'} ${done}; a repaired test may now fail, because it now checks`,
        ]
      : [];
  if (task.action === 'diff' && findingsLeft > 0) {
    lines.push(
      `${count(findingsLeft, 'finding')} must be repaired by hand; run without --diff to see them all`,
    );
  }
  return lines;
}
