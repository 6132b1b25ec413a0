const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { median } = require('./support');

const GNU_TIME = '/usr/bin/time';
// This variable makes every node process read a certificate bundle.
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Wall and processor time in ms, and peak memory in MB. The last two are NaN without GNU time. */
function measureOnce(command, cwd, isBare) {
  const wrapper = isBare || !existsSync(GNU_TIME) ? [] : [GNU_TIME, '-f', 'used %U %S %M'];
  const [program, ...args] = [...wrapper, ...command];
  const start = performance.now();
  const { status, error, stderr } = spawnSync(program, args, {
    cwd,
    env: ENV,
    encoding: 'latin1',
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: Infinity,
  });
  const time = performance.now() - start;
  if (error) throw error;
  if (status !== 0 && status !== 1) {
    throw new Error(`${command.slice(0, 3).join(' ')} failed: ${stderr.slice(-500)}`);
  }
  const [, user, system, kibibytes] = /used (\S+) (\S+) (\d+)\n$/.exec(stderr.slice(-99)) ?? [];
  return { time, cpu: (Number(user) + Number(system)) * 1000, memory: (kibibytes * 1024) / 1e6 };
}

/**
 * Runs the commands in turn, round after round, so that a slow spell hits them all, and returns the
 * medians by name. A command that is undefined is left out. `before` gives, by name, what to do ahead
 * of each run, off the clock. `isBare` spares a short run the start of GNU time.
 */
function race(commands, { rounds, cwd, before = {}, isBare = false }) {
  const entries = Object.entries(commands).filter(([, command]) => command);
  const results = Array.from({ length: rounds }, () =>
    entries.map(([name, command]) => {
      before[name]?.();
      return measureOnce(command, cwd, isBare);
    }),
  );
  return Object.fromEntries(
    entries.map(([name], index) => {
      const of = (field) => median(results.map((round) => round[index][field]));
      return [name, { time: of('time'), cpu: of('cpu'), memory: of('memory') }];
    }),
  );
}

module.exports = { race };
