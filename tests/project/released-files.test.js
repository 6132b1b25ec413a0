const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { BROKEN, scratch } = require('../helpers/scratch');

// Settings that use every key of that release, and the baseline that its --write-baseline wrote.
// They stand for what users have stored: never bring them up to date.
describe.each(['stored-with-0.1.0', 'stored-with-0.2.0', 'stored-with-0.3.0'])(
  'the files %s',
  (name) => {
    const project = () => {
      const folder = scratch();
      cpSync(join(__dirname, name), folder.directory, { recursive: true });
      return folder;
    };

    test('keep the suite clean, with no entry left over', () => {
      expect(project().run([])).toMatchObject({ status: 0, stdout: '', stderr: '' });
    });

    test('let a new finding through', () => {
      const folder = project();
      folder.write('t/t2-new.sh', BROKEN);
      expect(folder.places([])).toEqual(['t/t2-new.sh:2 amp']);
    });

    test('give the same baseline when it is written again', () => {
      const folder = project();
      expect(folder.run(['--write-baseline=again.json']).status).toBe(0);
      expect(folder.read('again.json')).toBe(folder.read('baseline.json'));
    });
  },
);
