const { Lexer } = require('../../src/lexer/lexer');
const { Lines } = require('../../src/lexer/lines');
const { Notes } = require('../../src/lexer/notes');
const { liftSpan, Source, textOf } = require('../../src/lexer/source');
const { Token } = require('../../src/lexer/tokens');
const { literalValue, unquote } = require('../../src/lexer/unquote');
const { scratch } = require('../helpers/scratch');

function lexerFor(text) {
  const lexer = new Lexer(Source.fromText(text), new Notes(), null, null);
  lexer.next();
  return lexer;
}

function tokensOf(text) {
  const tokens = [];
  for (const lexer = lexerFor(text); lexer.token !== Token.End; lexer.next()) {
    tokens.push(text.slice(lexer.start, lexer.pos));
  }
  return tokens;
}

test.each([
  ['a&&b||c|d;e&', ['a', '&&', 'b', '||', 'c', '|', 'd', ';', 'e', '&']],
  ['a 2>&1 >>b <<<c &>d', ['a', '2>&', '1', '>>', 'b', '<<<', 'c', '&>', 'd']],
  ['a2>b', ['a2', '>', 'b']],
  [';;& ;& ;;', [';;&', ';&', ';;']],
  ['a#b # c\nd', ['a#b', '\n', 'd']],
  ['a \\\n b', ['a', 'b']],
  ['a &\\\n& b', ['a', '&\\\n&', 'b']],
  [`"a b"'c d'\\ e f`, [`"a b"'c d'\\ e`, 'f']],
  ['${a:-b c} $((1 << 2))', ['${a:-b c}', '$((1 << 2))']],
  ['a=(b c) @(d|e)', ['a=(b c)', '@(d|e)']],
  ['ħ b', ['ħ', 'b']],
])('%j is split into its tokens', (text, tokens) => expect(tokensOf(text)).toEqual(tokens));

test.each([`'a'\\''b'`, `"a\\"\\$\\x\\\\"`, `a\\ b\\\nc`, `$'a\\tb\\x41\\101\\''`, `"a\\\nb"''`])(
  '%j has the value that bash gives it',
  (word) => {
    const { stdout } = scratch().exec('bash', ['-c', `printf %s ${word}`]);
    expect(literalValue(lexerFor(word).word())).toBe(stdout);
  },
);

test('a word with an expansion has no literal value', () => {
  expect(literalValue(lexerFor('"a $b"').word())).toBeNull();
});

test('unquoted text leads back to its place in the file', () => {
  const body = unquote(lexerFor(`"one \\\n\\"two\\""' three'`).word());
  const origin = (part) => {
    const start = body.text.indexOf(part);
    return textOf(liftSpan({ source: body, start, end: start + part.length }));
  };
  expect(['one', '"two"', 'three'].map(origin)).toEqual(['one', '\\"two\\"', 'three']);
});

test('lines and columns skip a byte-order mark and count UTF-16 units', () => {
  const lines = new Lines('\ufeffa\r\n😀b');
  expect([1, 6].map((offset) => [lines.lineOf(offset), lines.columnOf(offset)])).toEqual([
    [1, 1],
    [2, 3],
  ]);
});
