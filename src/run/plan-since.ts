// Narrows a plan to the scripts in which a change since a revision can have brought a finding.
import { readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { findChanges, type Changes, type Revision } from '../files/changes';
import { gitList } from '../files/git';
import { belongsToSuite } from '../files/libraries';
import { inRealDirectory, realPath } from '../files/real-path';
import { findRevision, workingTreeOf } from '../files/revisions';
import { harnessFor, HARNESSES } from '../harness/detect';
import { resolveSettings } from '../lint/settings';
import { RULES } from '../rules/registry';
import { isFor } from '../rules/rule';
import { memoize } from '../support/memoize';
import { portablePath } from '../support/portable-path';
import type { Job } from './check';
import type { Plan } from './plan';

const LIBRARY_NAME = /\.(?:sh|bash)$/;
const ENDS_A_TEST_SCRIPT = /^test_done\b/m;

interface WorkingTree {
  readonly revision: Revision;
  readonly changes: Changes;
  /** From the root. */
  readonly tracked: ReadonlySet<string>;
}

export function planSince(name: string, plan: Plan): Plan {
  const places = plan.jobs.map(({ path }) => placeOf(path));
  const roots = [...new Set(places.flatMap(({ root }) => root ?? []))];
  const outerRoots = [...roots, workingTreeOf(realPath('.')) ?? []].flat();
  const trees = new Map(roots.map((root) => [root, open(findRevision(name, root, outerRoots))]));
  const changes: Changes = new Map([...trees.values()].flatMap((tree) => [...tree.changes]));
  let libraries: string[] | undefined;
  const mayCallChangedLibrary = ({ path, layers }: Job): boolean =>
    frameworksThatReportInLibraries(layers).includes(harnessFor(path, '')) &&
    (libraries ??= [...changes.keys()].filter(mayBeLibrary)).some((library) =>
      belongsToSuite(library, path),
    );

  const strays = plan.jobs.filter((_, index) => places[index].root === undefined);
  const jobs = plan.jobs.flatMap((job, index): Job[] => {
    const { path, root } = places[index];
    const tree = trees.get(root ?? '');
    if (!tree) return [];
    if (changes.has(path)) return [{ ...job, old: changes.get(path) }];
    const old = { ...tree.revision, name: portablePath(path, root) };
    // Git ignores it, so no change has brought it; but what is asked for by name is not passed over.
    if (!tree.tracked.has(old.name)) return job.foundBy === 'name' ? [job] : [];
    if (job.input) return [{ ...job, old }];
    return mayCallChangedLibrary(job) ? [{ ...job, old: 'unchanged' }] : [];
  });
  return { jobs, errors: [...plan.errors, ...describeStrays(strays)], changes };
}

/** Git knows a file by its real path, and a link that leads out of every repository by its own. */
function placeOf(script: string): { path: string; root: string | undefined } {
  const real = realPath(script);
  const root = workingTreeOf(dirname(real));
  if (root !== undefined) return { path: real, root };
  const link = inRealDirectory(script);
  return { path: link, root: workingTreeOf(dirname(link)) };
}

function open(revision: Revision): WorkingTree {
  const tracked = new Set(gitList(revision.root, ['ls-files', '-z']));
  return { revision, changes: findChanges(revision), tracked };
}

function describeStrays(jobs: readonly Job[]): string[] {
  if (jobs.length === 0) return [];
  const others = jobs.length > 1 ? ` and ${jobs.length - 1} more` : '';
  return [`${jobs[0].path}${others}: not in a Git repository; check a clone, or leave out --since`];
}

/** The frameworks with a rule that reaches a library's code, which it does only from the tests that call it. */
const frameworksThatReportInLibraries = memoize((layers: Job['layers']) => {
  const { rules } = resolveSettings(layers);
  return HARNESSES.filter((harness) =>
    RULES.some((rule) => rule.findUnits && rules.has(rule.name) && isFor(harness, rule)),
  );
});

function mayBeLibrary(path: string): boolean {
  if (!LIBRARY_NAME.test(path)) return false;
  try {
    return statSync(path).isFile() && !ENDS_A_TEST_SCRIPT.test(readFileSync(path, 'latin1'));
  } catch {
    // What is gone or cannot be read has no findings.
    return false;
  }
}
