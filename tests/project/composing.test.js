const { Project } = require('../../src/project/project');
const { resolveSettings, warningRules } = require('../../src/lint/settings');
const { scratch } = require('../helpers/scratch');

const OWN = '.chainlint.json';
const EMPTY_BASELINE = { version: 1, files: {} };

/** Each file is text, or a value to be written as JSON. */
function projectOf(files, overrides = {}) {
  const folder = scratch();
  for (const [name, value] of Object.entries(files)) {
    folder.write(name, typeof value === 'string' ? value : JSON.stringify(value));
  }
  const read = [];
  const project = new Project({ options: {}, ...overrides }, (path) => read.push(path));
  const setup = (script) => project.setupFor(folder.path(script));
  const levelOf = (rule, script) => {
    const { layers } = setup(script);
    if (!resolveSettings(layers).rules.has(rule)) return 'off';
    return warningRules(layers).has(rule) ? 'warning' : 'error';
  };
  const ignores = (script) => setup(script).config.ignores(folder.path(script));
  return { path: folder.path, read, setup, levelOf, ignores };
}

describe('extends', () => {
  test('rules are switched in turn, ignore adds up, and other keys are replaced', () => {
    const { path, setup, levelOf, ignores } = projectOf({
      [OWN]: {
        files: ['t'],
        ignore: ['t/vendor'],
        disable: ['amp', 'loop'],
        commands: ['frob'],
        libraryPath: ['libs'],
        baseline: 'known.json',
        format: 'gcc',
        cache: false,
      },
      'known.json': EMPTY_BASELINE,
      [`t/${OWN}`]: { extends: `../${OWN}`, enable: ['loop'], ignore: ['old'], commands: ['x'] },
    });
    expect(['amp', 'loop'].map((rule) => levelOf(rule, 't/a.sh'))).toEqual(['off', 'error']);
    expect(['t/a.sh', 't/vendor/a.sh', 't/old/a.sh'].map(ignores)).toEqual([false, true, true]);
    const { layers, config, baseline, cache } = setup('t/a.sh');
    expect(resolveSettings(layers)).toMatchObject({
      commands: new Set(['x']),
      libraryPath: [path('libs')],
    });
    expect([config.files, config.format, cache]).toEqual([['../t'], 'gcc', false]);
    expect(baseline.path).toBe(path('known.json'));
  });

  test('takes a list, goes to any depth, and tells which files were read', () => {
    const { path, read, levelOf, ignores } = projectOf({
      [OWN]: { extends: ['ci/one.json', 'ci/two.json'] },
      'ci/one.json': { extends: 'base.json', disable: ['loop'] },
      'ci/two.json': { enable: ['loop'] },
      'ci/base.json': { warn: ['amp'], ignore: ['**/vendor', 't'] },
    });
    expect(['amp', 'loop'].map((rule) => levelOf(rule, 'a.sh'))).toEqual(['warning', 'error']);
    expect(['t/a.sh', 't/vendor/a.sh'].map(ignores)).toEqual([false, true]);
    expect(read).toEqual(expect.arrayContaining([path('ci/base.json'), path('ci/two.json')]));
  });
});

describe('overrides', () => {
  test('apply in turn to what they match, and options win', () => {
    const files = {
      [OWN]: {
        warn: ['amp'],
        overrides: [
          { files: ['old', '**/*.t'], disable: ['amp'] },
          { files: ['old/strict/**'], enable: ['amp'] },
          { files: ['new/'], warn: [] },
        ],
      },
    };
    const scripts = ['a.sh', 'x/a.t', 'old/a.sh', 'old/strict/a.sh', 'new/a.sh'];
    const { levelOf, setup } = projectOf(files);
    expect(scripts.map((script) => levelOf('amp', script)).join()).toBe(
      'warning,off,off,error,error',
    );
    expect(setup('x/b.sh')).toBe(setup('a.sh'));
    expect(projectOf(files, { options: { warn: ['amp'] } }).levelOf('amp', 'old/a.sh')).toBe(
      'warning',
    );
  });

  test('of an extended file start from its directory, and give way to the file that extends it', () => {
    const { levelOf } = projectOf({
      [OWN]: { overrides: [{ files: ['t/old'], disable: ['amp', 'loop'] }] },
      [`t/${OWN}`]: { extends: `../${OWN}`, enable: ['loop'] },
    });
    expect(['amp', 'loop'].map((rule) => levelOf(rule, 't/old/a.sh'))).toEqual(['off', 'error']);
  });

  test('can give a baseline, and take it away', () => {
    const { path, setup } = projectOf({
      [OWN]: {
        overrides: [
          { files: ['old'], baseline: 'known.json' },
          { files: ['old/mended'], baseline: null },
        ],
      },
      'known.json': EMPTY_BASELINE,
    });
    expect(
      ['a.sh', 'old/a.sh', 'old/mended/a.sh'].map((each) => setup(each).baseline?.path),
    ).toEqual([undefined, path('known.json'), undefined]);
  });
});

test.each([
  [{ warn: ['pipe'] }, 'pipe', 'warning'],
  [{ warn: ['all'] }, 'pipe', 'off'],
  [{ warn: ['all'], enable: ['pipe'] }, 'pipe', 'warning'],
  [{ warn: ['amp'], disable: ['amp'] }, 'amp', 'off'],
  [{ warn: ['amp'], disable: ['all'] }, 'amp', 'warning'],
  [{}, 'amp', 'error'],
])('under %j, %s is %s', (settings, rule, level) => {
  expect(projectOf({ [OWN]: settings }).levelOf(rule, 'a.sh')).toBe(level);
});

test('comments and trailing commas are allowed, and // in a string is no comment', () => {
  const text = '\ufeff// Ours.\r\n{ /* for now */ "disable": ["amp",], "commands": ["a//b"], }';
  const { layers } = projectOf({ [OWN]: text }).setup('a.sh');
  expect(layers[0]).toMatchObject({ disable: ['amp'], commands: ['a//b'] });
});

test.each([
  [
    { extends: 'gone.json' },
    /chainlint\.json: 'extends' names \S*gone\.json, which does not exist$/,
  ],
  [{ extends: OWN }, /'extends' goes in a circle: \S*chainlint\.json -> \S*chainlint\.json$/],
  [{ extends: 'back.json' }, /circle: \S*chainlint\.json -> \S*back\.json -> \S*chainlint\.json$/],
  [{ extends: 'bad.json' }, /^\S*bad\.json: there is no rule 'ampp'; did you mean 'amp'\?$/],
  [{ extend: 'x' }, /unknown key 'extend'; did you mean 'extends'\?$/],
  [{ warnings: [] }, /did you mean 'warn'\?$/],
  [{ 'test-functions': [] }, /did you mean 'testFunctions'\?$/],
  [{ rules: {} }, /unknown key 'rules'$/],
  [{ warn: ['shellcheck'] }, /there is no rule 'shellcheck'$/],
  [{ overrides: [{ disable: [] }] }, /'overrides\/0': lacks "files"$/],
  [{ extends: 1 }, /'extends': expected string or array, found number$/],
  [{ extends: '' }, /'extends': is empty$/],
  [{ format: 'GCC' }, /'format': expected one of "full",.*"sarif"$/],
  [
    { overrides: [{ files: ['t'], warn: 'amp' }] },
    /'overrides\/0\/warn': expected array, found string$/,
  ],
  [{ overrides: [{ files: ['t'], disabel: [] }] }, /in 'overrides\/0'; did you mean 'disable'\?$/],
  [{ overrides: [{ files: ['t'], format: 'gcc' }] }, /it belongs at the top level$/],
  [{ overrides: [{ files: ['nowhere'], enable: ['x'] }] }, /there is no rule 'x'$/],
  [{ overrides: [{ files: ['!t'] }] }, /takes no patterns that start with '!'$/],
])('%j is a clear error', (settings, message) => {
  const { setup } = projectOf({
    [OWN]: settings,
    'back.json': { extends: OWN },
    'bad.json': { enable: ['ampp'] },
  });
  expect(() => setup('a.sh')).toThrow(message);
});
