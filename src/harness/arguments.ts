// What common commands take, as arguments and as input.

/** Those of GNU's and BSD's `grep`. Any start of one will do. */
export const GREP_LONG_OPTIONS = [
  'after-context', 'basic-regexp', 'before-context', 'binary-files', 'byte-offset', 'color', 'colour',
  'context', 'count', 'decompress', 'dereference-recursive', 'devices', 'directories', 'exclude-dir',
  'exclude-from', 'extended-regexp', 'files-with-matches', 'files-without-match', 'fixed-regexp',
  'fixed-strings', 'group-separator', 'help', 'ignore-case', 'include-dir', 'initial-tab', 'invert-match',
  'label', 'line-buffered', 'line-number', 'line-regexp', 'max-count', 'mmap', 'no-filename',
  'no-group-separator', 'no-ignore-case', 'no-messages', 'null-data', 'only-matching', 'perl-regexp',
  'quiet', 'recursive', 'regexp', 'silent', 'text', 'unix-byte-offsets', 'version', 'with-filename',
  'word-regexp',
]; // prettier-ignore

export const NEVER_READS_INPUT: ReadonlySet<string> = new Set([
  'test', '[', 'echo', 'printf', 'true', ':', 'false', 'local', 'declare', 'typeset', 'readonly', 'export',
  'unset', 'set', 'shopt', 'shift', 'let', 'return', 'exit', 'break', 'continue', 'cd', 'mkdir', 'touch',
]); // prettier-ignore

export const ECHOES = ['echo', 'printf'];

/** An argument by which a command is told to read its input. */
export const NAMES_INPUT =
  /^(?:-|-f-|--stdin|--file=-)$|\/dev\/(?:stdin|fd\/0)|\/proc\/self\/fd\/0/;

/** Of bats-assert: it passes if its two arguments differ. */
export const INEQUALITY = 'assert_not_equal';
