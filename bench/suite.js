const { spawnSync } = require('node:child_process');
const { appendFileSync, cpSync, readdirSync, statSync } = require('node:fs');
const { join, relative } = require('node:path');
const { printRatio, race, timeOnce } = require('./measure');
const { bySize, chainlint, node } = require('./support');

const EDITED = 'chainlint --cache, after ten edits';
const UNCHANGED = 'chainlint --cache, unchanged';
const RELEASE = 'the other build';

/** Runs in a copy, as it edits scripts. */
function wholeSuite({ checkout, directory, scripts, release, scratch }) {
  const cwd = join(scratch, 'edited', 't');
  cpSync(directory, cwd, { recursive: true, verbatimSymlinks: true });
  const names = scripts.map((path) => relative(directory, path));
  const perl = (linter) => ['perl', linter, ...names];
  const cached = chainlint('--cache', `--cache-dir=${join(scratch, 'cache')}`, ...names);
  timeOnce(cached, cwd);
  const times = race(
    `The suite: ${scripts.length} scripts`,
    {
      chainlint: chainlint(...names),
      ...(release && { [RELEASE]: node(join(release, 'bin/chainlint.js'), ...names) }),
      [EDITED]: cached,
      [UNCHANGED]: cached,
      'chainlint --enable all': chainlint('--enable=all', ...names),
      'chainlint --disable unread,stale,unset': chainlint('--disable=unread,stale,unset', ...names),
      'chainlint --compat': chainlint('--compat', ...names),
      'chainlint --compat --enable grep,portable': chainlint(
        '--compat',
        '--enable=grep,portable',
        ...names,
      ),
      ...(checkout && {
        'chainlint.pl': [perl('chainlint.pl')],
        "Git's three linters": ['chainlint.pl', 'greplint.pl', 'check-non-portable-shell.pl'].map(
          perl,
        ),
      }),
      floor: node(join(__dirname, 'floor.js'), ...names),
      'node -e 0': node('-e', '0'),
    },
    { rounds: 9, cwd, before: { [EDITED]: editorOf(names.map((name) => join(cwd, name))) } },
  );
  printRatio('chainlint against the floor', times.chainlint / times.floor);
  if (release) printRatio('chainlint against the other build', times.chainlint / times[RELEASE]);
  if (!checkout) return;
  printRatio('faster than chainlint.pl', times['chainlint.pl'] / times.chainlint);
  printRatio('cached and unchanged', times['chainlint.pl'] / times[UNCHANGED]);
  printRatio('cached, after ten edits', times['chainlint.pl'] / times[EDITED]);
  printRatio('with all rules', times['chainlint.pl'] / times['chainlint --enable all']);
  printRatio('with --compat', times['chainlint.pl'] / times['chainlint --compat']);
  printRatio(
    'faster than the three linters',
    times["Git's three linters"] / times['chainlint --compat --enable grep,portable'],
  );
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

function oneScript({ scripts }) {
  const script = bySize(scripts)[scripts.length >> 1];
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

function batsSuite({ batsDirectory }) {
  if (!batsDirectory) return console.log('\nNo Bats suite: name its directory with --bats');
  againstShellCheck('The Bats suite', batsDirectory, '.bats');
}

function plainSuite({ plainDirectory }) {
  if (!plainDirectory) return console.log('\nNo plain suite: name its directory with --plain');
  againstShellCheck('The plain suite', plainDirectory, '.sh');
}

function againstShellCheck(title, directory, ending) {
  const names = readdirSync(directory).filter((name) => name.endsWith(ending));
  if (names.length === 0) throw new Error(`${directory} holds no ${ending} file`);
  const hasShellCheck = spawnSync('shellcheck', ['--version']).status === 0;
  const times = race(
    `${title}: ${names.length} files`,
    {
      chainlint: chainlint(...names),
      'chainlint --enable all': chainlint('--enable=all', ...names),
      ...(hasShellCheck && { ShellCheck: [['shellcheck', ...names]] }),
    },
    { rounds: 5, cwd: directory },
  );
  if (hasShellCheck) printRatio('faster than ShellCheck', times.ShellCheck / times.chainlint);
  else console.log('  ShellCheck is not installed');
}

module.exports = { batsSuite, oneScript, plainSuite, wholeSuite };
