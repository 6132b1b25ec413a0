const { repository } = require('../helpers/repository');
const { BROKEN, scratch } = require('../helpers/scratch');

const FILES = {
  '.gitignore': 'build/\n*.gen.sh\n/top.sh\n',
  't/.gitignore': '!kept.gen.sh\n!build/\nold.sh\n',
};
const KEPT = ['t/a.sh', 't/build/deep/b.sh', 't/kept.gen.sh', 't/top.sh'];
const IGNORED = ['build/t/a.sh', 't/a.gen.sh', 't/deep/old.sh', 'top.sh'];
const flagged = (folder, args, options) =>
  folder.places(args, options).map((place) => place.split(':')[0]);

describe.each([
  ['with Git', () => repository(FILES), {}],
  ['without Git', () => repository(FILES), { env: { PATH: '/nowhere' } }],
  ['without a repository', () => scratch(FILES), {}],
])('%s', (_, create, options) => {
  const folder = create();
  for (const path of [...KEPT, ...IGNORED]) folder.write(path, BROKEN);

  test.each([[[]], [['--gitignore', '.']], [['--gitignore', '**/*.sh']]])(
    '%j leaves out what is ignored',
    (args) => expect(flagged(folder, args, options)).toEqual(KEPT),
  );

  test('the files above an argument count', () => {
    expect(flagged(folder, ['--gitignore', 't'], options)).toEqual(KEPT);
  });

  test('an argument alone takes all of it in', () => {
    expect(flagged(folder, ['.'], options).sort()).toEqual([...KEPT, ...IGNORED].sort());
  });

  test.each(['build', 'build/t/a.sh', 'build/t/*.sh'])('%s is asked for, and taken', (path) => {
    expect(flagged(folder, ['--gitignore', path], options)).toEqual(['build/t/a.sh']);
  });

  test('--list-files names what is left out', () => {
    const lines = folder
      .run(['--list-files'], options)
      .stdout.match(/(?<=\t).*(?=\tignored by Git)/g);
    expect(lines).toEqual(IGNORED);
  });
});

test('a file that Git tracks is never ignored', () => {
  const folder = repository({ 't/a.sh': BROKEN });
  folder.write('.gitignore', '*.sh\n');
  folder.write('t/b.sh', BROKEN);
  expect(flagged(folder, [])).toEqual(['t/a.sh']);
});

test('a run in which all is ignored says so', () => {
  expect(scratch({ '.gitignore': 't\n', 't/a.sh': BROKEN }).run([])).toMatchObject({
    status: 0,
    stderr: 'chainlint: found no tests; every script is ignored by Git\n',
  });
});
