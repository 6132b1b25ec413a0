// Bats, with its libraries bats-assert, bats-support and bats-file.
import { COMPARISONS, SOURCING } from './commands';
import type { Harness } from './harness';
import { PLAIN } from './plain';
import { RUN } from './run';

const FILE_ASSERTIONS = ['assert_files_equal', 'assert_file_contains', 'assert_file_not_contains', 'assert_file_empty', 'assert_file_not_empty']; // prettier-ignore

export const BATS: Harness = {
  ...PLAIN,
  name: 'Bats',
  testForm: 'function',
  isolatesTests: true,
  run: RUN,
  hooks: {
    beforeFile: 'setup_file',
    beforeEach: 'setup',
    afterEach: 'teardown',
    setUp: ['setup', 'setup_file', 'setup_suite'],
  },
  libraries: {
    endings: new Map([
      ['load', ['.bash', '']],
      ['bats_load_safe', ['.bash', '']],
      ['bats_load_library', ['', '/load.bash', '.bash']],
    ]),
    searchPaths: new Map([
      ['bats_load_library', { variable: 'BATS_LIB_PATH', byDefault: '/usr/lib/bats' }],
    ]),
    implicit: 'setup_suite.bash',
    stock: /\bbats-(?:assert|support|file)\b/,
    stockText:
      /\/src\/(?:assert|output|file)\.bash\b|^(?:assert_success|batslib_err|assert_file_exists?)\(\)/m,
    stockExtensions: '',
    stockFunction: /^(?:(?:assert|refute)(?:_\w+)?|fail|temp_make|temp_del|batslib_\w+)$/,
  },
  skip: 'skip',
  loaders: new Set([...SOURCING, 'load', 'bats_load_safe', 'bats_load_library']),
  statusChecks: new Map([['run', 0]]),
  ownOption: /^(?:!|-\d+|--[\w-]*)$/,
  wrappers: new Set([...PLAIN.wrappers, 'run', 'bats_pipe', 'assert', 'refute']),
  comparisons: new Set([...COMPARISONS, 'assert_files_equal']),
  equalities: ['assert_equal'],
  fileChecks: new Set([...PLAIN.fileChecks, ...FILE_ASSERTIONS]),
  variables: /^(?:BATS\w+|status|output|lines|stderr|stderr_lines)$/,
  housekeeping: new Set([...PLAIN.housekeeping, 'skip', 'bats_require_minimum_version']),
};

/** How a Bats file and its tests are recognised. */
export const BATS_WORDS = {
  fileName: /\.bats$/,
  interpreter: /^\ufeff?#!.*\bbats(?![\w./-])/,
  tellTaleLine: /^[ \t]*@test /m,
  /** Each shows a directory to be a copy of Bats. */
  ownFiles: ['libexec/bats-core/bats', 'libexec/bats-exec-test'],
  /** A file of each stock library, with a function that it defines. */
  stockFiles: [
    ['src/assert.bash', 'assert'],
    ['src/assert_output.bash', 'assert_output'],
    ['src/output.bash', 'batslib_err'],
    ['src/file.bash', 'assert_file_exist'],
    ['src/file.bash', 'assert_file_exists'],
  ],
  keyword: '@test',
  /** From the keyword to the brace. As in Bats, that is the last one on the line with a blank before it. */
  header: /@test[ \t]+(.*[^ \t\n])[ \t]+\{/y,
  /** From the brace of a function that a comment makes a test. */
  commentHeader: /\{[ \t]+#[ \t]*@test[ \t]*$/my,
};
