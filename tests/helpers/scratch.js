const { spawn, spawnSync } = require('node:child_process');
const {
  chmodSync,
  cpSync,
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
  XDG_CACHE_HOME: join(COMMANDS, 'cache'),
};

const directories = [COMMANDS];
afterAll(() =>
  directories.forEach((directory) => rmSync(directory, { recursive: true, force: true })),
);

/** Root may read and write anything, so tests of permissions run as this user. */
const STRANGER = { uid: 54321, gid: 54321 };
let publicCommand;

/** A copy of the command for anyone to run: the checkout may be in a private directory. */
function publicChainlint() {
  if (publicCommand) return publicCommand;
  const copy = scratch();
  chmodSync(copy.directory, 0o755);
  const libraries = ['tinyglobby', 'fdir', 'picomatch', '@cfworker/json-schema'];
  for (const part of ['bin', 'dist', ...libraries.map((name) => `node_modules/${name}`)]) {
    cpSync(join(ROOT, part), copy.path(part), { recursive: true, dereference: true });
  }
  cpSync(process.execPath, copy.path('node'), { dereference: true });
  return (publicCommand = [copy.path('node'), copy.path('bin/chainlint.js')]);
}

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
    /** Like `run`, but not as root. `options` may name another `gid`. */
    runUnprivileged: (args, options) => {
      if (process.getuid() !== 0) return run(args, options);
      chmodSync(directory, 0o777);
      const [node, command] = publicChainlint();
      return exec(node, [command, ...args], { ...STRANGER, ...options });
    },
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

/** Like `test`, for what only root can set up; elsewhere it skips, which CI counts as a failure. */
const testAsRoot = process.getuid() === 0 ? test : test.skip;

const CLEAN = "test_expect_success 'clean' '\n\ta &&\n\tb\n'\n";
const BROKEN = "test_expect_success 'broken' '\n\ta\n\tb\n'\n";
const REPAIRED = "test_expect_success 'broken' '\n\ta &&\n\tb\n'\n";

module.exports = {
  BROKEN,
  CHAINLINT,
  CLEAN,
  REPAIRED,
  ROOT,
  scratch,
  STRANGER,
  testAsRoot,
  testWith,
};
