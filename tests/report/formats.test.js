const { symlinkSync } = require('node:fs');
const { BROKEN, CLEAN, scratch } = require('../helpers/scratch');

const DEMO = `#!/bin/sh
test_expect_success 'frobnicate all widgets' "
	for w in a b c
	do
		frob \\$w
	done >actual
	test_cmp expect actual
"
`;
const LOOP = "the next round of the loop forgets a failure here; end its body with '|| return 1'";
const AMP = "a failure of this statement is ignored; add '&&' after it";

const output = (format, text = DEMO, name = 'demo.sh') =>
  scratch({ [name]: text }).run([`--format=${format}`, '--', name]).stdout;

test('annotated shows the test as it stands in the file', () => {
  expect(output('annotated')).toBe(`# chainlint: demo.sh
# chainlint: frobnicate all widgets
3 	for w in a b c
4 	do
5 		frob \\$w ?!LOOP?!
6 	done >actual ?!AMP?!
7 	test_cmp expect actual
`);
});

test('annotated shows a finding outside any test with a little context', () => {
  expect(output('annotated', `a\nb\nc\ntest_done\n${CLEAN}`)).toBe(`# chainlint: demo.sh
# chainlint: (outside any test)
2 b
3 c
4 test_done ?!UNREACHABLE?!
5 test_expect_success 'clean' '
6 	a &&
`);
});

test('--compat prints the unquoted body in the words of chainlint.pl, and no legend', () => {
  expect(scratch({ 'demo.sh': DEMO }).run(['--compat', 'demo.sh'])).toMatchObject({
    status: 1,
    stderr: '',
    stdout: `# chainlint: demo.sh
# chainlint: frobnicate all widgets
3 	for w in a b c
4 	do
5 		frob $w ?!LINT: missing '|| return 1'?!
6 	done >actual ?!LINT: missing '&&'?!
7 	test_cmp expect actual
`,
  });
});

test('gcc', () => {
  expect(output('gcc')).toBe(
    `demo.sh:5:8: error: ${LOOP} [loop]\ndemo.sh:6:8: error: ${AMP} [amp]\n`,
  );
});

test('json', () => {
  const finding = { path: 'demo.sh', test: 'frobnicate all widgets', fixable: true, column: 8 };
  expect(JSON.parse(output('json'))).toEqual({
    version: 1,
    findings: [
      { ...finding, line: 5, endLine: 5, endColumn: 11, rule: 'loop', message: LOOP },
      { ...finding, line: 6, endLine: 6, endColumn: 14, rule: 'amp', message: AMP },
    ],
    summary: { scripts: 1, tests: 1, findings: 2 },
  });
});

test('the data formats are whole documents when clean', () => {
  expect(JSON.parse(output('json', CLEAN)).findings).toEqual([]);
  expect(JSON.parse(output('gitlab', CLEAN))).toEqual([]);
  expect(JSON.parse(output('sarif', CLEAN)).runs[0].results).toEqual([]);
});

test('github escapes its properties, and adds the annotated report', () => {
  const name = 'a,b:100%.sh';
  expect(output('github', BROKEN, name)).toBe(
    `::error file=a%2Cb%3A100%25.sh,line=2,col=2,title=chainlint amp::${AMP}\n${output('annotated', BROKEN, name)}`,
  );
});

test('gitlab fingerprints differ, and survive a line move', () => {
  const issues = JSON.parse(output('gitlab', BROKEN + BROKEN));
  const fingerprints = issues.map(({ fingerprint }) => fingerprint);
  expect(issues[0]).toMatchObject({
    description: AMP,
    check_name: 'amp',
    severity: 'major',
    location: { path: 'demo.sh', lines: { begin: 2 } },
  });
  expect(new Set(fingerprints).size).toBe(2);
  const moved = JSON.parse(output('gitlab', CLEAN + BROKEN + BROKEN));
  expect(moved.map(({ fingerprint }) => fingerprint)).toEqual(fingerprints);
});

test('sarif has encoded URIs, doubled braces and help for its rule', () => {
  const log = JSON.parse(output('sarif', "test_expect_success t 'a && b || true'", 'a b/é#.sh'));
  const [{ columnKind, results, tool }] = log.runs;
  expect([log.version, columnKind]).toEqual(['2.1.0', 'utf16CodeUnits']);
  expect(results[0].message.text).toContain("'{{ step || true; }}'");
  expect(results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: 'a%20b/%C3%A9%23.sh' },
    region: { startLine: 1, startColumn: 34, endLine: 1, endColumn: 38 },
  });
  expect(tool.driver.rules[results[0].ruleIndex]).toMatchObject({
    id: 'mask',
    help: { text: expect.stringContaining('Good:') },
  });
});

describe('sarif has the line hash that GitHub works out', () => {
  const fingerprints = (text) =>
    JSON.parse(output('sarif', text)).runs[0].results.map((each) => each.partialFingerprints);
  const hashes = (text) => fingerprints(text).map((each) => each.primaryLocationLineHash);

  // The values are those of the algorithm in GitHub's upload-sarif action.
  test('beside its own fingerprint', () =>
    expect(fingerprints(BROKEN)).toEqual([
      {
        'chainlint/v1': '4e51e986c8f2c6938de332b3da6efa6c',
        primaryLocationLineHash: 'c9f97b9b8377b9eb:1',
      },
    ]));
  test('whatever the blanks, the line ends and the lines above', () =>
    expect(hashes(CLEAN + BROKEN.replaceAll('\t', '  ').replaceAll('\n', '\r\n'))).toEqual([
      'c9f97b9b8377b9eb:1',
    ]));
  test('counting lines that look alike', () =>
    expect(hashes(BROKEN.replace('broken', '😀é').repeat(6))).toEqual([
      'fbbdea5790551582:1',
      'fbbdea5790551582:2',
      'fbbdea5790551582:3',
      '6d81529dbe260325:1',
      '813f42e6ab6a5148:1',
      'c9f97b9b8377b9eb:1',
    ]));
});

describe.each(
  Object.entries({
    github: (text) => /^::error file=(.*?),/.exec(text)[1],
    gitlab: (text) => JSON.parse(text)[0].location.path,
    sarif: (text) =>
      JSON.parse(text).runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri,
  }),
)("%s paths start at the repository's root", (format, pathIn) => {
  const folder = scratch({
    'repo/.git/HEAD': '',
    'repo/t/a.sh': BROKEN,
    'repo/module/.git': 'gitdir: ../.git/modules/module\n',
    'repo/module/t/a.sh': BROKEN,
    'worktree/.git': 'gitdir: ../repo/.git/worktrees/worktree\n',
    'worktree/t/a.sh': BROKEN,
    'plain/t/a.sh': BROKEN,
  });
  symlinkSync('repo/t', folder.path('link'));
  symlinkSync('t', folder.path('repo/alias'));
  symlinkSync('../plain/t', folder.path('repo/outside'));
  const from = (directory, args) =>
    folder.run([`--format=${format}`, ...args], { cwd: folder.path(directory), input: BROKEN })
      .stdout;

  test.each([
    ['from the root', 'repo', ['t'], 't/a.sh'],
    ['from below it', 'repo/t', ['a.sh'], 't/a.sh'],
    ['from above it', '.', ['repo/t'], 't/a.sh'],
    ['in a worktree', 'worktree/t', ['a.sh'], 't/a.sh'],
    ['in a submodule', 'repo/module/t', ['a.sh'], 't/a.sh'],
    ['above a submodule', 'repo/t', ['../module'], 'module/t/a.sh'],
    ['through a link into it', 'link', [folder.path('link/a.sh')], 't/a.sh'],
    ['through a link within it', 'repo', ['alias/a.sh'], 't/a.sh'],
    ['through a link out of it', 'repo/t', ['../outside/a.sh'], 'outside/a.sh'],
    ['for standard input', 'repo/t', ['--stdin-filename=new/b.sh', '-'], 't/new/b.sh'],
    ['but not without one', 'plain/t', ['a.sh'], 'a.sh'],
    ['nor with two', '.', ['repo/t', 'worktree/t'], 'repo/t/a.sh'],
  ])('%s', (_, directory, args, path) => expect(pathIn(from(directory, args))).toBe(path));

  if (format !== 'github') {
    test('and so do the fingerprints', () =>
      expect(from('repo/t', ['a.sh'])).toBe(from('repo', ['t/a.sh'])));
  }
});

describe.each(['annotated', 'git', 'github', 'gcc'])(
  'text from a script stays text in %s',
  (format) => {
    const forgery = '\n::error::x\n# chainlint: y\n\x1b[2J\r ?!AMP?! ?!LINT: z?! ##[error]';
    const lines = output(
      format,
      `test_expect_success '${forgery}' 'echo "${forgery}"; b'`,
      `${forgery}.sh`,
    ).split('\n');
    const count = (pattern) => lines.join('\n').match(pattern)?.length ?? 0;

    test('no control characters', () =>
      expect(lines.filter((line) => /\p{Cc}/u.test(line))).toEqual([]));
    test('no workflow commands', () => expect(count(/^\s*::/gm)).toBe(format === 'github' ? 1 : 0));
    test('no older workflow commands', () => expect(count(/##\[/g)).toBe(0));
    test('no headers', () => expect(count(/^# chainlint:/gm)).toBe(format === 'gcc' ? 0 : 2));
    test('no annotations', () =>
      expect(count(/\?!(?:AMP\?!|LINT: )/g)).toBe(format === 'gcc' ? 0 : 1));
  },
);

test('json and sarif give the other end of a finding', () => {
  const text =
    "test_expect_success t '\necho a >expect &&\necho b >expect &&\ncmp expect actual'\n";
  const message = "'expect' is overwritten here";
  expect(JSON.parse(output('json', text)).findings[0].related).toEqual({
    line: 3,
    column: 9,
    endLine: 3,
    endColumn: 15,
    message,
  });
  expect(JSON.parse(output('sarif', text)).runs[0].results[0].relatedLocations).toEqual([
    {
      id: 1,
      message: { text: message },
      physicalLocation: {
        artifactLocation: { uri: 'demo.sh' },
        region: { startLine: 3, startColumn: 9, endLine: 3, endColumn: 15 },
      },
    },
  ]);
});
