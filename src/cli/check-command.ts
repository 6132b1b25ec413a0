import { openBaseline, recordBaseline } from '../project/apply-baseline';
import { CONFIG_NAME } from '../project/config';
import { Project } from '../project/project';
import { runWithCache } from '../run/cache/cached-run';
import { planJobs, type Input, type Plan } from '../run/plan';
import { planOnlyTests } from '../run/plan-only-tests';
import { planSince } from '../run/plan-since';
import { saveRepairs } from '../run/save';
import { fixesInput, type Request } from './arguments';
import { print, printNotices } from './output';
import { chooseFormat, printCleanRun, printReport, standsInForChainlintPl } from './print-report';
import { gatherResult, type Result } from './result';
import type { StandardInput } from './standard-input';
import { formatStats } from './stats';

export const enum Status {
  Clean = 0,
  Findings = 1,
  Trouble = 2,
}

export async function check(request: Request, input: StandardInput): Promise<Status> {
  const { task, baselineToWrite, isQuiet } = request;
  const project = openProject(request);
  const newBaseline = baselineToWrite === undefined ? null : openBaseline(baselineToWrite);
  const wholePlan = planJobs(request.paths, project, inputOf(request, input));
  const format = chooseFormat(request, wholePlan.jobs, project);
  const isStandIn = standsInForChainlintPl(request, wholePlan.jobs);
  const plan = narrow(wholePlan, request);
  const run = await runWithCache(
    { ...task, changes: plan.changes },
    plan.jobs,
    request.jobs,
    request.cacheDirectory,
  );
  const finished = await saveRepairs(plan.jobs, run.finished);
  const result = gatherResult(finished, plan, { request, project, isStandIn });
  const { report, output } = result;

  if (fixesInput(request)) await input.handBack(output.length > 0 ? output : undefined);
  else await print('stdout', output);
  if (request.showsStatistics || (!newBaseline && task.action !== 'diff')) {
    await printReport(report, format, request);
  }
  await printNotices([...result.notes, ...report.errors]);
  if (newBaseline && report.scripts > 0) {
    const notes = await recordBaseline(newBaseline, report.files, project);
    if (!isQuiet) await printNotices(notes);
  }
  if (request.showsStats) await print('stderr', formatStats({ ...run, finished }, report));

  if (report.errors.length > 0) return Status.Trouble;
  if (newBaseline) return Status.Clean;
  if (isClean(result, request) && !isStandIn && !isQuiet) {
    await printCleanRun(report, format, request);
  }
  return result.fails && !request.exitsZero ? Status.Findings : Status.Clean;
}

/** What the command line names must be sound even if no script comes to use it. */
export function openProject({ overrides }: Request): Project {
  const project = new Project(overrides);
  if (overrides.configPath !== undefined) project.setupFor(CONFIG_NAME);
  if (overrides.baselinePath) project.baselineAt(overrides.baselinePath);
  return project;
}

export function inputOf({ stdinName }: Request, input: StandardInput): Input {
  return { name: stdinName, read: () => input.read() };
}

export function narrow(whole: Plan, { takesOnlyTests, since }: Request): Plan {
  const plan = takesOnlyTests ? planOnlyTests(whole) : whole;
  return since === undefined ? plan : planSince(since, plan);
}

function isClean({ report, output }: Result, { task }: Request): boolean {
  const hasPatch = task.action === 'diff' && output.length > 0;
  return !hasPatch && report.files.every(({ findings }) => findings.length === 0);
}
