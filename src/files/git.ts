import type * as childProcess from 'node:child_process';
import { describeError, errorCode, UsageError } from '../support/errors';

/** Git sets these for a hook. They would tie every command to one repository, from one directory. */
const HOOK_VARIABLES = /^GIT_(?:DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|PREFIX)$/;

interface GitOptions {
  readonly input?: string;
  /** An index to use in place of the repository's. */
  readonly index?: string;
  /** For a command that says "no" or "none" with status 1. */
  readonly mayDecline?: boolean;
}

/** Runs git at the top of a working tree, and returns what it prints. */
export function git(root: string, args: readonly string[], options: GitOptions = {}): Buffer {
  const { spawnSync } = require('node:child_process') as typeof childProcess;
  const inherited = Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name));
  const { error, status, stdout, stderr } = spawnSync('git', args, {
    cwd: root,
    input: options.input,
    maxBuffer: Infinity,
    env: { ...Object.fromEntries(inherited), GIT_INDEX_FILE: options.index },
  });
  if (errorCode(error) === 'ENOENT') {
    throw new UsageError('--since needs git; install it, or put it on the PATH');
  }
  if (status === 0 || (status === 1 && options.mayDecline)) return stdout;
  const cause = stderr?.toString().trim().replace(/\s+/g, ' ') || describeError(error ?? status);
  throw new UsageError(`--since: git failed in ${root}: ${cause}`);
}

export function gitLine(root: string, args: readonly string[], options?: GitOptions): string {
  return git(root, args, options).toString().replace(/\n$/, '');
}

/** Undefined where the answer is "no" or "none". */
export function gitAnswer(
  root: string,
  args: readonly string[],
  options?: GitOptions,
): string | undefined {
  return gitLine(root, args, { ...options, mayDecline: true }) || undefined;
}

/** For commands that are given `-z`. */
export function gitList(root: string, args: readonly string[], options?: GitOptions): string[] {
  return git(root, args, options).toString().split('\0').slice(0, -1);
}
