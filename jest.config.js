module.exports = {
  roots: ['<rootDir>/tests'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: { module: 'commonjs', esModuleInterop: true } }] },
  testTimeout: 120_000,
};
