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
/** Of those, the ones that nobody runs just to look at a file. */
export const RESHAPERS = ['sed', 'sort', 'uniq', 'cut', 'tr', 'jq'];
/** Commands besides `echo` that never run their arguments. */
export const INERT = ['printf', 'cat', 'touch', 'mkdir', 'rm', 'cp', 'mv', 'cd'];
/** Arguments that hand what follows them to another shell. */
export const EVALUATES = /^(?:foreach|exec|run|ssh|sh|bash|eval|-c|-x|--exec|alias\..*)$/;

export const COMPARISONS = ['cmp', 'diff'];
export const GENERATORS = [...ALWAYS_TRUE, 'echo', 'printf', 'cat', 'seq'];
export const CHANGES_DIRECTORY = ['cd', 'pushd', 'popd'];
/** They write the file that is their last argument. */
export const COPIES = ['cp', 'mv', 'tee'];
export const TAKES_DIRECTORIES = ['mv', 'cp', 'ln', 'diff', 'tar', 'rsync'];
export const LOCAL_DECLARATIONS = ['local', 'declare', 'typeset'];
export const DECLARATIONS = [...LOCAL_DECLARATIONS, 'readonly', 'export'];
/** They set, or unset on purpose, the variables that their arguments name. */
export const SETS_NAMED_VARIABLES: ReadonlySet<string> = new Set([
  ...DECLARATIONS, 'read', 'mapfile', 'readarray', 'getopts', 'let', 'unset', 'sane_unset',
]); // prettier-ignore
/** They look for a file exactly where its name says, and touch no other. */
export const PLAIN_TOOLS: ReadonlySet<string> = new Set([
  ...FILTERS, ...TESTS, ...COMPARISONS, ...GENERATORS, ...COPIES, ...CHANGES_DIRECTORY, ...HOUSEKEEPING,
  ...TIDYING, 'touch', 'chmod', 'ln', 'ls', 'comm', 'od', 'sleep', 'read', 'expr', 'basename', 'dirname',
  'pwd', 'false', 'return', 'exit', 'break', 'continue', 'shift', 'mktemp', 'date', 'stat', 'find',
]); // prettier-ignore
/** What the shell or any login sets. */
export const ENVIRONMENT =
  /^(?:_|HOME|PATH|PWD|OLDPWD|IFS|USER|LOGNAME|E?UID|GROUPS|PPID|SHELL|TERM|TMPDIR|TMP|TZ|LANG|LC_\w+|EDITOR|PAGER|HOSTNAME|S?RANDOM|SECONDS|LINENO|REPLY|OPT(?:ARG|IND)|PIPESTATUS|FUNCNAME|MAPFILE|COMP\w+|BASH\w*|EPOCH\w+|OSTYPE|PS[1-4]|XDG_\w+|(?:https?|ftp|all|no)_proxy)$/;

/** What a Makefile hands to the scripts that it runs, in lower case as Autoconf has it. */
export const BUILD_VARIABLE =
  /dir$|^(?:abs|top|am|ac|host|build|target)_|^(?:exec_)?prefix$|^(?:host|build|target)$/;

/** A name's part that marks a file as an expectation. */
export const EXPECTATION_WORDS = ['expect', 'expected', 'exp'];
/** Names that people give to what a command printed. */
export const OUTPUT_WORDS = [
  'actual',
  'out',
  'output',
  'stdout',
  'err',
  'error',
  'errors',
  'stderr',
  'result',
  'current',
];

/** What projects call their own checks, their ways to fail, and their clean-ups. */
export const CHECK_LIKE_NAME = /^_*(?:assert|refute|expect|check|verify|should|ensure)|^is$/;
/** Among a command's words, one that says that it tidies up. */
export const TIDYING_WORD =
  /(?<![a-z]|--)(?:rmi?|rmdir|p?kill(?:all)?|un?mount|stop|down|destroy|del(?:ete)?|remove|drop|purge|prune|reset|uninstall|shutdown|clean(?:_?up)?|teardown)(?![a-z])/;
export const FAILS_ON_PURPOSE = ['fail', 'flunk', 'die'];
export const CLEAN_UP_NAME = /teardown|clean_?up/i;
