// Git's suite, or a generated one of its size: whole, in part, and many times over.
const { appendFileSync, cpSync, rmSync, statSync } = require('node:fs');
const { join, relative } = require('node:path');
const { race } = require('./measure');
const { bySize, chainlint, shareOf } = require('./support');
const { fraction, megabytes, ms, printTable, times, whole } = require('./table');

const COPIES = 10;

function wholeSuite(context) {
  const { checkout, directory, scripts, scratch, release, executable, compare, rounds } = context;
  // A copy, as scripts are edited.
  const cwd = join(scratch, 'edited', 't');
  cpSync(directory, cwd, { recursive: true, verbatimSymlinks: true });
  const names = scripts.map((path) => relative(directory, path));
  const [cold, compat] = [[], ['--compat']].map((more) => ['--no-cache', ...more, ...names]);
  const eighth = ['--no-cache', ...shareOf(names, 8)];
  const cache = join(scratch, 'cache');
  const cached = chainlint(`--cache-dir=${cache}`, ...names);
  const results = race(
    {
      cold: chainlint(...cold),
      oldCold: release?.(...cold),
      filling: cached,
      again: cached,
      edited: cached,
      allRules: chainlint('--enable=all', ...cold),
      compat: chainlint(...compat),
      oldCompat: release?.(...compat),
      executable: executable?.(...cold),
      perl: checkout && ['perl', 'chainlint.pl', ...names],
      eighth: chainlint(...eighth),
      oldEighth: release?.(...eighth),
    },
    {
      rounds,
      cwd,
      before: {
        filling: () => rmSync(cache, { recursive: true, force: true }),
        edited: editorOf(names.map((name) => join(cwd, name))),
      },
    },
  );
  const copies = manyCopies(context);
  const row = (label, result, rival) =>
    result && [label, ms(result.time), megabytes(result.memory), times(rival?.time / result.time)];
  const { perl } = results;
  printTable(`The suite: ${whole(scripts.length)} scripts; medians of ${rounds}`, [
    ['run', 'time', 'memory', 'as fast as chainlint.pl'],
    row('default rules', results.cold, perl),
    row('the same, filling the cache', results.filling, perl),
    row('again, from the cache', results.again, perl),
    row('again, after ten scripts are edited', results.edited, perl),
    row('default rules, in the executable', results.executable, perl),
    row('`--enable all`', results.allRules, perl),
    row("`--compat`, which does chainlint.pl's job", results.compat, perl),
    row('chainlint.pl, on all cores', perl),
    row('default rules, on every eighth script', results.eighth),
    row('default rules, on ten copies; one run', copies.ours),
  ]);
  compare('the suite, default rules', results.cold, results.oldCold);
  compare('an eighth of the suite', results.eighth, results.oldEighth);
  compare('`--compat`', results.compat, results.oldCompat);
  compare('ten copies', copies.ours, copies.old);
  console.log(
    `\nOf the time with --no-cache, filling the cache takes ${fraction(results.filling.time / results.cold.time)}.`,
  );
  if (executable) {
    console.log(`The executable takes ${fraction(results.executable.time / results.cold.time)}.`);
  }
}

/** Each call adds a line to ten more test scripts, from all over the suite. */
function editorOf(paths) {
  const tests = paths.filter((path) => /\/t\d[^/]*$/.test(path));
  const stride = Math.floor(tests.length / 10);
  let round = 0;
  return () => {
    for (let edit = 0; edit < 10; edit++) {
      appendFileSync(tests[(edit * stride + round) % tests.length], '# edited\n');
    }
    round++;
  };
}

/** A copy has all the shell files, and so its own libraries. */
function manyCopies({ directory, scratch, release }) {
  const copies = Array.from({ length: COPIES }, (_, copy) => join(scratch, `copy-${copy}`, 't'));
  const filter = (path) => path.endsWith('.sh') || statSync(path).isDirectory();
  for (const copy of copies) cpSync(directory, copy, { recursive: true, filter });
  const args = ['--no-cache', ...copies];
  return race({ ours: chainlint(...args), old: release?.(...args) }, { rounds: 1 });
}

function oneScript({ scripts, release, executable, compare }) {
  const script = bySize(scripts)[scripts.length >> 1];
  const rounds = 31;
  const results = race(
    {
      ours: chainlint(script),
      old: release?.(script),
      executable: executable?.(script),
      node: [process.execPath, '-e', '0'],
    },
    { rounds, isBare: true },
  );
  const row = (label, result) =>
    result && [label, ms(result.time), fraction(result.time / results.node.time)];
  printTable(
    `The script of median size: ${whole(statSync(script).size)} bytes; medians of ${rounds}`,
    [
      ['program', 'time', 'against `node -e 0`'],
      row('the package', results.ours),
      row('the executable', results.executable),
      row('`node -e 0`', results.node),
    ],
  );
  compare('one script', results.ours, results.old);
}

module.exports = { oneScript, wholeSuite };
