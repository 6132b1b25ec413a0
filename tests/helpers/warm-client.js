// Runs the command in one process for the whole test file, as starting Node costs more than most runs.
const { fork } = require('node:child_process');
const { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { ENV } = require('./environment');

const TIMEOUT_MS = 110_000;
const NEVER_CHANGES = new Int32Array(new SharedArrayBuffer(4));
let server;
let mailbox;

afterAll(stop);

function stop() {
  if (!server) return;
  server.kill('SIGKILL');
  rmSync(mailbox, { recursive: true, force: true });
  server = undefined;
}

/** Like `spawnSync` of the command, but its standard streams are files. */
function runWarm(args, { cwd, env, input = '', encoding = 'utf8' }) {
  if (!server) {
    mailbox = mkdtempSync(join(tmpdir(), 'chainlint-'));
    const options = { env: ENV, execArgv: [], stdio: ['ignore', 'ignore', 'ignore', 'ipc'] };
    server = fork(join(__dirname, 'warm-server.js'), [mailbox], options);
  }
  const path = (name) => join(mailbox, name);
  writeFileSync(path('stdin'), input);
  server.send({ args, cwd, env });
  for (const deadline = Date.now() + TIMEOUT_MS; !existsSync(path('result'));) {
    if (Date.now() > deadline) {
      stop();
      throw new Error(`chainlint ${args.join(' ')} did not end`);
    }
    Atomics.wait(NEVER_CHANGES, 0, 0, 1);
  }
  const { status, hasExited } = JSON.parse(readFileSync(path('result'), 'utf8'));
  rmSync(path('result'));
  const [stdout, stderr] = ['stdout', 'stderr'].map((name) =>
    readFileSync(path(name), encoding === 'buffer' ? null : encoding),
  );
  if (hasExited) stop();
  return { status, signal: null, stdout, stderr };
}

module.exports = { runWarm };
