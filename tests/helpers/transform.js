// Jest's transformer for the source. `npm run lint` checks the types.
const { transformSync } = require('esbuild');

module.exports = {
  process: (text, sourcefile) =>
    transformSync(text, {
      sourcefile,
      loader: 'ts',
      format: 'cjs',
      target: 'node20',
      sourcemap: true,
      tsconfigRaw: require('../../tsconfig.json'),
    }),
};
