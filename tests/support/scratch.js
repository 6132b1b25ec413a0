const { spawn, spawnSync } = require('node:child_process');
const {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} = require('node:fs');
const { tmpdir } = require('node:os');
const { delimiter, dirname, join } = require('node:path');

const ROOT = join(__dirname, '../..');
const CHAINLINT = join(ROOT, 'bin/chainlint.js');
const COMMANDS = mkdtempSync(join(tmpdir(), 'chainlint-'));
symlinkSync(CHAINLINT, join(COMMANDS, 'chainlint'));
const UNSET = ['FORCE_COLOR', 'NO_COLOR', 'USER_TERM', 'NODE_OPTIONS'];
const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNSET.includes(name))),
  PATH: COMMANDS + delimiter + process.env.PATH,
  TERM: 'xterm',
};

const directories = [COMMANDS];
afterAll(() =>
  directories.forEach((directory) => rmSync(directory, { recursive: true, force: true })),
);

/** A directory that holds `files`, with the means to run commands, `chainlint` among them, in it. */
function scratch(files = {}) {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), 'chainlint-')));
  directories.push(directory);
  const path = (name) => join(directory, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const exec = (command, args, { env, ...options } = {}) =>
    spawnSync(command, args, {
      cwd: directory,
      encoding: 'utf8',
      maxBuffer: Infinity,
      timeout: 110_000,
      env: { ...ENV, ...env },
      ...options,
    });
  const run = (args, options) => exec(process.execPath, [CHAINLINT, ...args], options);
  return {
    directory,
    path,
    write,
    exec,
    run,
    read: (name, encoding = 'utf8') => readFileSync(path(name), encoding),
    shell: (command, options) => exec('bash', ['-c', command], options),
    start: (args) => spawn(process.execPath, [CHAINLINT, ...args], { cwd: directory, env: ENV }),
    /** Each finding as `path:line rule`. */
    places: (args, options) =>
      JSON.parse(run(['--format=json', ...args], options).stdout).findings.map(
        (each) => `${each.path}:${each.line} ${each.rule}`,
      ),
  };
}

/** Like `test`, but where `program` is missing it says so and skips; in CI it fails. */
function testWith(program) {
  if (process.env.CI || spawnSync('sh', ['-c', `command -v ${program}`]).status === 0) return test;
  process.stderr.write(`skipped: the tests that need ${program}, which is not installed\n`);
  return test.skip;
}

const CLEAN = "test_expect_success 'clean' '\n\ta &&\n\tb\n'\n";
const BROKEN = "test_expect_success 'broken' '\n\ta\n\tb\n'\n";
const REPAIRED = "test_expect_success 'broken' '\n\ta &&\n\tb\n'\n";

module.exports = { BROKEN, CHAINLINT, CLEAN, REPAIRED, ROOT, scratch, testWith };
