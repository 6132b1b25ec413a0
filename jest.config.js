module.exports = {
  roots: ['<rootDir>/tests'],
  testMatch: process.env.CHAINLINT_EXECUTABLE
    ? [
        '**/tests/{cli,executable,files,lsp,project,report,run}/**/*.test.js',
        '**/tests/rules/selftests.test.js',
      ]
    : ['**/*.test.js', '!**/tests/executable/**'],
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
