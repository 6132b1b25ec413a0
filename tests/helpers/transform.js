// Jest's transformer for the source. `npm run lint` checks the types.
const { hash } = require('node:crypto');
const { transformSync, version } = require('esbuild');

const OPTIONS = {
  loader: 'ts',
  format: 'cjs',
  target: 'node20',
  sourcemap: true,
  // Plain properties are faster than getters, and without circles every export is set by now.
  footer:
    "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });",
  tsconfigRaw: require('../../tsconfig.json'),
};

module.exports = {
  getCacheKey: (text, path, { instrument }) =>
    hash('sha256', JSON.stringify([version, OPTIONS, instrument, path, text])),
  process: (text, sourcefile) => transformSync(text, { ...OPTIONS, sourcefile }),
};
