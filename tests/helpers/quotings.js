/** The ways to hand one body, which ends in a newline, to a test function. */
const QUOTINGS = {
  'single-quoted': (body) => `test_expect_success 'case' '\n${body.replaceAll("'", "'\\''")}'\n`,
  'double-quoted': (body) => `test_expect_success 'case' "\n${body.replace(/[\\"$`]/g, '\\$&')}"\n`,
  'here-doc': (body) => `test_expect_success 'case' - <<\\END_OF_BODY\n${body}END_OF_BODY\n`,
};

const DATA_RULES = ['unread', 'stale', 'unset'];

module.exports = { DATA_RULES, QUOTINGS };
