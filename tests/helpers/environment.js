// The environment in which a test file runs its commands. Every test file loads this first.
const { mkdtempSync, rmSync, symlinkSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { delimiter, join, resolve } = require('node:path');

const ROOT = join(__dirname, '../..');
const CHAINLINT = join(ROOT, 'bin/chainlint.js');
/** What `npm run release` has built, if the tests are to run that in place of the package. */
const EXECUTABLE = process.env.CHAINLINT_EXECUTABLE && resolve(process.env.CHAINLINT_EXECUTABLE);
// Reading extra certificates would double the time that Node takes to start.
const UNSET = ['FORCE_COLOR', 'NO_COLOR', 'USER_TERM', 'NODE_OPTIONS', 'NODE_EXTRA_CA_CERTS'];

const COMMANDS = mkdtempSync(join(tmpdir(), 'chainlint-'));
symlinkSync(EXECUTABLE || CHAINLINT, join(COMMANDS, 'chainlint'));
afterAll(() => rmSync(COMMANDS, { recursive: true, force: true }));

process.env.XDG_CACHE_HOME = join(COMMANDS, 'cache');
const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNSET.includes(name))),
  PATH: COMMANDS + delimiter + process.env.PATH,
  // At the top level, bash takes Node's pipes for a remote login, and reads ~/.bashrc.
  SHLVL: '2',
  TERM: 'xterm',
};

module.exports = { CHAINLINT, ENV, EXECUTABLE, ROOT };
