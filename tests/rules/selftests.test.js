// Runs the pairs in selftests/. docs/development.md describes their format.
const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { RULE_NAMES } = require('../../src/rules/registry');
const { DATA_RULES, fix, lint, QUOTINGS } = require('../helpers/core');

const DIRECTORY = join(__dirname, '../../selftests');
const ANNOTATION = / \?!([A-Z\d-]+)\?!/g;
// The cases of other topics leave their set-up out.
const FOLLOWS_DATA = /^(?:unread|stale|unset|bats)\W/;
const files = readdirSync(DIRECTORY, { recursive: true }).sort();
const names = files.filter((file) => file.endsWith('.test')).map((file) => file.slice(0, -5));

const read = (file) => readFileSync(join(DIRECTORY, file), 'utf8');

function annotate(script, options) {
  const lines = script.split('\n');
  for (const { endLine, endColumn, rule } of lint(script, options).toReversed()) {
    const line = lines[endLine - 1];
    const annotation = ` ?!${rule.toUpperCase()}?!`;
    lines[endLine - 1] = line.slice(0, endColumn - 1) + annotation + line.slice(endColumn - 1);
  }
  return lines.join('\n');
}

/** Where a body ends in `'\''`, either side of the last quote is the same place to the shell. */
const withoutQuoting = (text) => text.replace(/['\\]/g, '');

describe.each(names)('%s', (name) => {
  const [, settings = '{}', code] = /^(?:# settings: (.*)\n)?([^]*)/.exec(read(`${name}.test`));
  const options = {
    ...(!FOLLOWS_DATA.test(name) && { disable: DATA_RULES }),
    ...JSON.parse(settings),
  };
  const forms = code.startsWith('#!') ? { script: (text) => text } : QUOTINGS;

  test.each(Object.entries(forms))('%s', (form, quote) => {
    const script = quote(code);
    const comparable = form === 'single-quoted' ? withoutQuoting : String;
    expect(comparable(annotate(script, options))).toBe(comparable(quote(read(`${name}.expect`))));

    const repaired = fix(script, options);
    expect(lint(repaired, options).filter(({ fixable }) => fixable)).toEqual([]);
    if (existsSync(join(DIRECTORY, `${name}.fixed`))) {
      expect(repaired).toBe(quote(read(`${name}.fixed`)));
    }
  });
});

test('every expectation has its test', () => {
  expect(
    files.filter(
      (file) => /\.(?:expect|fixed)$/.test(file) && !names.includes(file.replace(/\.\w+$/, '')),
    ),
  ).toEqual([]);
});

test('every rule is expected somewhere', () => {
  const expected = names.flatMap((name) => [...read(`${name}.expect`).matchAll(ANNOTATION)]);
  expect(new Set(expected.map(([, rule]) => rule.toLowerCase()))).toEqual(new Set(RULE_NAMES));
});
