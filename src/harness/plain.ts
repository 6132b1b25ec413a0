// No framework: a script passes if it ends with status 0.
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
import { MATCHES_NOTHING, NO_HOOKS, NO_LIBRARY_WORDS, type Harness } from './harness';

export const PLAIN: Harness = {
  name: 'plain scripts',
  testForm: 'inline',
  hasErrexit: true,
  isolatesTests: false,
  hasRun: false,
  hooks: NO_HOOKS,
  libraries: NO_LIBRARY_WORDS,
  done: null,
  skip: null,
  expectsFailure: null,
  atExit: null,
  loaders: new Set(SOURCING),
  statusChecks: new Map(),
  ownOption: MATCHES_NOTHING,
  wrappers: new Set(WRAPPERS),
  checkName: /^(?:assert|refute)(?:_\w+)?$/,
  greps: GREPS,
  comparisons: new Set(COMPARISONS),
  equalities: [],
  fileChecks: new Set([...COMPARISONS, ...GREPS]),
  generators: new Set(GENERATORS),
  variables: MATCHES_NOTHING,
  questions: QUESTIONS,
  printers: PRINTERS,
  housekeeping: new Set(HOUSEKEEPING),
  deferring: new Map(),
  takesText: TAKES_TEXT,
};

/** How the tests in a plain script are recognised. */
export const PLAIN_WORDS = {
  /** It gives a title to the `( )` that follows it. */
  heading: /^(?:(?:begin|start)_?test(?:_?case)?|test_?(?:begin|start|case))$/,
  testFunction: /^test(?:_?case)?[_A-Z\d-]/,
};
