// Groups of commands that cut across the roles in the table of commands.
import { commandsWhere } from './command-table';

export const SOURCING = ['.', 'source'];
export const ALWAYS_TRUE = ['true', ':'];
export const CANNOT_FAIL: ReadonlySet<string> = new Set([
  ...ALWAYS_TRUE, 'shift', 'echo', 'printf', 'sleep', 'break', 'continue',
]); // prettier-ignore
export const DECLARATIONS = commandsWhere(({ role }) => role === 'declaration');

export const TESTS = ['test', '['];
export const GREPS = ['grep', 'egrep', 'fgrep'];
/** They ask a question when given an option that matches. */
export const ASKING_OPTIONS: ReadonlyMap<string, RegExp> = new Map([
  ['grep', /^-(?:[a-zA-Z]*q|-quiet)/],
  ['cmp', /^-s/],
  ['diff', /^-q/],
  ['command', /^-v/],
  ['kill', /^-0/],
]);

/** People run these in case there is something to do, and silence the complaint that there is not. */
export const TIDYING = ['rm', 'rmdir', 'mkdir', 'kill', 'killall', 'pkill', 'wait', 'umount', 'unalias']; // prettier-ignore

export const COMPARISONS = ['cmp', 'diff'];
export const CHANGES_DIRECTORY = ['cd', 'pushd', 'popd'];
