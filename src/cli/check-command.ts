import {
  adviseOnBaseline,
  applyBaselines,
  openBaseline,
  recordBaseline,
} from '../project/apply-baseline';
import { CONFIG_NAME } from '../project/config';
import { keepNew } from '../project/old-findings';
import { Project } from '../project/project';
import type { RunReport } from '../report/model';
import { runWithCache } from '../run/cache/cached-run';
import type { Outcome } from '../run/job';
import { withLevels } from '../run/levels';
import { mergeReports } from '../run/merge-reports';
import { planJobs, type Plan } from '../run/plan';
import { planOnlyTests } from '../run/plan-only-tests';
import { planSince } from '../run/plan-since';
import { saveRepairs } from '../run/save';
import { count, sum } from '../support/counting';
import { fixesInput, type Request } from './arguments';
import { describeMissingLibrary, gatherMissingLibraries } from './missing-libraries';
import { describeLackOfTests } from './no-tests';
import { print, printNotices } from './output';
import { chooseFormat, printCleanRun, printReport, standsInForChainlintPl } from './print-report';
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
  const format = chooseFormat(request, wholePlan.jobs, project);
  const isStandIn = standsInForChainlintPl(request, wholePlan.jobs);
  const testPlan = request.takesOnlyTests ? planOnlyTests(wholePlan) : wholePlan;
  const plan = since === undefined ? testPlan : planSince(since, testPlan);
  const result = await runWithCache(
    { ...task, changes: plan.changes },
    plan.jobs,
    request.jobs,
    request.cacheDirectory,
  );
  const finished = await saveRepairs(plan.jobs, result.finished);
  const outcomes = finished.map(({ outcome }, index) =>
    withLevels(outcome, plan.jobs[index], project),
  );
  const scripts = new Set(outcomes.flatMap(({ report }) => report?.path ?? []));
  const merged = mergeReports(outcomes);
  const { files: unrecorded, accepted, notices } = applyBaselines(merged, scripts, project);
  const old = outcomes.flatMap(({ oldFindings }) => oldFindings ?? []);
  const files = old.length > 0 ? keepNew(unrecorded, merged, old) : unrecorded;
  const errors = [...plan.errors, ...outcomes.flatMap(({ error }) => error ?? [])];
  const report: RunReport = {
    files,
    accepted,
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
  if (request.showsStatistics || (!newBaseline && task.action !== 'diff')) {
    await printReport(report, format, request);
  }
  const printNotes = (notes: readonly string[]): Promise<void> =>
    printNotices(request.isQuiet ? [] : notes);
  await printNotes([
    ...outcomes.flatMap(({ notice }) => notice ?? []),
    ...(task.action === 'diff' ? [] : notices),
    ...report.missingLibraries.map(describeMissingLibrary),
    ...(isStandIn ? [] : describeLackOfTests(askedFor(outcomes, plan), plan !== wholePlan)),
    ...describeRepairs(outcomes, request, findings),
  ]);
  await printNotices(errors);
  if (newBaseline && scripts.size > 0) {
    await printNotes([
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
  if (hasPatch || (findings > 0 && !newBaseline)) {
    const hasErrors = files.some((file) => file.findings.some(({ isWarning }) => !isWarning));
    return (hasPatch || hasErrors) && !request.exitsZero ? Status.Findings : Status.Clean;
  }
  if (!newBaseline && !isStandIn && !request.isQuiet) {
    const isPartial = since !== undefined || merged.some((file) => file.findings.length > 0);
    await printCleanRun(report, format, request, isPartial);
  }
  return Status.Clean;
}

/** Without an ignored standard input, and the scripts that were read only for a library's sake. */
function askedFor(outcomes: readonly Outcome[], { jobs }: Plan): Outcome[] {
  return outcomes.filter((_, index) => !jobs[index].isIgnored && jobs[index].old !== 'unchanged');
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
