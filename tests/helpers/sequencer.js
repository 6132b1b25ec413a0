// Starts the long test files first, so that the workers end together. On a first run Jest goes by size.
const { default: Sequencer } = require('@jest/test-sequencer');

const isLong = ({ path }) =>
  /\/tests\/(?:oracle\/|files\/reading|docs\/action|rules\/self)/.test(path);

module.exports = class extends Sequencer {
  sort(tests) {
    return super.sort(tests).toSorted((a, b) => isLong(b) - isLong(a));
  }
};
