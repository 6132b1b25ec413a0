const { QuestionLog, QuestionReplay } = require('../../src/run/cache/questions');

/** Neighbours with methods that the log has never heard of. `disk` has each file's text. */
const neighboursOn = (disk) => ({
  load: (name) => ({ found: [{ path: `/${name}`, text: disk[name] }] }),
  loadFor: (name, _library, script) => [{ path: `/${name}`, text: disk[`${script[0]}/${name}`] }],
  options: () => disk.options,
});
const DISK = { outer: '1', inner: '1', 'a/local': '1', 'b/local': '1', options: ['-e'] };

/** As in a run, only the first script of a directory asks on behalf of a library. */
function scriptsSpoiltBy(change) {
  const log = new QuestionLog(neighboursOn(DISK));
  const { load, loadFor, options } = log.neighbours;
  const checks = {
    'a/1': () => [
      load('outer', 'a/1'),
      load('inner', '/outer'),
      loadFor('local', '/inner', 'a/1'),
      load('outer', '/inner'),
    ],
    'a/2': () => [load('outer', 'a/2')],
    'b/1': () => [load('inner', 'b/1'), loadFor('local', '/inner', 'b/1')],
    'b/2': () => [options('b/2')],
  };
  const logged = Object.entries(checks).map(([script, check]) => {
    const questions = log.startScript(script);
    check();
    return [script, questions];
  });
  const replay = new QuestionReplay(neighboursOn({ ...DISK, ...change }));
  return logged.filter(([, questions]) => !replay.confirms(questions)).map(([script]) => script);
}

test.each([
  [{}, []],
  [{ outer: '2' }, ['a/1', 'a/2', 'b/1']],
  [{ inner: '2' }, ['a/1', 'a/2', 'b/1']],
  [{ 'a/local': '2' }, ['a/1', 'a/2']],
  [{ 'b/local': '2' }, ['b/1']],
  [{ options: ['-x'] }, ['b/2']],
  [{ options: undefined }, ['b/2']],
])('the change %j spoils %j', (change, scripts) => {
  expect(scriptsSpoiltBy(change)).toEqual(scripts);
});

test('a question that names no file counts for every script', () => {
  const log = new QuestionLog(neighboursOn(DISK));
  log.startScript('a');
  log.neighbours.options();
  const replay = new QuestionReplay(neighboursOn({ options: [] }));
  expect(replay.confirms(log.startScript('b'))).toBe(false);
});

test('a question whose answer changed during the run is never confirmed', () => {
  const disk = { options: ['-e'] };
  const log = new QuestionLog(neighboursOn(disk));
  const questions = log.startScript('a');
  log.neighbours.options('a');
  disk.options = ['-x'];
  log.neighbours.options('a');
  expect(new QuestionReplay(neighboursOn(disk)).confirms(questions)).toBe(false);
});
