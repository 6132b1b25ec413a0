const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { median } = require('./support');

const GNU_TIME = '/usr/bin/time';
// This variable makes every node process read a certificate bundle.
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** A contender is one or more commands, run in turn. */
function timeOnce(commands, cwd) {
  const start = performance.now();
  for (const [program, ...args] of commands) {
    const { status, error } = spawnSync(program, args, { cwd, env: ENV, stdio: 'ignore' });
    if (error || status > 1) {
      throw error ?? new Error(`${program} ${args[0]} exited with ${status}`);
    }
  }
  return performance.now() - start;
}

/** In MB, or NaN without GNU time. */
function peakMemory(commands, cwd) {
  if (!existsSync(GNU_TIME)) return NaN;
  const peaks = commands.map((command) => {
    const { stderr } = spawnSync(GNU_TIME, ['-f', 'peak %M', ...command], {
      cwd,
      env: ENV,
      encoding: 'utf8',
      stdio: ['ignore', 'ignore', 'pipe'],
      maxBuffer: Infinity,
    });
    return (Number(/peak (\d+)\n$/.exec(stderr)?.[1]) * 1024) / 1e6;
  });
  return Math.max(...peaks);
}

/**
 * Runs the contenders in turn, round after round, so that a slow spell hits them all. Prints a table.
 * `before` gives, by a contender's name, what to do ahead of each of its runs, off the clock.
 */
function race(title, contenders, { rounds, cwd, before = {} }) {
  const entries = Object.entries(contenders);
  const measureEach = (measure) =>
    entries.map(([name, commands]) => {
      before[name]?.();
      return measure(commands, cwd);
    });
  const memory = measureEach(peakMemory);
  const timesByRound = Array.from({ length: rounds }, () => measureEach(timeOnce));
  console.log(`\n${title}; medians of ${rounds}`);
  return Object.fromEntries(
    entries.map(([name], index) => {
      const time = median(timesByRound.map((times) => times[index]));
      const peak = Number.isNaN(memory[index]) ? '' : `${memory[index].toFixed(0).padStart(6)} MB`;
      console.log(`  ${name.padEnd(44)}${time.toFixed(0).padStart(7)} ms${peak}`);
      return [name, time];
    }),
  );
}

function printRatio(label, ratio) {
  console.log(`  ${label}: ${ratio.toFixed(2)}x`);
}

module.exports = { printRatio, race, timeOnce };
