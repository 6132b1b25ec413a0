// A check is vacuous if it ends the same way whatever the value is. bash tells which ones do.
const { join } = require('node:path');
const { DATA_RULES, lint } = require('../helpers/core');
const { ROOT, scratch } = require('../helpers/scratch');

const folder = scratch();
const VALUES = ['', 'red', 'blue', '7', 'red and blue', '--force'];
const PREAMBLE = `
says() { if [ $# -eq 0 ]; then want=$(cat); else want=$1; fi; [ "$want" = red ]; }
ends_well() { [ $# -eq 0 ] || says "$1"; }
hands_on() { says "$@"; }
`;
/** `$value` is what the code under test gave. It is also in the file `out`. */
const SET_UP = 'value=$1; other=blue; output=red; echo "$value" >out; echo red >expect';

const product = (...lists) =>
  lists.reduce((heads, list) => heads.flatMap((head) => list.map((tail) => `${head} ${tail}`)));
const OPERANDS = ['"$value"', '"${value}"', '"value"', '"{value}"'];
const EXPRESSIONS = [
  ...product(['-n', '! -z'], [...OPERANDS, '"x$value"']),
  ...product(OPERANDS, ['!= "$other"', '!= red']),
  ...product(['!'], OPERANDS, ['= "$other"']),
  '"$value"="red"',
  '"$value" =~ red',
  '"$value" != "*red*"',
];
const FORMS = {
  expressions: [
    ...product(['test', 'assert test'], EXPRESSIONS),
    ...product(['[', 'assert ['], EXPRESSIONS, [']']),
    ...product(['[['], EXPRESSIONS, [']]']),
    ...product(['[ "$value"'], ['= "red"]', '!= "red"]', 'is red ]', '= red']),
  ],
  patterns: [
    ...product(['[[ $value =~'], ['[0-9]*', '^[0-9]*$', '[0-9]+', 'r?', '"red"*', 'red|7'], [']]']),
    ...product(['[[ ! $value =~'], ['"red.*blue"', 'red.*blue', '"^red"', '^red'], [']]']),
    ...product(['grep', 'grep -E'], ['"[0-9]*"', '"^[0-9]*$"', '"[0-9][0-9]*"', '""'], ['out']),
    ...product(['grep -E "red|"', 'grep "red\\|"', 'grep "red\\|7"', 'grep -x "[0-9]*"'], ['out']),
    ...product(['! grep', '! grep -e', '! grep --'], ['"--force" out']),
  ],
  input: [
    ...['says', 'says red', 'ends_well', 'hands_on', 'hands_on red', 'assert_output', 'assert_output -',
      'grep red', 'grep red expect', 'grep red -', 'cmp expect', 'cmp expect -', 'test "$(cat)" = red',
    ].flatMap((reader) => [`echo "$value" | ${reader}`, `${reader} <<<"$value"`]),
  ], // prettier-ignore
};

/** For each check, whether its verdict is the same for all values. */
function haveOneVerdict(checks) {
  const libraries = ['bats-support', 'bats-assert'].map(
    (name) => `source "${join(ROOT, 'node_modules', name, 'load.bash')}"\n`,
  );
  const trials = checks.map(
    (check) =>
      `for v; do ( set -- "$v"; ${SET_UP}; ${check} ) >/dev/null 2>&1 && printf y || printf n; done; echo\n`,
  );
  folder.write('trials.bash', libraries.join('') + PREAMBLE + trials.join(''));
  const { stdout } = folder.exec('bash', ['trials.bash', ...VALUES]);
  return stdout
    .trimEnd()
    .split('\n')
    .map((verdicts) => new Set(verdicts).size === 1);
}

function isReported(check) {
  const script = `load bats-assert/load\n${PREAMBLE}@test "a" {\n${SET_UP}\n${check}\n}\n`;
  return lint(script, { disable: DATA_RULES }).some(({ rule }) => rule === 'vacuous');
}

test.each(Object.entries(FORMS))('bash agrees on %s', (_, checks) => {
  const areVacuous = haveOneVerdict(checks);
  expect(new Set(areVacuous)).toEqual(new Set([true, false]));
  expect(checks.filter(isReported)).toEqual(checks.filter((_, index) => areVacuous[index]));
});

test('an inverted grep is reported where it passes with the pattern in its input', () => {
  const checks = product(
    ['grep -v', 'grep -qv', 'grep -vz', '! grep -qv', '! grep -q'],
    ['red out'],
  );
  folder.write('out', 'red\nblue\n');
  const passes = (check) => folder.exec('bash', ['-c', check]).status === 0;
  const isInverted = (check) =>
    lint(`@test "a" {\n${check}\n}\n`, { enable: ['inverted-grep'] }).some(
      ({ rule }) => rule === 'inverted-grep',
    );
  expect(checks.filter(isInverted)).toEqual(checks.filter(passes));
});
