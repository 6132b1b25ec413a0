// What the name of a revision means in each working tree.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import type { Revision } from './changes';
import { gitAnswer, gitLine } from './git';
import { realPath } from './real-path';

/** `main...`, `main...topic` or `...topic`. A side that is left out is HEAD. */
const MERGE_BASE = /^(?<left>.*)\.\.\.(?<right>.*)$/;

/** The top of the working tree that holds `directory`, which is a real path. */
export function workingTreeOf(directory: string): string | undefined {
  if (existsSync(join(directory, '.git'))) return directory;
  return directory === dirname(directory) ? undefined : workingTreeOf(dirname(directory));
}

/** The nearest of `roots` above `root`. */
export function enclosingRoot(root: string, roots: readonly string[]): string | undefined {
  return roots
    .filter((outer) => outer !== root && root.startsWith(join(outer, '/')))
    .sort((left, right) => right.length - left.length)
    .at(0);
}

/** Whether `root` is a mere clone inside `outer`, which ignores it. A submodule is never ignored. */
export function isIgnoredClone(root: string, outer: string): boolean {
  const input = `./${portablePath(root, outer)}\0`;
  return gitAnswer(outer, ['check-ignore', '-z', '--stdin'], { input }) !== undefined;
}

/**
 * A submodule of one of the `outerRoots` stands where that revision of its superproject had it.
 * All of a clone inside one is new, if only the repository around it knows the revision.
 */
export function findRevision(name: string, root: string, outerRoots: readonly string[]): Revision {
  const enclosing = enclosingRoot(root, outerRoots);
  const superproject =
    enclosing && gitLine(root, ['rev-parse', '--show-superproject-working-tree']);
  if (superproject) return pinnedIn(findRevision(name, realPath(superproject), outerRoots), root);
  const id = treeMeant(name, root);
  if (id) return { root, id };
  if (enclosing && !isShallow(root) && treeMeant(name, enclosing)) return emptyRevision(root);
  throw unknownRevision(name, root);
}

function pinnedIn(outer: Revision, root: string): Revision {
  const listing = ['--literal-pathspecs', 'ls-tree', outer.id, '--'];
  const entry = gitLine(outer.root, [...listing, portablePath(root, outer.root)]);
  const pinned = /^160000 commit (\w+)/.exec(entry)?.[1];
  if (!pinned) return emptyRevision(root);
  if (!objectNamed(pinned, 'commit', root)) throw unknownRevision(pinned, root);
  return { root, id: pinned };
}

function treeMeant(name: string, root: string): string | undefined {
  const sides = MERGE_BASE.exec(name)?.groups;
  const id = sides ? mergeBase(sides.left, sides.right, root) : objectNamed(name, 'tree', root);
  return id ?? (isUnbornBranch(sides?.left ?? name, root) ? emptyRevision(root).id : undefined);
}

function mergeBase(left: string, right: string, root: string): string | undefined {
  const commits = [left, right].flatMap(
    (name) => objectNamed(name || 'HEAD', 'commit', root) ?? [],
  );
  if (commits.length < 2) return undefined;
  // The working tree already holds what a merge that is not committed yet brings.
  const merging = right ? undefined : objectNamed('MERGE_HEAD', 'commit', root);
  return gitAnswer(root, ['merge-base', ...commits.concat(merging ?? [])]);
}

/** Whether `name` stands for the current branch, and that has no commit yet. */
function isUnbornBranch(name: string, root: string): boolean {
  if (objectNamed('HEAD', 'commit', root)) return false;
  return ['HEAD', '@', gitAnswer(root, ['symbolic-ref', '-q', '--short', 'HEAD'])].includes(name);
}

function objectNamed(name: string, type: 'commit' | 'tree', root: string): string | undefined {
  // On standard input, no name can be taken for an option.
  const answer = gitLine(root, ['cat-file', '--batch-check'], { input: `${name}^{${type}}\n` });
  return /^(\w+) (?:commit|tree) \d+$/.exec(answer)?.[1];
}

function unknownRevision(name: string, root: string): UsageError {
  const lack = MERGE_BASE.test(name) ? 'no merge base for' : 'unknown revision';
  return new UsageError(
    isShallow(root)
      ? `--since: the shallow clone ${root} lacks '${name}'; fetch that revision, or all history with 'git fetch --unshallow'`
      : `--since: ${lack} '${name}' in ${root}; name a branch, tag or commit, and 'git fetch' it if it is not there yet`,
  );
}

function isShallow(root: string): boolean {
  return gitLine(root, ['rev-parse', '--is-shallow-repository']) === 'true';
}

function emptyRevision(root: string): Revision {
  return { root, id: gitLine(root, ['hash-object', '-t', 'tree', '--stdin'], { input: '' }) };
}
