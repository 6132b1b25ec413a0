// No framework: a script passes if it ends with status 0. Each framework adds its words to these.
import { ALWAYS_TRUE, COMPARISONS, DECLARATIONS, GREPS, SOURCING } from './commands';
import type { Harness } from './harness';

const MATCHES_NOTHING = /(?!)/;

export const PLAIN: Harness = {
  name: 'plain scripts',
  testForm: 'inline',
  hasErrexit: true,
  isolatesTests: false,
  run: null,
  mainTestFunction: null,
  done: null,
  skip: null,
  expectsFailure: null,
  atExit: null,
  hooks: { beforeFile: '', beforeEach: '', afterEach: '', setUp: [] },
  libraries: {
    endings: new Map(),
    searchPaths: new Map(),
    implicit: '',
    stock: MATCHES_NOTHING,
    stockText: MATCHES_NOTHING,
    stockExtensions: '',
    stockFunction: MATCHES_NOTHING,
  },
  loaders: new Set(SOURCING),
  statusChecks: new Map(),
  ownOption: MATCHES_NOTHING,
  wrappers: new Set(['env', 'command', 'exec', 'time']),
  checkName: /^(?:assert|refute)(?:_\w+)?$/,
  greps: GREPS,
  comparisons: new Set(COMPARISONS),
  equalities: [],
  fileChecks: new Set([...COMPARISONS, ...GREPS]),
  generators: new Set([...ALWAYS_TRUE, 'echo', 'printf', 'cat', 'seq']),
  variables: MATCHES_NOTHING,
  questions: ['type', 'which', 'hash'],
  printers: ['cat', 'echo', 'printf', 'head', 'tail', 'ls'],
  housekeeping: new Set([...DECLARATIONS, 'unset', 'set', 'shopt', 'trap', 'umask']),
  deferring: new Map(),
  takesText: ['echo', 'printf', 'expr'],
};

/** How the tests in a plain script are recognised. */
export const PLAIN_WORDS = {
  /** It gives a title to the `( )` that follows it. */
  heading: /^(?:(?:begin|start)_?test(?:_?case)?|test_?(?:begin|start|case))$/,
  testFunction: /^test(?:_?case)?[_A-Z\d-]/,
};
