#!/usr/bin/env node
'use strict';

function loadMain() {
  try {
    return require('../dist/cli.js').main;
  } catch {
    return undefined;
  }
}

const main = loadMain();
if (main) {
  main(process.argv.slice(2));
} else {
  // An install from Git with --ignore-scripts ends here.
  console.error(
    "chainlint: this copy is not built, or is damaged; run 'npm pack --ignore-scripts=false' in a clone, and install the tarball that it makes",
  );
  process.exitCode = 2;
}
