// What people's own names and messages give away, under any framework.

/** `have_tls`, `isRoot`, `tls_enabled`: a command that is run for its answer. */
export const PREDICATE_NAME =
  /^_*(?:is|has|have|can|skip|supports|needs)[-_A-Z]|[-_](?:enabled|available|supported|exists|installed|at_least)$/;
/** As in `systemctl is-active`. */
export const ASKING_SUBCOMMAND = /^is-[a-z]+$/;
/** Commands that describe the machine, and no result of a test. */
export const DESCRIBES_MACHINE =
  /(?:\$\(|`)\s*(?:uname|id|whoami|arch|nproc|getconf|command -v|which|type)\b/;
export const SYSTEM_PATH = /[\s"']\/(?:etc|proc|sys|usr|dev|lib|s?bin|run)\/(?!null)/;
/** What projects call their own checks, their ways to fail, and their clean-ups. */
export const CHECK_NAME = /^_*(?:assert|refute|expect|check|verify|should|ensure)|^is$/;
export const FAILS_ON_PURPOSE = ['fail', 'flunk', 'die'];
export const FAILING_NAME = /^(?:fail|flunk|die|assert_fail)$|not_?reached|unreachable/;
/** Of a function that exits: it does so with a failure. */
export const FAILING_EXIT_NAME = /fail|err|die|fatal|abort|bail/i;
export const CLEAN_UP_NAME = /teardown|clean_?up/i;
/** Among a command's words, one that says that it tidies up. */
export const TIDYING_WORD =
  /(?<![a-z]|--)(?:rmi?|rmdir|p?kill(?:all)?|un?mount|stop|down|destroy|del(?:ete)?|remove|drop|purge|prune|reset|uninstall|shutdown|clean(?:_?up)?|teardown)(?![a-z])/;
/** A variable that counts failures. */
export const FAILURE_COUNT_NAME =
  /fail|(?<![a-z])err(?:or|s|_|$)|miss(?:es|ed)|mismatch|(?<![a-z])bad|wrong|broken/i;
/** A verdict that a runner reads in the output, as with TAP. */
export const PRINTED_VERDICT = /\bnot ok\b|\bT(?:FAIL|BROK)\b|##(?:teamcity|vso)|::error\b/;
/** `test_cleanup` tests a clean-up, and is none. */
export const TEST_NAME = /^test/i;
/** A file that is named for tests, or lies up to four levels below a directory that is. */
export const TEST_PATH = /(?:test|spec|e2e|bats|integration|\bt\b)[^/\\]*(?:[/\\][^/\\]*){0,4}$/i;

export const MESSAGES = ['echo', 'printf'];

const anyOf = (...phrases: string[]): RegExp => new RegExp(`\\b(?:${phrases.join('|')})`, 'i');

/** A message that says that something went wrong. */
export const SAYS_FAILURE = anyOf(
  'fail(?:s|ed|ure)?\\b', 'error\\b', 'fatal\\b', 'bug\\b', 'wrong', 'incorrect', 'unexpected', 'expected\\b(?!\\W*$)',
  'mismatch', "should(?:n't)?\\b", 'must\\b', "(?:does|did|do)(?: not|n't) match",
); // prettier-ignore

/** The same words in what is no verdict. */
export const SAYS_NO_VERDICT = anyOf(
  // A skip, or a failure that was hoped for.
  'skip', 'as expected', 'as it should', 'expected (?:fail|error|(?:in|on|when|here|due|because|since|if)\\b)', '(?:is|was) expected\\W*$', 'expected\\)', 'correctly', 'xfail', 'known',
  'ok\\b', 'okay', 'pass(?:ed)?\\b', 'success[:!]', 'good', 'fine\\b', 'todo', 'fixme', 'no (?:error|fail)',
  // A warning, or a failure that the script provides for.
  'warn', 'note\\b', 'notice', 'info\\b', 'debug', 'ignor', 'continu', 'proceed', 'anyway', 'non-?\\s?(?:fatal|critical)', 'optional',
  'retry', 'retrie', 'try', 'attempt', 'again', 'wait', 'fall(?:ing)?\\s?back', 'instead', 'using', 'assum', 'may\\b', 'might', 'maybe',
  'already', 'unsupported', 'not (?:supported|available|installed)', 'clean',
); // prettier-ignore
