// What the outcomes of a run come to: its report, its notes and its verdict.
import { warningRules } from '../lint/settings';
import { applyBaselines } from '../project/apply-baseline';
import { keepNew } from '../project/old-findings';
import type { Project } from '../project/project';
import type { RunReport } from '../report/model';
import type { Job, Outcome, Task } from '../run/job';
import { withLevels } from '../run/levels';
import { mergeReports } from '../run/merge-reports';
import type { Plan } from '../run/plan';
import type { Finished } from '../run/pool';
import { count, sum } from '../support/counting';
import type { Request } from './arguments';
import { describeMissingLibrary, gatherMissingLibraries } from './missing-libraries';
import { describeUnread, readNoTest } from './no-tests';

export interface Result {
  readonly report: RunReport;
  /** A patch, or the repaired standard input. */
  readonly output: Buffer;
  readonly notes: readonly string[];
  /** Whether there is a finding that is no warning, in the report or in the patch. */
  readonly fails: boolean;
}

interface Context {
  readonly request: Request;
  readonly project: Project;
  /** For chainlint.pl, which says nothing of what it has not read. */
  readonly isStandIn: boolean;
}

/** `finished` parallels the plan's jobs. */
export function gatherResult(finished: readonly Finished[], plan: Plan, context: Context): Result {
  const { request, project, isStandIn } = context;
  const { jobs } = plan;
  const { action } = request.task;
  const outcomes = finished.map(({ outcome }, index) => withLevels(outcome, jobs[index], project));
  const scripts = new Set(outcomes.flatMap(({ report }) => report?.path ?? []));
  const merged = mergeReports(outcomes);
  const baselines = applyBaselines(merged, scripts, project);
  const old = outcomes.flatMap(({ oldFindings }) => oldFindings ?? []);
  const files = old.length > 0 ? keepNew(baselines.files, merged, old) : baselines.files;
  const findings = files.flatMap((file) => file.findings);

  // Without an ignored standard input, and the scripts that were read only for a library's sake.
  const asked = outcomes.filter((_, at) => !jobs[at].isIgnored && jobs[at].old !== 'unchanged');
  const isPartial = request.takesOnlyTests || request.since !== undefined;
  const missingLibraries = gatherMissingLibraries(outcomes);
  const refusals = request.isStrict
    ? strictErrors(readNoTest(asked, isPartial), missingLibraries.length)
    : [];
  const gaps = [
    ...missingLibraries.map(describeMissingLibrary),
    ...(isStandIn ? [] : describeUnread(asked, plan, isPartial)),
  ];
  const notes = [
    ...outcomes.flatMap(({ notice }) => notice ?? []),
    ...(action === 'diff' ? [] : baselines.notices),
    ...gaps,
    ...describeRepairs(outcomes, action, findings.length),
  ];
  return {
    report: {
      files,
      accepted: baselines.accepted,
      errors: [...plan.errors, ...outcomes.flatMap(({ error }) => error ?? []), ...refusals],
      missingLibraries,
      scripts: scripts.size,
      tests: sum(outcomes.map(({ tests }) => tests)),
    },
    output: Buffer.from(outcomes.map(({ output }) => output ?? '').join(''), 'latin1'),
    // What --strict refuses needs its reason, even in a quiet run.
    notes: !request.isQuiet ? notes : refusals.length > 0 ? gaps : [],
    fails:
      findings.some(({ isWarning }) => !isWarning) ||
      (action === 'diff' && outcomes.some((outcome, at) => repairsError(outcome, jobs[at]))),
  };
}

function strictErrors(hasNoTest: boolean, missingLibraries: number): string[] {
  return [
    ...(hasNoTest ? ['--strict: no test was read'] : []),
    ...(missingLibraries > 0 ? ['--strict: a library is missing'] : []),
  ];
}

function repairsError({ repairedRules = [] }: Outcome, { layers }: Job): boolean {
  return repairedRules.some((rule) => !warningRules(layers).has(rule));
}

function describeRepairs(
  outcomes: readonly Outcome[],
  action: Task['action'],
  findingsLeft: number,
): string[] {
  const repairs = outcomes.map(({ repaired }) => repaired ?? 0).filter((repaired) => repaired > 0);
  const lines: string[] = [];
  if (repairs.length > 0) {
    const verb = action === 'fix' ? 'repaired' : 'this patch repairs';
    const done = `${count(sum(repairs), 'finding')} in ${count(repairs.length, 'script')}`;
    lines.push(`${verb} ${done}; a repaired test may now fail, because it now checks`);
  }
  if (action === 'diff' && findingsLeft > 0) {
    lines.push(
      `${count(findingsLeft, 'finding')} must be repaired by hand; run without --diff to see them all`,
    );
  }
  return lines;
}
