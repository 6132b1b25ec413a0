module.exports = {
  roots: ['<rootDir>/tests'],
  transform: { '\\.ts$': '<rootDir>/tests/helpers/transform.js' },
  testTimeout: 120_000,
};
