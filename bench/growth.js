// Each input at a quarter of its size and at all of it: linear time shows as four times or less.
const { mkdirSync, mkdtempSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { EXTREMES } = require('../tests/helpers/extremes');
const { race } = require('./measure');
const { SHAPES } = require('./shapes');
const { CHAINLINT } = require('./support');
const { ms, printTable, times, whole } = require('./table');

const COMMAND = [process.execPath, '--max-old-space-size=512', CHAINLINT, '--format=gcc'];

function growth({ scratch }) {
  printGrowth('Growth', SHAPES, scratch);
}

function extremes({ scratch }) {
  const shapes = Object.entries(EXTREMES).map(([name, { size, make }]) => [
    name.replaceAll('|', '\\|'),
    { size, files: (amount) => [['a.sh', make(amount)]] },
  ]);
  printGrowth('Extreme scripts', Object.fromEntries(shapes), scratch);
}

function printGrowth(title, shapes, scratch) {
  const rows = Object.entries(shapes).map(([name, shape]) => {
    const [small, large] = [shape.size / 4, shape.size].map((size) => timeOf(shape, size, scratch));
    return [`${whole(shape.size)} ${name}`, ms(small), ms(large), times(large / small)];
  });
  printTable(`${title}, under a 512 MB heap; one run each`, [
    ['input', 'a quarter', 'all of it', 'growth'],
    ...rows,
  ]);
}

function timeOf({ files, isCached }, amount, scratch) {
  const cwd = mkdtempSync(join(scratch, 'shape-'));
  mkdirSync(join(cwd, '.git'));
  for (const [name, text] of files(amount)) {
    const path = join(cwd, 'tests', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const cache = isCached ? ['--cache', '--cache-dir=cache'] : ['--no-cache'];
  return race({ run: [...COMMAND, ...cache, 'tests'] }, { rounds: 1, cwd }).run.time;
}

module.exports = { extremes, growth };
