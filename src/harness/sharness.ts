// Git's test harness, and sharness and the others that descend from it.
import {
  COMPARISONS,
  GENERATORS,
  GREPS,
  HOUSEKEEPING,
  PRINTERS,
  QUESTIONS,
  SOURCING,
  TAKES_TEXT,
  WRAPPERS,
} from './commands';
import { NO_HOOKS, NO_LIBRARY_WORDS, type Harness } from './harness';

const STATUS_CHECKS = new Map([
  ['test_must_fail', 0],
  ['test_might_fail', 0],
  ['test_expect_code', 1],
]);
const ENVIRONMENT_WRAPPERS = ['test_env', 'nongit', 'verbose'];
const GREP = [...GREPS, 'test_grep', 'test_i18ngrep'];
const COMPARE = [
  ...COMPARISONS,
  'test_cmp',
  'test_cmp_bin',
  'test_i18ncmp',
  'test_expect_equal_file',
];
const EXTENSION_DIRECTORY = 'sharness.d';
const DONE = 'test_done';
const EXPECTS_FAILURE = 'test_expect_failure';
const GIT_TEST_FUNCTIONS = ['test_expect_success', EXPECTS_FAILURE];

export const SHARNESS: Harness = {
  name: 'sharness',
  testForm: 'quoted',
  hasErrexit: false,
  isolatesTests: false,
  hasRun: false,
  hooks: NO_HOOKS,
  libraries: {
    ...NO_LIBRARY_WORDS,
    stock: /\bsharness\.sh\b/,
    stockExtensions: `${EXTENSION_DIRECTORY}/*.sh`,
  },
  done: DONE,
  skip: null,
  expectsFailure: EXPECTS_FAILURE,
  atExit: 'test_atexit',
  loaders: new Set(SOURCING),
  statusChecks: STATUS_CHECKS,
  ownOption: /^ok=/,
  wrappers: new Set([
    ...STATUS_CHECKS.keys(),
    ...WRAPPERS,
    ...ENVIRONMENT_WRAPPERS,
    'test_terminal',
  ]),
  checkName: /^test_(?:cmp\w*|must_\w+|grep|i18n(?:grep|cmp)|line_count|path_\w+|expect_code)$/,
  greps: GREP,
  comparisons: new Set(COMPARE),
  equalities: ['test_expect_equal'],
  fileChecks: new Set([
    ...COMPARE,
    ...GREP,
    'test_line_count',
    'test_must_be_empty',
    'test_file_not_empty',
  ]),
  generators: new Set([
    ...GENERATORS,
    'test_seq',
    'test_write_lines',
    'q_to_nul',
    'q_to_tab',
    'q_to_cr',
    'write_script',
  ]),
  variables:
    /^(?:SHARNESS_\w+|TEST_DIRECTORY|TRASH_DIRECTORY|SHELL_PATH|ZERO_OID|LF|SQ|debug|verbose|test_count|test_prereq|this_test)$/,
  questions: [...QUESTIONS, 'test_have_prereq'],
  printers: [...PRINTERS, 'say', 'test_debug'],
  housekeeping: new Set([
    ...HOUSEKEEPING, 'sane_unset', 'say', 'say_color', 'test_debug', 'test_tick', 'test_set_prereq',
    'test_when_finished', 'test_atexit',
  ]), // prettier-ignore
  deferring: new Map([
    ['test_when_finished', 1],
    ['test_atexit', 1],
    ['test_lazy_prereq', 2],
  ]),
  takesText: [...TAKES_TEXT, 'test_when_finished', 'test_atexit', 'test_debug', 'test_write_lines'],
};

/** The words that have no counterpart in other frameworks. */
export const SHARNESS_WORDS = {
  testFunctions: [...GIT_TEST_FUNCTIONS, 'test_expect_unstable', 'test_tolerate_failure', 'test_perf', 'test_size'], // prettier-ignore
  /** The only ones that chainlint.pl knows. */
  gitTestFunctions: GIT_TEST_FUNCTIONS,
  /** Every harness defines this one. */
  mainTestFunction: 'test_expect_success',
  /** A variable may finish the name, as in `test_expect_$outcome`. */
  testFunctionStem: 'test_expect_',
  testOptions: { prerequisite: '--prereq', setup: '--setup' },
  /** In notmuch, it gives the next test its title. */
  heading: 'test_begin_subtest',
  done: DONE,
  /** Set before `done`, it tells everyone that the script is skipped. */
  skipAll: 'skip_all=',
  exitFunctions: ['error', 'BUG', 'BAIL_OUT'],
  /** They take a command, but are easily taken for test functions. */
  negations: ['test_must_fail', 'test_might_fail'],
  expectsFailure: EXPECTS_FAILURE,
  compare: 'test_cmp',
  grep: 'test_grep',
  environmentWrappers: ENVIRONMENT_WRAPPERS,
  asksPrerequisite: 'test_have_prereq',
  setsPrerequisite: /^test_(?:set|lazy|declare)\w*_prereq$/,
  /** What scripts call before their first test. */
  preamble: ['test_done', 'test_set_prereq', 'test_lazy_prereq', 'test_have_prereq'],
  /** Writes its input to a script. */
  writeScript: 'write_script',
  helperName: /^test_\w+$/,
  /** Helpers whose failure is no verdict. */
  lenientHelpers: ['test_have_prereq', 'test_might_fail'],
  harnessFile: /(?:^|[\s/])(?:sharness|(?:test|perf|interop)-lib)\.sh\b/,
  extensionDirectory: EXTENSION_DIRECTORY,
  /** Lines that only a test script has. */
  tellTaleLine: /^[ \t]*(?:test_description=|test_done[ \t]*\r?$|test_expect_\S+ +[^ (])/m,
};
