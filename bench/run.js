// usage: npm run bench -- [GIT_CHECKOUT] [--bats=DIRECTORY] [--plain=DIRECTORY]
//          [--release=BUILT_CHECKOUT] [--executable=FILE] [--only=PART,...] [--rounds=N]
const { existsSync, mkdtempSync, rmSync } = require('node:fs');
const { availableParallelism, cpus, tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { parseArgs } = require('node:util');
const { editor } = require('./editor');
const { generateSuite } = require('./generate');
const { extremes, growth } = require('./growth');
const { againstShellCheck } = require('./shellcheck');
const { oneScript, wholeSuite } = require('./suite');
const { gitScripts } = require('./support');
const { fraction, megabytes, ms, printTable } = require('./table');
const { threads } = require('./threads');

const OPTIONS = ['only', 'rounds', 'bats', 'plain', 'release', 'executable'];
const PARTS = {
  suite: wholeSuite,
  shellcheck: againstShellCheck,
  script: oneScript,
  threads,
  growth,
  editor,
  extremes,
};
const USUAL_PARTS = Object.keys(PARTS).filter((part) => part !== 'extremes');

async function main(scratch) {
  const { values, positionals } = parseArgs({
    options: Object.fromEntries(OPTIONS.map((name) => [name, { type: 'string' }])),
    allowPositionals: true,
  });
  const parts = values.only?.split(',') ?? USUAL_PARTS;
  if (!parts.every((part) => part in PARTS)) {
    throw new Error(`--only takes ${Object.keys(PARTS).join(', ')}`);
  }
  const rounds = Number(values.rounds ?? 5);
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a number from 1 up');
  const checkout = existing(positionals[0]);
  const release = existing(values.release && join(values.release, 'bin/chainlint.js'));
  const executable = existing(values.executable);
  const directory = join(checkout ?? scratch, 't');
  const comparisons = [];
  const context = {
    checkout,
    directory,
    scratch,
    rounds,
    scripts: checkout ? gitScripts(checkout) : generateSuite(directory),
    batsDirectory: existing(values.bats),
    plainDirectory: existing(values.plain),
    release: release && ((...args) => [process.execPath, release, ...args]),
    executable: executable && ((...args) => [executable, ...args]),
    compare: (label, ours, other) => other && comparisons.push([label, ours, other]),
  };
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
  for (const part of parts) await PARTS[part](context);
  if (comparisons.length > 0) printComparisons(comparisons);
}

function existing(path) {
  // npm runs a script in the package's directory, and says where it was called from.
  const absolute = path && resolve(process.env.INIT_CWD ?? '.', path);
  if (absolute && !existsSync(absolute)) throw new Error(`${path}: no such file or directory`);
  return absolute;
}

function printComparisons(comparisons) {
  printTable('Against the other build, without the cache', [
    ['run', 'this build', 'memory', 'the other', 'memory', 'of its time'],
    ...comparisons.map(([label, ours, other]) => [
      label,
      ...[ours, other].flatMap(({ time, memory }) => [ms(time), megabytes(memory)]),
      fraction(ours.time / other.time),
    ]),
  ]);
}

const scratch = mkdtempSync(join(tmpdir(), 'chainlint-bench-'));
main(scratch)
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 2;
  })
  .finally(() => rmSync(scratch, { recursive: true }));
