// Git's test harness, and sharness and the others that descend from it.
import { COMPARISONS, GREPS } from './commands';
import type { Harness } from './harness';
import { PLAIN } from './plain';

const NEGATIONS = ['test_must_fail', 'test_might_fail'];
const STATUS_CHECKS = new Map(NEGATIONS.map((name) => [name, 0])).set('test_expect_code', 1);
const OTHER_WRAPPERS = ['test_env', 'nongit', 'verbose', 'test_terminal'];
const GREP = [...GREPS, 'test_grep', 'test_i18ngrep'];
const COMPARE = ['test_cmp', 'test_cmp_bin', 'test_i18ncmp', 'test_expect_equal_file'];
const SIZE_CHECKS = ['test_line_count', 'test_must_be_empty', 'test_file_not_empty'];
const FILE_MAKERS = ['q_to_nul', 'q_to_tab', 'q_to_cr', 'write_script'];
const CLEAN_UPS = ['test_when_finished', 'test_atexit'];
const EXTENSION_DIRECTORY = 'sharness.d';
const DONE = 'test_done';
const [EXPECTS_SUCCESS, EXPECTS_FAILURE] = ['test_expect_success', 'test_expect_failure'];

export const SHARNESS: Harness = {
  ...PLAIN,
  name: 'sharness',
  testForm: 'quoted',
  hasErrexit: false,
  libraries: {
    ...PLAIN.libraries,
    stock: /\bsharness\.sh\b/,
    stockExtensions: `${EXTENSION_DIRECTORY}/*.sh`,
  },
  mainTestFunction: EXPECTS_SUCCESS,
  done: DONE,
  expectsFailure: EXPECTS_FAILURE,
  atExit: 'test_atexit',
  statusChecks: STATUS_CHECKS,
  ownOption: /^ok=/,
  wrappers: new Set([...STATUS_CHECKS.keys(), ...PLAIN.wrappers, ...OTHER_WRAPPERS]),
  checkName: /^test_(?:cmp\w*|must_\w+|grep|i18n(?:grep|cmp)|line_count|path_\w+|expect_code)$/,
  greps: GREP,
  comparisons: new Set([...COMPARISONS, ...COMPARE]),
  equalities: ['test_expect_equal'],
  fileChecks: new Set([...COMPARISONS, ...COMPARE, ...GREP, ...SIZE_CHECKS]),
  generators: new Set([...PLAIN.generators, 'test_seq', 'test_write_lines', ...FILE_MAKERS]),
  variables:
    /^(?:SHARNESS_\w+|TEST_DIRECTORY|TRASH_DIRECTORY|SHELL_PATH|ZERO_OID|LF|SQ|debug|verbose|test_count|test_prereq|this_test)$/,
  questions: [...PLAIN.questions, 'test_have_prereq'],
  printers: [...PLAIN.printers, 'say', 'test_debug'],
  housekeeping: new Set([
    ...PLAIN.housekeeping, ...CLEAN_UPS, 'sane_unset', 'say', 'say_color', 'test_debug', 'test_tick', 'test_set_prereq',
  ]), // prettier-ignore
  deferring: new Map(CLEAN_UPS.map((name) => [name, 1])).set('test_lazy_prereq', 2),
  takesText: [...PLAIN.takesText, ...CLEAN_UPS, 'test_debug', 'test_write_lines'],
};

/** The words that have no counterpart in other frameworks. */
export const SHARNESS_WORDS = {
  testFunctions: [EXPECTS_SUCCESS, EXPECTS_FAILURE, 'test_expect_unstable', 'test_tolerate_failure', 'test_perf', 'test_size'], // prettier-ignore
  /** The only ones that chainlint.pl knows. */
  gitTestFunctions: [EXPECTS_SUCCESS, EXPECTS_FAILURE],
  /** Every harness defines this one. */
  mainTestFunction: EXPECTS_SUCCESS,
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
  negations: NEGATIONS,
  compare: 'test_cmp',
  grep: 'test_grep',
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
