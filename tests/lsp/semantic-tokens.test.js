const { pathToFileURL } = require('node:url');
const fc = require('fast-check');
const { QUOTINGS } = require('../helpers/core');
const { CAPABILITIES, connect } = require('../helpers/lsp-client');
const { CLEAN, scratch } = require('../helpers/scratch');

const folder = scratch();
const uri = pathToFileURL(folder.path('t.sh')).href;
let client;

beforeAll(async () => (client = await connect(folder.start(['--lsp']))));
afterAll(() => client.stop());

/** Each token as `type:text`, once it is seen to be whole characters of one line, and no other's. */
async function tokensOf(text, from = client) {
  await from.open(uri, text);
  const { data } = await from.ask('semanticTokens/full', uri);
  const { tokenTypes } = from.offered.semanticTokensProvider.legend;
  const lines = text.split(/\r\n?|\n/);
  const tokens = [];
  let [line, start, end] = [0, 0, 0];
  for (let index = 0; index < data.length; index += 5) {
    const [down, across, length, type] = data.slice(index, index + 4);
    if (down > 0) [line, start, end] = [line + down, 0, 0];
    start += across;
    const token = lines[line].slice(start, start + length);
    if (start < end || length < 1 || token.length < length || !token.isWellFormed()) {
      throw new Error(`a bad token at ${line}:${start} of ${JSON.stringify(text)}`);
    }
    end = start + length;
    tokens.push(`${tokenTypes[type]}:${token}`);
  }
  return tokens;
}

const shown = async (text, from) => (await tokensOf(text, from)).join(' ');

// prettier-ignore
const BODIES = [
  ['git add -- done && ! b 2>&1 | c # if', 'function:git parameter:add -- done operator:&& operator:! function:b operator:2>& parameter:1 operator:| function:c comment:# if'],
  ['if a; then b; else :; fi', 'keyword:if function:a operator:; keyword:then function:b operator:; keyword:else function:: operator:; keyword:fi'],
  ['for i in do $x\ndo b\ndone >f', 'keyword:for variable:i keyword:in parameter:do variable:$x keyword:do function:b keyword:done operator:> parameter:f'],
  ['case $x in if|"b") c ;; esac', 'keyword:case variable:$x keyword:in parameter:if operator:| string:"b" operator:) function:c operator:;; keyword:esac'],
  ['x=a"b ${y}" c \\; $((1))', 'variable:x operator:= parameter:a string:"b variable:${y} string:" function:c parameter:\\; variable:$((1))'],
  ['a "$(b c)" `d $e`', 'function:a string:" operator:$( function:b parameter:c operator:) string:" operator:` function:d variable:$e operator:`'],
  ['do-it () { [[ a ]]; }', 'function:do-it operator:() operator:{ operator:[[ parameter:a operator:]]; operator:}'],
  ['function f { (a); }', 'keyword:function function:f operator:{ operator:( function:a operator:); operator:}'],
  ['echo 😀 "😀\n\té" $x', 'function:echo parameter:😀 string:"😀 string:é" variable:$x'],
  ['cat <<-EOF &&\n\tif $x # a\n\tEOF\nb', 'function:cat operator:<<- keyword:EOF operator:&& string:if variable:$x string:# a keyword:EOF function:b'],
  ['cat <<\\EOF\nif $x\nEOF', 'function:cat operator:<< keyword:\\EOF string:if $x keyword:EOF'],
  ['if a "b', 'keyword:if function:a string:"b'],
  ['cat <<EOF\nif', 'function:cat operator:<< keyword:EOF string:if'],
];

describe.each(Object.entries(QUOTINGS))('in a %s body', (quoting, quote) => {
  const spelt = (tokens) =>
    quoting === 'double-quoted' ? tokens.replace(/[\\"$`]/g, '\\$&') : tokens;
  test.each(BODIES)('%j', async (body, tokens) => {
    const text = `if outside; then :; fi # outside\n${quote(`${body}\n`)}`;
    expect(await shown(text)).toBe(spelt(tokens));
    expect(await shown(`\ufeff${text.replaceAll('\n', '\r\n')}`)).toBe(spelt(tokens));
  });
});

// prettier-ignore
test.each([
  ["t 'a '\\''$b'\\'' c'", "function:a string:\\' string:$b string:\\' parameter:c"],
  ["t 'a '\"$b\"'c d'", 'function:a variable:$b parameter:c d'],
  ['t "$a \'$b\' $(c d) # $e"', "variable:$a string:' variable:$b string:' operator:$( function:c parameter:d operator:) comment:# variable:$e"],
  ['t "a $(b # c\n)"', 'function:a operator:$( function:b comment:# c operator:)'],
  ['t "ec\\\nho a"', 'function:ec function:ho parameter:a'],
  ['t - <<-EOT\n\ta \\$b $c <<E\n\tif\n\tE\n\tEOT', 'function:a variable:\\$b variable:$c operator:<< keyword:E string:if keyword:E'],
  ["t $'a\\nb'", 'function:a parameter:\\n function:b'],
  ["t 'a \"b\rc\"'", 'function:a string:"b string:c"'],
  ["t --setup \"a $b\" 'c'", 'function:a variable:$b function:c'],
  ["'😀' 'a'", 'function:a'],
  ["t ''", ''],
])('the outer shell has its share in %j', async (call, tokens) => {
  expect(await shown(`test_expect_success ${call}\n`)).toBe(tokens);
});

test('half-typed text gets sound tokens, and no complaint', async () => {
  const pieces = [...BODIES.flatMap(([body]) => body.split(' ')), ...'\'"`\\$({\n\r\t 😀', '\r\n'];
  const body = fc.array(fc.constantFrom(...pieces, ...pieces.map((piece) => `${piece} `)));
  const quote = fc.constantFrom(
    ...Object.values(QUOTINGS),
    ...["'", '"', '', '- <<-E\n'].map((open) => (text) => `test_expect_success t ${open}${text}`),
  );
  const property = fc.asyncProperty(body, quote, async (parts, wrap) => {
    const tokens = await tokensOf(CLEAN + wrap(`${parts.join('')}\n`) + CLEAN);
    expect(tokens.slice(0, 2)).toEqual(['function:a', 'operator:&&']);
  });
  await fc.assert(property, { numRuns: 1000, seed: 1 });
  expect(client.messages).toEqual([]);
});

test('a body may have a token for each character', async () => {
  expect(await tokensOf(`test_expect_success t '${'a|'.repeat(500)}a'`)).toHaveLength(1001);
});

test('the changes since the last tokens lead to the new ones', async () => {
  const body = fc.array(fc.constantFrom('a', 'a\n', '|', ' $b', '\n'));
  await client.open(uri, '');
  let { resultId, data } = await client.ask('semanticTokens/full', uri);
  const property = fc.asyncProperty(body, async (parts) => {
    await client.change(uri, { text: `test_expect_success t '${parts.join('')}'\n${CLEAN}` });
    const delta = await client.ask('semanticTokens/full/delta', uri, {
      previousResultId: resultId,
    });
    for (const edit of delta.edits) data.splice(edit.start, edit.deleteCount, ...edit.data);
    const whole = await client.ask('semanticTokens/full', uri);
    expect(data).toEqual(whole.data);
    ({ resultId, data } = whole);
  });
  await fc.assert(property, { seed: 1 });
});

test('an edit costs only its own tokens, unless the last result is unknown', async () => {
  const since = (previousResultId) =>
    client.ask('semanticTokens/full/delta', uri, { previousResultId });
  await client.open(uri, "test_expect_success t 'a | b | c'");
  const { resultId } = await client.ask('semanticTokens/full', uri);
  await client.change(uri, { text: "test_expect_success t 'a | $b | c'" });
  expect((await since(resultId)).edits).toEqual([
    { start: 10, deleteCount: 10, data: [0, 2, 2, 4, 0, 0, 3, 1, 2, 0] },
  ]);
  expect((await since(resultId)).data).toHaveLength(25);
});

const declaring = (semanticTokens, workspace) =>
  connect(folder.start(['--lsp']), {
    workspace,
    textDocument: {
      semanticTokens: semanticTokens && {
        ...CAPABILITIES.textDocument.semanticTokens,
        ...semanticTokens,
      },
    },
  });

test.each([undefined, { requests: { range: true } }, { formats: [] }, { tokenTypes: ['class'] }])(
  'a client that declares %j is offered no tokens',
  async (semanticTokens) => {
    const other = await declaring(semanticTokens);
    await other.stop();
    expect(other.offered).not.toHaveProperty('semanticTokensProvider');
  },
);

test('a client gets only the types that it knows', async () => {
  const other = await declaring({ tokenTypes: ['comment', 'class', 'function'] });
  const tokens = await shown("test_expect_success t 'a b &&\nc $d # e'", other);
  await other.stop();
  expect(tokens).toBe('function:a function:c comment:# e');
});

test('a change of settings has the client ask again', async () => {
  const other = await declaring({}, { semanticTokens: { refreshSupport: true } });
  const before = await tokensOf("check t 'a'", other);
  await new Promise((resolve) => {
    other.connection.onRequest('workspace/semanticTokens/refresh', () => resolve());
    folder.write('.chainlint.json', '{"testFunctions": ["check"]}');
  });
  const { data } = await other.ask('semanticTokens/full', uri);
  await other.stop();
  expect([before, data]).toEqual([[], [0, 9, 1, 3, 0]]);
});
