const { cpSync, existsSync, readdirSync } = require('node:fs');
const { dirname, join } = require('node:path');
const schema = require('../../chainlint.schema.json');
const { OPTIONS } = require('../../src/cli/options');
const { rulesPage } = require('../../src/report/rule-help');
const { fix, lint, QUOTINGS } = require('../helpers/core');
const { readPage, recipe, section } = require('../helpers/docs');
const { ROOT, scratch } = require('../helpers/scratch');
const { onTerminal, testOnTerminal } = require('../helpers/terminal');

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md'));
const inRoot = (args) => scratch().run(args, { cwd: ROOT });
const asTest = (body) => QUOTINGS['single-quoted'](`${body}\n`);
const asBatsTest = (body) => `@test "a title" {\n${body}\n}\n`;

/** For each row of the first table under a heading, the cells that are code and nothing else. */
function codeCells(page, heading) {
  const [table] = /(?:^\|.*\n)+/m.exec(section(page, heading));
  return table
    .split('\n')
    .map((row) =>
      Array.from(row.matchAll(/(?<=\| )`([^`]+)`(?= +\|)/g), ([, code]) =>
        code.replaceAll('\\|', '|'),
      ),
    )
    .filter((cells) => cells.length > 0);
}

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (target) =>
    Array.from(readPage(target).matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = Array.from(readPage(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g));
  const dead = links.filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(dead.map(([link]) => link)).toEqual([]);
});

test('the rules page is what `npm run docs` writes', () => {
  expect(readPage('docs/rules.md')).toBe(rulesPage());
});

testOnTerminal('the README shows real output', () => {
  const folder = scratch();
  cpSync(join(ROOT, 'examples'), folder.path('examples'), { recursive: true });
  expect(onTerminal(folder, '--color=never examples', { columns: 80 })).toContain(
    recipe('README.md', 'chainlint'),
  );
});

test('the manual shows a real JSON finding', () => {
  const { stdout } = inRoot(['--format=json', '--disable=all', '--enable=loop', 'examples']);
  expect(JSON.parse(stdout)).toEqual(JSON.parse(recipe('docs/usage.md', 'Formats')));
});

test('every option and setting is in the manual', () => {
  const options = Object.keys(OPTIONS).filter((name) => !OPTIONS[name].hidden);
  expect(options.filter((name) => !readPage('docs/usage.md').includes(`\`--${name}`))).toEqual([]);
  const keys = Object.keys(schema.properties);
  expect(keys.filter((key) => !readPage('docs/settings.md').includes(`\`${key}\``))).toEqual([]);
});

test('the sample settings and baseline are accepted', () => {
  const folder = scratch({
    '.chainlint.json': recipe('docs/settings.md', '.chainlint.json'),
    'baseline.json': recipe('docs/fixing.md', 'Format, version 1'),
    't/t0001-widgets.sh': readPage('examples/t0001-widgets.sh'),
    't/test-lib.sh': readPage('examples/test-lib.sh'),
  });
  expect(folder.places(['--baseline=baseline.json']).map((place) => place.split(' ')[1])).toEqual([
    'amp',
    'mask',
    'vacuous',
    'stale',
  ]);
});

test.each(codeCells('docs/fixing.md', 'Repairs'))('%s repairs %s', (rule, before, after) => {
  const inTest = rule === 'errexit' ? asBatsTest : asTest;
  expect(fix(inTest(before), { enable: [rule] })).toBe(inTest(after));
});

test.each(codeCells('docs/bats.md', 'chainlint and ShellCheck'))('%s is reported', (code) => {
  const isHelper = code.startsWith('gone ()');
  expect(lint(isHelper ? `${code}\n${asBatsTest('gone')}` : asBatsTest(code))).toHaveLength(1);
});

test('the settings in the upgrade steps leave only the rules of 0.1', () => {
  const [, settings] = /^```json\n([^]*?)^```/m.exec(readPage('docs/upgrading.md'));
  const folder = scratch({ '.chainlint.json': settings });
  cpSync(join(ROOT, 'examples'), folder.path('t'), { recursive: true });
  const rules = folder.places(['t']).map((place) => place.split(' ')[1]);
  expect(rules).toEqual(['loop', 'amp', 'mask', 'vacuous']);
});

test.each(codeCells('docs/chainlint-pl.md', 'What only chainlint reports'))(
  '%s is reported, but not with --compat',
  (body) => {
    expect(lint(asTest(body))).not.toEqual([]);
    expect(lint(asTest(body), { compat: true })).toEqual([]);
  },
);

test.each(codeCells('docs/chainlint-pl.md', 'What only chainlint.pl reports'))(
  '%s is clean',
  (body) => expect(lint(asTest(body))).toEqual([]),
);
