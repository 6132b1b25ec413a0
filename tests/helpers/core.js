const { repair } = require('../../src/lint/repair-loop');
const { lint } = require('../../src/index');
const { Linter } = require('../../src/lint/linter');
const { resolveSettings } = require('../../src/lint/settings');

function fix(text, options = {}) {
  const linter = new Linter(resolveSettings([options]));
  const analyze = (next) => linter.analyze(next);
  return repair(analyze(text), analyze, ({ diagnostics }) => diagnostics).text;
}

/** The ways to hand one body, which ends in a newline, to a test function. */
const QUOTINGS = {
  'single-quoted': (body) => `test_expect_success 'case' '\n${body.replaceAll("'", "'\\''")}'\n`,
  'double-quoted': (body) => `test_expect_success 'case' "\n${body.replace(/[\\"$`]/g, '\\$&')}"\n`,
  'here-doc': (body) => `test_expect_success 'case' - <<\\END_OF_BODY\n${body}END_OF_BODY\n`,
};

const DATA_RULES = ['unread', 'stale', 'unset'];

module.exports = { DATA_RULES, fix, lint, QUOTINGS };
