/** Seeded and quick by default; CHAINLINT_RUNS and CHAINLINT_SEED ask for a long or another run. */
function runParameters(quickRuns) {
  return {
    numRuns: Number(process.env.CHAINLINT_RUNS ?? quickRuns),
    seed: Number(process.env.CHAINLINT_SEED ?? 1),
  };
}

function tellIfLong(figures) {
  if (process.env.CHAINLINT_RUNS) process.stderr.write(`${JSON.stringify(figures)}\n`);
}

const NO_TIMEOUT = 2 ** 31 - 1;

module.exports = { NO_TIMEOUT, runParameters, tellIfLong };
