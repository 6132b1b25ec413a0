const { spawnSync } = require('node:child_process');
const { readdirSync, statSync } = require('node:fs');
const { join, relative } = require('node:path');
const { printRatio, race } = require('./measure');
const { bySize, CHAINLINT, chainlint, node } = require('./support');

/** They show what V8's compiler costs. */
const V8_FLAGS = ['--v8-pool-size=1', '--no-turbo-inlining'];

function wholeSuite({ checkout, directory, scripts }) {
  const names = scripts.map((path) => relative(directory, path));
  const perl = (linter) => ['perl', join(checkout, 't', linter), ...names];
  const times = race(
    `The suite: ${scripts.length} scripts`,
    {
      chainlint: chainlint(...names),
      'chainlint --enable all': chainlint('--enable=all', ...names),
      'chainlint --disable unread,stale,unset': chainlint('--disable=unread,stale,unset', ...names),
      'chainlint --compat': chainlint('--compat', ...names),
      'chainlint --compat --enable grep,portable': chainlint(
        '--compat',
        '--enable=grep,portable',
        ...names,
      ),
      'chainlint, with two V8 flags': node(...V8_FLAGS, CHAINLINT, ...names),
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
  printRatio('with all rules', times['chainlint.pl'] / times['chainlint --enable all']);
  printRatio('with --compat', times['chainlint.pl'] / times['chainlint --compat']);
  printRatio(
    'faster than the three linters',
    times["Git's three linters"] / times['chainlint --compat --enable grep,portable'],
  );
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
