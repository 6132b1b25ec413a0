// usage: node summary.js DIRECTORY STEP...
// Each step has left STEP.status there, and one that ran Jest also STEP.json.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const [directory, ...steps] = process.argv.slice(2);

function read(name) {
  const path = join(directory, name);
  return existsSync(path) ? readFileSync(path, 'utf8').trim() : '';
}

let [passed, failed] = [0, 0];
for (const step of steps) {
  const {
    numPassedTests = 0,
    numFailedTests = 0,
    numPendingTests = 0,
    numRuntimeErrorTestSuites = 0,
  } = JSON.parse(read(`${step}.json`) || '{}');
  // A skip is a failure here, and so is a step that broke before it could count anything.
  const failures = Math.max(
    numFailedTests + numPendingTests + numRuntimeErrorTestSuites,
    Number(read(`${step}.status`) !== '0'),
  );
  if (failures > 0) console.log(`${step}: ${failures} failed`);
  passed += numPassedTests;
  failed += failures;
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = Number(failed > 0);
