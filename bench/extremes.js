const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { EXTREMES, REFUSALS } = require('../tests/helpers/extremes');
const { race } = require('./measure');
const { spawnSync } = require('node:child_process');
const { CHAINLINT } = require('./support');

const COMMAND = [process.execPath, '--max-old-space-size=512', CHAINLINT];

/** Each input at half and at full size: linear time shows as no more than double. */
function extremes({ scratch }) {
  const contenders = {};
  for (const [name, { size, make }] of Object.entries(EXTREMES)) {
    for (const amount of [size / 2, size]) {
      const path = join(scratch, `extreme-${Object.keys(contenders).length}.sh`);
      writeFileSync(path, make(amount));
      contenders[`${amount} ${name}`] = [[...COMMAND, path]];
    }
  }
  race('Extreme inputs, under a 512 MB heap', contenders, { rounds: 3 });
  console.log('\nRefusals, under a 512 MB heap');
  for (const [name, { make }] of Object.entries(REFUSALS)) {
    const path = join(scratch, 'refused.sh');
    writeFileSync(path, make());
    const start = performance.now();
    const { status } = spawnSync(COMMAND[0], [...COMMAND.slice(1), path]);
    console.log(
      `  ${name.padEnd(44)}${(performance.now() - start).toFixed(0).padStart(7)} ms  status ${status}`,
    );
  }
}

module.exports = { extremes };
