const { copyFileSync, mkdirSync, statSync } = require('node:fs');
const { join, relative } = require('node:path');
const { printRatio, race } = require('./measure');
const { CHAINLINT } = require('./support');

const node = (...args) => [[process.execPath, ...args]];
const chainlint = (...args) => node(CHAINLINT, ...args);
const quote = (word) => `'${word.replaceAll("'", "'\\''")}'`;

function wholeSuite({ checkout, directory, scripts }) {
  const names = scripts.map((path) => relative(directory, path));
  const perl = (linter) => ['perl', join(checkout, 't', linter), ...names];
  const times = race(
    `The suite: ${scripts.length} scripts`,
    {
      chainlint: chainlint(...names),
      'chainlint --jobs 2': chainlint('-j2', ...names),
      'chainlint --compat': chainlint('--compat', ...names),
      'chainlint --enable grep,portable': chainlint('--enable=grep,portable', ...names),
      ...(checkout && {
        'chainlint.pl': [perl('chainlint.pl')],
        "Git's three linters": ['chainlint.pl', 'greplint.pl', 'check-non-portable-shell.pl'].map(
          perl,
        ),
      }),
      floor: node(join(__dirname, 'floor.js'), ...names),
      'node -e 0': node('-e', '0'),
    },
    { rounds: 9, cwd: directory },
  );
  printRatio('chainlint against the floor', times.chainlint / times.floor);
  if (!checkout) return;
  printRatio('faster than chainlint.pl', times['chainlint.pl'] / times.chainlint);
  printRatio(
    'faster than the three linters',
    times["Git's three linters"] / times['chainlint --enable grep,portable'],
  );
}

function oneScript({ scripts }) {
  const script = scripts.toSorted((left, right) => statSync(left).size - statSync(right).size)[
    scripts.length >> 1
  ];
  const times = race(
    `The script of median size: ${statSync(script).size} bytes`,
    {
      chainlint: chainlint(script),
      'chainlint --compat': chainlint('--compat', script),
      'node -e 0': node('-e', '0'),
    },
    { rounds: 61 },
  );
  printRatio('against bare node', times.chainlint / times['node -e 0']);
  printRatio('with --compat', times['chainlint --compat'] / times['node -e 0']);
}

/** The most that two threads could gain: two processes share nothing, and wait for nothing. */
function inHalves(directories) {
  const half = directories.length / 2;
  const halves = [directories.slice(0, half), directories.slice(half)].map((args) =>
    [process.execPath, CHAINLINT, '-j1', ...args].map(quote).join(' '),
  );
  return [['sh', '-c', `${halves.join(' & ')} & wait`]];
}

/** Shows from what size a second thread pays. */
function copies({ scripts, scratch }) {
  const directories = Array.from({ length: 10 }, (_, copy) => join(scratch, `copy-${copy}`));
  for (const directory of directories) {
    mkdirSync(directory);
    scripts.forEach((path, index) => copyFileSync(path, join(directory, `t${index}.sh`)));
  }
  for (const amount of [1, 3, 6, 10]) {
    const args = directories.slice(0, amount);
    const times = race(
      `Copies of the suite: ${amount}`,
      {
        automatic: chainlint(...args),
        '--jobs 1': chainlint('-j1', ...args),
        '--jobs 2': chainlint('-j2', ...args),
        ...(amount % 2 === 0 && { 'two processes, half each': inHalves(args) }),
      },
      { rounds: 9 },
    );
    printRatio('two threads faster than one', times['--jobs 1'] / times['--jobs 2']);
    printRatio(
      'automatic against the best',
      times.automatic / Math.min(times['--jobs 1'], times['--jobs 2']),
    );
  }
}

module.exports = { copies, oneScript, wholeSuite };
