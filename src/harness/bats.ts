// Bats, with its libraries bats-assert, bats-support and bats-file.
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
import type { Harness } from './harness';

const FILE_ASSERTIONS = ['assert_files_equal', 'assert_file_contains', 'assert_file_not_contains', 'assert_file_empty', 'assert_file_not_empty']; // prettier-ignore

export const BATS: Harness = {
  name: 'bats',
  loaders: new Set([...SOURCING, 'load', 'bats_load_safe', 'bats_load_library']),
  statusChecks: new Map([['run', 0]]),
  ownOption: /^(?:!|-\d+|--[\w-]*)$/,
  wrappers: new Set([...WRAPPERS, 'run', 'bats_pipe', 'assert', 'refute']),
  checkName: /^(?:assert|refute)(?:_\w+)?$/,
  greps: GREPS,
  comparisons: new Set([...COMPARISONS, 'assert_files_equal']),
  equalities: ['assert_equal'],
  fileChecks: new Set([...COMPARISONS, ...GREPS, ...FILE_ASSERTIONS]),
  generators: new Set(GENERATORS),
  variables: /^(?:BATS\w+|status|output|lines|stderr|stderr_lines)$/,
  questions: QUESTIONS,
  printers: PRINTERS,
  housekeeping: new Set([...HOUSEKEEPING, 'skip', 'bats_require_minimum_version']),
  deferring: new Map(),
  takesText: TAKES_TEXT,
};

/** The words that have no counterpart in other frameworks. */
export const BATS_WORDS = {
  fileName: /\.bats$/,
  interpreter: /^\ufeff?#!.*\bbats(?![\w./-])/,
  tellTaleLine: /^[ \t]*@test /m,
  keyword: '@test',
  /** From the keyword to the brace. As in Bats, that is the last one on the line with a blank before it. */
  header: /@test[ \t]+(.*[^ \t\n])[ \t]+\{/y,
  /** From the brace of a function that a comment makes a test. */
  commentHeader: /\{[ \t]+#[ \t]*@test[ \t]*$/my,
  setUpFile: 'setup_file',
  setUp: 'setup',
  tearDown: 'teardown',
  /** Bats reads it by itself, from beside the tests. */
  suiteFile: 'setup_suite.bash',
  /** They run under `set -e`, as tests do. */
  setUpFunctions: ['setup', 'setup_file', 'setup_suite'],
  cleanUpLike: /teardown|clean_?up/i,
  /** Their argument may leave out this ending, in the order tried. */
  loaderEndings: new Map([
    ['load', ['.bash', '']],
    ['bats_load_safe', ['.bash', '']],
    ['bats_load_library', ['/load.bash', '.bash', '']],
  ]),
  /** What these define is known without finding them. */
  knownLibrary: /\bbats-(?:assert|support|file)\b/,
  knownFunction: /^(?:(?:assert|refute)(?:_\w+)?|fail|temp_make|temp_del|batslib_\w+)$/,
  run: 'run',
  /** With such an option, `run` checks the status by itself. */
  checkingOption: /^(?:!|-\d+)$/,
  resultVariables: ['status', 'output', 'lines', 'stderr', 'stderr_lines'],
  /** The known functions that judge the result of `run`, with the variable that each reads. */
  resultAssertions: new Map([
    ['assert_success', 'status'],
    ['assert_failure', 'status'],
    ['assert_output', 'output'],
    ['refute_output', 'output'],
    ['assert_line', 'lines'],
    ['refute_line', 'lines'],
    ['assert_stderr', 'stderr'],
    ['refute_stderr', 'stderr'],
    ['assert_stderr_line', 'stderr_lines'],
    ['refute_stderr_line', 'stderr_lines'],
  ]),
  /** A project's own names for a check, and for failing on purpose. */
  checkLike: /^_*(?:assert|refute|expect|check|verify|should|ensure)|^is$/,
  failures: ['fail', 'flunk', 'die'],
  skip: 'skip',
};
