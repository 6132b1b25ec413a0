const { scratch } = require('../helpers/scratch');

const TEST = 'load helpers\n@test "a" {\n\trun frob\n\tassert_output <<<red\n}\n';

test.each([
  ['an early one reads it', '(( $# == 0 )) && text="$(cat -)"', []],
  ['a later one does not', '(( use_stdin )) && text="$(cat -)"', ['a.bats:4 vacuous']],
])("input without '-' is judged by the copy of bats-assert: %s", (_, line, places) => {
  const folder = scratch({
    'a.bats': TEST,
    'helpers.bash': 'load "$BATS_TEST_DIRNAME/libs/bats-assert/load"\n',
    'libs/bats-assert/src/assert.bash': `assert_output() {\n\t${line}\n}\n`,
  });
  expect(folder.places(['a.bats'])).toEqual(places);
});
