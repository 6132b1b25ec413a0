/** The library bats-assert. */
export const STOCK_ASSERT = {
  /** It passes if its two arguments differ. */
  inequality: 'assert_not_equal',
  success: 'assert_success',
  /** They pass although they have dropped an argument. */
  ignoresArguments: ['assert_success', 'refute_output', 'refute_line', 'refute_stderr', 'refute_stderr_line'], // prettier-ignore
  matchOption: /^(?:-p|--partial|-e|--regexp)$/,
  takesInput: ['assert_output', 'refute_output'],
  callWithDash: /_output (?:-\S+ )*(?:-|--stdin)\s/,
  bareCall: /_output *<<|\| *\w+_output *$/gm,
  /** In the command that loads it: an expansion that stands for a base, and the path from there. */
  directory: /(\$[\w{}]+"?\/)?([\w./-]*bats-assert)\b/,
  source: '/src/assert.bash',
  /** How an early version chooses between its argument and its input. */
  earlySource: /\$# == 0 \)\) && \w+="\$\(cat -\)"/,
};
