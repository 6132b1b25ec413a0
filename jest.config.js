const OF_THE_PACKAGE = { testMatch: ['**/*.test.js', '!**/tests/executable/**'] };
const OF_THE_EXECUTABLE = {
  testMatch: [
    '**/tests/{cli,executable,files,lsp,project,report,run}/**/*.test.js',
    '**/tests/rules/selftests.test.js',
  ],
  globalSetup: '<rootDir>/tests/helpers/without-node.js',
};

module.exports = {
  roots: ['<rootDir>/tests'],
  ...(process.env.CHAINLINT_EXECUTABLE ? OF_THE_EXECUTABLE : OF_THE_PACKAGE),
  transform: { '\\.ts$': '<rootDir>/tests/helpers/transform.js' },
  setupFilesAfterEnv: ['<rootDir>/tests/helpers/environment.js'],
  // Jest would leave one core idle, which is half of a small machine.
  maxWorkers: '100%',
  testSequencer: '<rootDir>/tests/helpers/sequencer.js',
  // Looking up a global is slow in Jest's sandbox.
  sandboxInjectedGlobals: [
    'Array',
    'Map',
    'Math',
    'Object',
    'Set',
    'String',
    'Uint8Array',
    'WeakMap',
  ],
  testTimeout: 120_000,
};
