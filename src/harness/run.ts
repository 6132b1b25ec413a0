/** The command that keeps another's status and output in variables, for a harness that has it. */
export const RUN = {
  name: 'run',
  /** With such an option, `run` checks the status by itself. */
  checkingOption: /^(?:!|-\d+)$/,
  /** Without this option, `run` leaves these variables unset. */
  stderrOption: '--separate-stderr',
  stderrVariables: ['stderr', 'stderr_lines'],
  /** Where this is set, `run` also prints the output. */
  verboseSetting: 'BATS_VERBOSE_RUN',
  /** Where this is set, `run` keeps `set -e` on for its command. */
  errexitSetting: 'BATS_RUN_ERREXIT',
  statusVariable: 'status',
  resultVariables: ['status', 'output', 'lines', 'stderr', 'stderr_lines'],
  /** A check that asks for something to be absent, by its name or by an empty expectation. */
  negativeAssertion: /^(?:refute|assert_not_)|_output (?:""|'')$/,
  /** The known functions that judge the result of `run`, with the variable that each reads. */
  assertions: new Map([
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
};
