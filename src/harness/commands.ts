// What the shell's builtins and the common programs mean, under any framework.

export const SOURCING = ['.', 'source'];
export const ALWAYS_TRUE = ['true', ':'];
export const CANNOT_FAIL: ReadonlySet<string> = new Set([
  ...ALWAYS_TRUE, 'shift', 'echo', 'printf', 'sleep', 'break', 'continue',
]); // prettier-ignore
export const HOUSEKEEPING = [
  'local', 'declare', 'typeset', 'readonly', 'export', 'unset', 'set', 'shopt', 'trap', 'umask',
]; // prettier-ignore
export const WRAPPERS = ['env', 'command', 'exec', 'time'];
export const PRINTERS = ['cat', 'echo', 'printf', 'head', 'tail', 'ls'];
export const TAKES_TEXT = ['echo', 'printf', 'expr'];

export const TESTS = ['test', '['];
export const GREPS = ['grep', 'egrep', 'fgrep'];
export const PLAIN_CHECKS = [...TESTS, 'grep', 'diff', 'cmp'];
export const QUESTIONS = ['type', 'which', 'hash'];
/** They ask a question when given an option that matches. */
export const ASKING_OPTIONS: ReadonlyMap<string, RegExp> = new Map([
  ['grep', /^-(?:[a-zA-Z]*q|-quiet)/],
  ['cmp', /^-s/],
  ['diff', /^-q/],
  ['command', /^-v/],
  ['kill', /^-0/],
]);

/** People run these in case there is something to do, and silence the complaint that there is not. */
export const TIDYING = [
  'rm',
  'rmdir',
  'mkdir',
  'kill',
  'killall',
  'pkill',
  'wait',
  'umount',
  'unalias',
];
export const FILTERS = [...GREPS, 'sed', 'awk', 'sort', 'uniq', 'wc', 'head', 'tail', 'cut', 'tr', 'tee', 'cat', 'jq']; // prettier-ignore
/** Commands besides `echo` that never run their arguments. */
export const INERT = ['printf', 'cat', 'touch', 'mkdir', 'rm', 'cp', 'mv', 'cd'];
/** Arguments that hand what follows them to another shell. */
export const EVALUATES = /^(?:foreach|exec|run|ssh|sh|bash|eval|-c|-x|--exec|alias\..*)$/;
