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

/** The library bats-assert. */
export const STOCK_ASSERT = {
  /** It passes if its two arguments differ. */
  inequality: 'assert_not_equal',
  takesInput: ['assert_output', 'refute_output'],
  callWithDash: /_output (?:-\S+ )*(?:-|--stdin)\s/,
  bareCall: /_output *<<|\| *\w+_output *$/gm,
  /** In the command that loads it: an expansion that stands for a base, and the path from there. */
  directory: /(\$[\w{}]+"?\/)?([\w./-]*bats-assert)\b/,
  source: '/src/assert.bash',
  /** How an early version chooses between its argument and its input. */
  earlySource: /\$# == 0 \)\) && \w+="\$\(cat -\)"/,
};
