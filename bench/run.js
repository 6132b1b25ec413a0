// usage: npm run bench -- [GIT_CHECKOUT] [--bats=DIRECTORY] [--plain=DIRECTORY]
//                          [--release=BUILT_CHECKOUT] [--only=PART,...]
const { mkdtempSync, rmSync } = require('node:fs');
const { availableParallelism, cpus, tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { parseArgs } = require('node:util');
const { editor } = require('./editor');
const { extremes } = require('./extremes');
const { generateSuite } = require('./generate');
const { copies, longScript } = require('./growth');
const { batsSuite, oneScript, plainSuite, wholeSuite } = require('./suite');
const { gitScripts } = require('./support');

const PARTS = {
  suite: wholeSuite,
  bats: batsSuite,
  plain: plainSuite,
  script: oneScript,
  long: longScript,
  copies,
  editor,
  extremes,
};

async function main(scratch) {
  const { values, positionals } = parseArgs({
    options: Object.fromEntries(
      ['only', 'bats', 'plain', 'release'].map((name) => [name, { type: 'string' }]),
    ),
    allowPositionals: true,
  });
  const parts = values.only?.split(',') ?? Object.keys(PARTS);
  if (!parts.every((part) => part in PARTS)) {
    throw new Error(`--only takes ${Object.keys(PARTS).join(', ')}`);
  }
  // npm runs a script in the package's directory, and says where it was called from.
  const place = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);
  const checkout = place(positionals[0]);
  const others = {
    batsDirectory: place(values.bats),
    plainDirectory: place(values.plain),
    release: place(values.release),
  };
  const directory = join(checkout ?? scratch, 't');
  const scripts = checkout ? gitScripts(checkout) : generateSuite(directory);
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
  for (const part of parts) {
    await PARTS[part]({ checkout, directory, scripts, scratch, ...others });
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'chainlint-bench-'));
main(scratch)
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 2;
  })
  .finally(() => rmSync(scratch, { recursive: true }));
