// Narrows a plan to the scripts in which a change since a revision can have brought a finding.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  findChanges,
  MAY_BE_SHELL,
  type Changes,
  type OldFile,
  type Revision,
} from '../files/changes';
import { textIfReadable } from '../files/directories';
import { gitList } from '../files/git';
import { belongsToSuite } from '../files/libraries';
import { readsAsLibrary } from '../files/library-signs';
import { oldTextOf } from '../files/old-libraries';
import { inRealDirectory, realPath } from '../files/real-path';
import { enclosingRoot, findRevision, isIgnoredClone, workingTreeOf } from '../files/revisions';
import { portablePath } from '../support/portable-path';
import type { Job } from './job';
import type { Plan } from './plan';

interface WorkingTree {
  readonly revision: Revision;
  readonly changes: Changes;
  /** From the root. */
  readonly tracked: ReadonlySet<string>;
}

export function planSince(since: string, plan: Plan): Plan {
  const places = plan.jobs.map(({ path }) => placeOf(path));
  const allRoots = [...new Set(places.flatMap(({ root }) => root ?? []))];
  const roots = allRoots.filter((root) => {
    const outer = enclosingRoot(root, allRoots);
    return !outer || !isIgnoredClone(root, outer);
  });
  const outerRoots = [...roots, workingTreeOf(realPath('.')) ?? []].flat();
  const trees = new Map(roots.map((root) => [root, open(findRevision(since, root, outerRoots))]));
  const changes: Changes = new Map([...trees.values()].flatMap((tree) => [...tree.changes]));
  const libraries = [...changes].flatMap(([path, old]) => (isOrWasLibrary(path, old) ? path : []));

  const strays = plan.jobs.filter((_, index) => places[index].root === undefined);
  const jobs = plan.jobs.flatMap((job, index): Job[] => {
    const { path, root } = places[index];
    if (root === undefined) return [];
    const tree = trees.get(root);
    if (changes.has(path)) return [{ ...job, old: changes.get(path) }];
    const name = portablePath(path, root);
    // Git ignores it, so no change has brought it; but what is asked for by name is not passed over.
    if (!tree?.tracked.has(name)) return job.foundBy === 'name' ? [job] : [];
    if (job.input) return [{ ...job, old: { ...tree.revision, name } }];
    const mayLoadOne = libraries.some((library) => belongsToSuite(library, job.path));
    return mayLoadOne ? [{ ...job, old: 'unchanged' }] : [];
  });
  return { ...plan, jobs, errors: [...plan.errors, ...describeStrays(strays)], changes };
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

function isOrWasLibrary(path: string, old: OldFile | null): boolean {
  if (readsAsLibrary(path, textIfReadable(path))) return true;
  // Each old text takes a process to get, and most changed files are no shell at all.
  if (!old || (!MAY_BE_SHELL.test(path) && existsSync(path))) return false;
  return readsAsLibrary(path, oldTextOf(old));
}
