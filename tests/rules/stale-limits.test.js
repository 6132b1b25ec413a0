const { lint } = require('../helpers/core');

const withCommandsBetween = (count) => `test_expect_success 'refuses both' '
	test_must_fail frob drop a 2>err &&
	grep unknown err &&
	test_must_fail frob drop b &&
	${': &&\n'.repeat(count)}
	grep unknown err
'
`;

test.each([
  [999, ['stale']],
  [1000, []],
])(
  'with %i commands between a command and the repeated check, the findings are %j',
  (count, rules) => {
    expect(lint(withCommandsBetween(count)).map(({ rule }) => rule)).toEqual(rules);
  },
);
