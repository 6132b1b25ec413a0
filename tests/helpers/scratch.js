const { spawn, spawnSync } = require('node:child_process');
const {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { CHAINLINT, ENV, EXECUTABLE, ROOT } = require('./environment');
const { runWarm } = require('./warm-client');

const COMMAND_LINE = EXECUTABLE ? [EXECUTABLE] : [process.execPath, CHAINLINT];
const WARM_OPTIONS = ['cwd', 'input', 'encoding'];

const directories = [];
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
  if (EXECUTABLE) {
    cpSync(EXECUTABLE, copy.path('chainlint'));
    return (publicCommand = [copy.path('chainlint')]);
  }
  const { packages } = require('../../package-lock.json');
  const libraries = Object.keys(packages).filter(
    (path) => path !== '' && !packages[path].dev && !packages[path].optional,
  );
  for (const part of ['bin', 'dist', ...libraries]) {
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
  const execLine = ([command, ...words], args, options) =>
    exec(command, [...words, ...args], options);
  const run = (args, { env, ...options } = {}) => {
    // A test that loads its own code into the command is one of the package.
    if (env?.NODE_OPTIONS) return exec(process.execPath, [CHAINLINT, ...args], { env, ...options });
    const canBeWarm =
      !EXECUTABLE && Object.keys(options).every((key) => WARM_OPTIONS.includes(key));
    return canBeWarm
      ? runWarm(args, { cwd: directory, env: { ...ENV, ...env }, ...options })
      : execLine(COMMAND_LINE, args, { env, ...options });
  };
  return {
    directory,
    path,
    write,
    exec,
    run,
    /** Like `run`, with Node's heap kept to that size. The executable has no such limit. */
    runInHeap: (megabytes, args) =>
      EXECUTABLE
        ? run(args)
        : exec(process.execPath, [`--max-old-space-size=${megabytes}`, CHAINLINT, ...args]),
    /** Like `run`, but not as root. `options` may name another `gid`. */
    runUnprivileged: (args, options) => {
      if (process.getuid() !== 0) return run(args, options);
      chmodSync(directory, 0o777);
      return execLine(publicChainlint(), args, { ...STRANGER, ...options });
    },
    read: (name, encoding = 'utf8') => readFileSync(path(name), encoding),
    shell: (command, options) => exec('bash', ['-c', command], options),
    start: (args) =>
      spawn(COMMAND_LINE[0], [...COMMAND_LINE.slice(1), ...args], { cwd: directory, env: ENV }),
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
