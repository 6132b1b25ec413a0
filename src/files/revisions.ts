// What the name of a revision means in each working tree.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import type { Revision } from './changes';
import { gitLine } from './git';
import { realPath } from './real-path';

/** The top of the working tree that holds `directory`, which is a real path. */
export function workingTreeOf(directory: string): string | undefined {
  if (existsSync(join(directory, '.git'))) return directory;
  return directory === dirname(directory) ? undefined : workingTreeOf(dirname(directory));
}

/** A submodule of one of the `outerRoots` stands where that revision of its superproject had it. */
export function findRevision(name: string, root: string, outerRoots: readonly string[]): Revision {
  const isNested = outerRoots.some((outer) => root.startsWith(join(outer, '/')));
  const superproject = isNested && gitLine(root, ['rev-parse', '--show-superproject-working-tree']);
  if (!superproject) return { root, id: commitNamed(name, root) };
  const outer = findRevision(name, realPath(superproject), outerRoots);
  const listing = ['--literal-pathspecs', 'ls-tree', outer.id, '--'];
  const entry = gitLine(outer.root, [...listing, portablePath(root, outer.root)]);
  const pinned = /^160000 commit (\w+)/.exec(entry)?.[1];
  return { root, id: pinned ? commitNamed(pinned, root) : emptyTree(root) };
}

function commitNamed(name: string, root: string): string {
  // On standard input, no name can be taken for an option.
  const answer = gitLine(root, ['cat-file', '--batch-check'], { input: `${name}^{commit}\n` });
  const id = /^(\w+) commit \d+$/.exec(answer)?.[1];
  if (id) return id;
  throw new UsageError(
    gitLine(root, ['rev-parse', '--is-shallow-repository']) === 'true'
      ? `--since: the shallow clone ${root} lacks '${name}'; fetch that revision, or all history with 'git fetch --unshallow'`
      : `--since: unknown revision '${name}' in ${root}; name a branch, tag or commit, and 'git fetch' it if it is not there yet`,
  );
}

function emptyTree(root: string): string {
  return gitLine(root, ['hash-object', '-t', 'tree', '--stdin'], { input: '' });
}
