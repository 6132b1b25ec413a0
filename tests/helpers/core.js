const { repair } = require('../../src/lint/repair-loop');
const { lint } = require('../../src/index');
const { Linter } = require('../../src/lint/linter');
const { resolveSettings } = require('../../src/lint/settings');
const { DATA_RULES, QUOTINGS } = require('./quotings');

function fix(text, options = {}) {
  const linter = new Linter(resolveSettings([options]));
  const analyze = (next) => linter.analyze(next);
  return repair(analyze(text), analyze, ({ diagnostics }) => diagnostics).text;
}

module.exports = { DATA_RULES, fix, lint, QUOTINGS };
