// Runs the command line once, so that V8 compiles what a usual run needs, and keeps that bytecode.
const { writeFileSync } = require('node:fs');
const { BYTECODE, load } = require('../dist/start.js');

const { main, script } = load();
main(['--color=always', 'examples']).then(() => {
  writeFileSync(BYTECODE, script.createCachedData());
  // The examples have findings.
  if (process.exitCode === 1) process.exitCode = 0;
});
