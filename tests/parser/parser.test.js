const { Source, textOf } = require('../../src/lexer/source');
const { ScriptParser } = require('../../src/parser/script-parser');
const { SHARNESS, SHARNESS_WORDS } = require('../../src/harness/sharness');
const { titleOf } = require('../../src/parser/test-calls');
const { TestParser } = require('../../src/parser/test-parser');
const { nestedLists } = require('../../src/parser/traverse');
const { wordsOf } = require('../../src/parser/words');

const parse = (text) => new TestParser().parse(Source.fromText(text));

/** The tree in one line: a simple command by its name, any other by its type, then nested lists. */
function outline({ statements }) {
  const command = (each) =>
    (each.type === 'simple' ? each.name : each.type) +
    nestedLists(each)
      .map((list) => `[${outline(list)}]`)
      .join('');
  const link = ({ operator, negated, commands }) =>
    operator + (negated ? '!' : '') + commands.map(command).join('|');
  return statements.map(({ links }) => links.map(link).join('')).join(';');
}

test.each([
  ['a && ! b | c || d\ne', 'a&&!b|c||d;e'],
  ['X=1 a if then', 'a'],
  ['(a; { b; })', 'subshell[a;group[b]]'],
  ['if a; then b; elif c; then d; else e; fi', 'if[a][b][c][d][e]'],
  ['for x in do; do a; done; until b; do c; done', 'loop[a];loop[b][c]'],
  ['case x in (a|b) c;; d) ;; esac', 'case[c][]'],
  ['f () { a; }; function g { b; }', 'function[group[a]];function[group[b]]'],
  ['a "$(b "`c`")" <(d)', 'a[b[c]][d]'],
  ['a <<X <<\\Y\n$(b)\nX\n$(c)\nY\nd', 'a[b];d'],
  ['[[ a && b ]] && (( 1 < 2 ))', 'expression&&expression'],
  ['((a; b) | c)', 'subshell[subshell[a;b]|c]'],
])('%j has its structure', (text, expected) => {
  const { list, notes } = parse(text);
  expect([outline(list), notes.problems]).toEqual([expected, []]);
});

test.each([
  ['if a; then b', "this 'if' has no 'fi'; add it"],
  ['a &&', "no command follows this '&&'; remove it, or add one"],
  ['a >', "nothing follows this '>'; add a word after it"],
  ['a "b', 'this quote is never closed; add the missing "'],
  ['a $(b', "this '$(' has no ')'; add it"],
  ['a; fi; done', "unexpected 'fi'; remove it, or add what is missing before it"],
])('%j has one problem', (text, message) => {
  expect(parse(text).notes.problems.map((problem) => problem.message)).toEqual([message]);
});

test('the words of a command leave out its assignments and redirections', () => {
  const [command] = parse('A=1 a >x b \\\n "c d" 2>&1 e').list.statements[0].links[0].commands;
  expect(wordsOf(command).map(textOf)).toEqual(['a', 'b', '"c d"', 'e']);
});

test('the script parser finds the title and body of each form of test', () => {
  const parser = new ScriptParser({
    harness: SHARNESS,
    testFunctions: new Set(SHARNESS_WORDS.testFunctions),
    variableNames: true,
  });
  const { tests } = parser.parse(`test_expect_success SLOW 'one' 'a'
    test_expect_failure "two" - <<-\\EOT\n\tb\n\tEOT
    test_begin_subtest three; test_expect_success "c \\$d"
    test_perf four --setup e --prereq BIG f`);
  expect(tests.map((each) => [titleOf(each), textOf(each.body)])).toEqual([
    ['one', 'a'],
    ['two', 'b\n'],
    ['three', 'c $d'],
    ['four', 'f'],
  ]);
});

test('names that differ only before their last characters are kept apart', () => {
  const names = ['a_then', 'b_then', 'then_', 'xdone', 'ydone', 'a_then', 'test_cmp', 'best_cmp'];
  const { list, notes } = parse(names.map((name) => `${name} x\n`).join(''));
  expect([outline(list), notes.problems]).toEqual([names.join(';'), []]);
});

test('a here-doc ends only at a line that is its tag alone', () => {
  const text = 'EOF EOF\nan EOF\nEOFEOF\n EOF\nspliced \\\nEOF\nescaped \\\\\n';
  const { list } = parse(`a <<-EOF\n${text}\t\tEOF\nb`);
  const [{ heredoc }] = list.statements[0].links[0].simple.redirects;
  expect([textOf(heredoc.content), outline(list)]).toEqual([text, 'a;b']);
});

test('only a splice after its own name continues a command', () => {
  const { links } = parse('a \\\n x &&\nb x && \\\nc x && d "x" \\\n y').list.statements[0];
  expect(links.map(({ simple }) => simple.isContinued)).toEqual([true, false, false, true]);
});
