// Estimates a run on more cores than this machine may have, from the time of one share alone.
const { spawnSync } = require('node:child_process');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { race } = require('./measure');
const { chainlint, median, shareOf } = require('./support');
const { ms, printTable } = require('./table');

const THREADS = [1, 2, 4, 8];
const CORES = [4, 8, 16];
const ROUNDS = 3;

function threads({ checkout, directory, scripts, scratch }) {
  const programs = {
    chainlint: (jobs, paths) => chainlint('--no-cache', `--jobs=${jobs}`, ...paths),
    ...(checkout && {
      'chainlint.pl': (jobs, paths) => [
        'perl',
        join(directory, 'chainlint.pl'),
        `--jobs=${jobs}`,
        ...paths,
      ],
    }),
  };
  const shares = race(
    Object.fromEntries(
      Object.entries(programs).flatMap(([name, command]) =>
        THREADS.map((amount) => [`${name}, ${amount}`, command(1, shareOf(scripts, amount))]),
      ),
    ),
    { rounds: ROUNDS },
  );
  const results = timeOfResults(scripts);
  const rows = Object.entries(programs).flatMap(([name, command]) => {
    const start = startOfWorker(command, scratch);
    return THREADS.map((amount) => {
      const { time, cpu } = shares[`${name}, ${amount}`];
      // chainlint.pl's workers print for themselves.
      const extra = amount === 1 ? 0 : start + (name === 'chainlint' ? results : 0);
      const estimates = CORES.map((cores) => Math.max(time, (amount * cpu) / cores) + extra);
      return [`${name}, ${amount}`, ...[time, cpu, extra, ...estimates].map(ms)];
    });
  });
  printTable(`Threads; the last ${CORES.length} columns are estimates; medians of ${ROUNDS}`, [
    [
      'threads',
      'one share',
      'its CPU time',
      'start and results',
      ...CORES.map((each) => `on ${each} cores`),
    ],
    ...rows,
  ]);
}

/** What a second thread adds to a run with next to no work. */
function startOfWorker(command, scratch) {
  const paths = ['a.sh', 'b.sh'].map((name) => join(scratch, name));
  for (const path of paths) writeFileSync(path, "test_expect_success 'title' 'frob'\n");
  const { one, two } = race(
    { one: command(1, paths), two: command(2, paths) },
    { rounds: 9, isBare: true },
  );
  return Math.max(0, two.time - one.time);
}

/** What it takes to copy between threads each script's findings, and its text if it has any. */
function timeOfResults(scripts) {
  const [program, ...args] = chainlint('--no-cache', '--format=json', ...scripts);
  const { findings } = JSON.parse(spawnSync(program, args, { maxBuffer: Infinity }).stdout);
  const reports = scripts.map((path) => {
    const own = findings.filter((finding) => finding.path === path);
    return { path, findings: own, text: own.length > 0 ? readFileSync(path, 'utf8') : '' };
  });
  return median(
    Array.from({ length: ROUNDS }, () => {
      const start = performance.now();
      structuredClone(reports);
      return performance.now() - start;
    }),
  );
}

module.exports = { threads };
