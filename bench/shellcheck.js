// A Bats suite and a plain one, against ShellCheck on the same files.
const { spawnSync } = require('node:child_process');
const { readdirSync } = require('node:fs');
const { race } = require('./measure');
const { chainlint } = require('./support');
const { megabytes, ms, printTable, times, whole } = require('./table');

function againstShellCheck(context) {
  const { batsDirectory, plainDirectory, release, executable, compare, rounds } = context;
  const suites = [
    ['Bats', batsDirectory, '.bats'],
    ['plain', plainDirectory, '.sh'],
  ].filter(([, directory]) => directory);
  if (suites.length === 0) return console.log('\nNo suite is named with --bats or --plain.');
  const hasShellCheck = spawnSync('shellcheck', ['--version']).status === 0;
  const rows = suites.map(([kind, cwd, ending]) => {
    const names = readdirSync(cwd)
      .filter((name) => name.endsWith(ending))
      .map((name) => `./${name}`);
    if (names.length === 0) throw new Error(`${cwd} holds no ${ending} file`);
    const args = ['--no-cache', ...names];
    const { ours, old, built } = race(
      { ours: chainlint(...args), old: release?.(...args), built: executable?.(...args) },
      { rounds, cwd },
    );
    const { rival } = race(
      { rival: hasShellCheck && ['shellcheck', ...names] },
      { rounds: 1, cwd },
    );
    compare(`the ${kind} suite`, ours, old);
    return [
      kind,
      whole(names.length),
      ...[ours, rival].flatMap((each) => [ms(each?.time), megabytes(each?.memory)]),
      times(rival?.time / ours.time),
      ms(built?.time),
      times(rival?.time / built?.time),
    ];
  });
  printTable(`Against one run of ShellCheck, if it is installed; medians of ${rounds}`, [
    [
      'suite',
      'files',
      'chainlint',
      'memory',
      'ShellCheck',
      'memory',
      'as fast',
      'executable',
      'as fast',
    ],
    ...rows,
  ]);
}

module.exports = { againstShellCheck };
