// usage: node summary.js JEST_RESULTS LINT_STATUS TEST_STATUS
const { readFileSync } = require('node:fs');

const [path, lintStatus, testStatus] = process.argv.slice(2);
const {
  numPassedTests = 0,
  numFailedTests = 0,
  numPendingTests = 0,
  numRuntimeErrorTestSuites = 0,
} = JSON.parse(readFileSync(path, 'utf8') || '{}');

// A skip is a failure here, and so is a run that broke before it could count anything.
const failedTests = numFailedTests + numPendingTests + numRuntimeErrorTestSuites;
const failed = Math.max(failedTests, Number(testStatus !== '0')) + Number(lintStatus !== '0');
console.log(`${numPassedTests} passed, ${failed} failed`);
process.exitCode = Number(failed > 0);
