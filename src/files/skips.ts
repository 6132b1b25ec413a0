// Why a shell file is not checked.
export interface Skip {
  readonly reason: string;
  /** Whether a run should say that it has passed the file over. */
  readonly mayBeTest?: boolean;
}

export const EXCLUDED: Skip = { reason: 'excluded' };
export const IGNORED_BY_GIT: Skip = { reason: 'ignored by Git' };
export const OUTSIDE_TESTS: Skip = { reason: 'outside the places of tests' };
export const FIXTURE: Skip = { reason: 'data for the tests' };
export const STOCK_COPY: Skip = { reason: 'in a copy of Bats or of its libraries' };
export const LINK_OUT_OF_PROJECT: Skip = { reason: 'a link out of the project', mayBeTest: true };
export const NO_RUNNER: Skip = { reason: 'no #! line and no runner', mayBeTest: true };
export const UNPARSED: Skip = {
  reason: 'does not parse, and may be for another shell',
  mayBeTest: true,
};
