const MAX_NESTING = 200;

/** The input is past a documented limit and is refused rather than checked. */
export class LimitError extends Error {
  override name = 'LimitError';
}

export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) {
    throw new LimitError(`nested deeper than the limit of ${MAX_NESTING} levels`);
  }
}
