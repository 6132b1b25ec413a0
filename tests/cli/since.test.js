const { FORMATS } = require('../../src/report/formats');
const { broken, GIT_ENV, repository, snapshotOf } = require('../helpers/repository');
const { CLEAN, scratch } = require('../helpers/scratch');

const OLD = broken('one') + broken('two') + broken('three');
const EDITED = OLD + broken('new');
const SINCE = ['--since', 'HEAD'];

/** A repository in which `t/a.sh` has three old findings, and a new one on line 14. */
function edited(files) {
  const repo = repository({ 't/a.sh': OLD, 't/b.sh': broken('other'), ...files });
  repo.write('t/a.sh', EDITED);
  return repo;
}

describe('what is new', () => {
  test('is reported whether it is unstaged, staged or committed, and only changed scripts are read', () => {
    const repo = edited({ 't/binary.sh': '\0\0\0' });
    for (const step of ['git tag -a start -m start', 'git add -A', 'git commit -qm new']) {
      repo.sh(step);
      const { status, stdout } = repo.run(['--since=start', '--format=json', 't']);
      expect(status).toBe(1);
      expect(JSON.parse(stdout)).toMatchObject({
        findings: [{ path: 't/a.sh', line: 14 }],
        summary: { scripts: 1, findings: 1 },
      });
    }
  });

  test('may be on a line that did not change', () => {
    const repo = repository({ 'a.sh': CLEAN });
    repo.write('a.sh', CLEAN.replace('\tb\n', '\tb\n\tc\n'));
    expect(repo.places([...SINCE, '.'])).toEqual(['a.sh:3 amp']);
  });

  test('is not a test that moved, but is one that was retitled', () => {
    const repo = repository({ 'a.sh': OLD });
    repo.write('a.sh', CLEAN + broken('three') + broken('one') + broken('2'));
    expect(repo.places([...SINCE, '.'])).toEqual(['a.sh:14 amp']);
  });

  test('is the right one of two findings with the same code', () => {
    const steps = '\tprepare the first of many things &&\n'.repeat(2);
    const script = (head) => `test_expect_success 't' '\n${head}${steps}\tfrob\n\tcheck\n'\n`;
    const repo = repository({ 'a.sh': script('') });
    repo.write('a.sh', script('\tfrob\n'));
    expect(repo.places([...SINCE, '.'])).toEqual(['a.sh:2 amp']);
  });

  test('takes in untracked scripts, and those that Git ignores only by name', () => {
    const repo = repository({ 'a.sh': OLD, '.gitignore': 'built.sh\n' });
    repo.write('new/copy.sh', broken('one'));
    repo.write('built.sh', broken('one'));
    expect(repo.places([...SINCE, '.'])).toEqual(['new/copy.sh:2 amp']);
    expect(repo.places([...SINCE, 'built.sh'])).toEqual(['built.sh:2 amp']);
  });

  test('is everything in a script that was no text', () => {
    const repo = repository({ 'a.sh': '\0\0\0' });
    repo.write('a.sh', broken('one'));
    expect(repo.places([...SINCE, '.'])).toEqual(['a.sh:2 amp']);
  });

  test.each(['a b.sh', '-a.sh', 'é"\\\n*.sh', ':(top)a.sh'])('is found in %j', (name) => {
    const repo = repository({ [name]: OLD });
    repo.write(name, EDITED);
    expect(repo.places([...SINCE, '.'])).toEqual([`${name}:14 amp`]);
  });

  test.each([
    ['core.autocrlf', 'git config core.autocrlf true'],
    ['eol', 'echo "*.sh text eol=crlf" >.git/info/attributes'],
  ])('is found in a CRLF checkout, by %s', (_, setUp) => {
    const repo = repository({ 'a.sh': broken('two\n&& lines') });
    repo.sh(`${setUp}; rm a.sh; git checkout -q a.sh`);
    repo.write('a.sh', repo.read('a.sh') + broken('new').replaceAll('\n', '\r\n'));
    expect(repo.places([...SINCE, '.'])).toEqual(['a.sh:8 amp']);
  });
});

describe.each([
  ['git mv', 'git mv t/a.sh t/c.sh'],
  ['a plain mv', 'mv t/a.sh t/c.sh'],
  ['a mv of which half is staged', 'mv t/a.sh t/c.sh; git rm -q --cached t/a.sh'],
  ['a mv with a split index', 'git update-index --split-index; mv t/a.sh t/c.sh'],
])('a rename by %s', (_, rename) => {
  test('brings only what was added, and the repository is left as it is', () => {
    const repo = repository({ 't/a.sh': OLD });
    repo.sh(rename);
    const before = snapshotOf(repo, '.');
    expect(repo.run([...SINCE, 't'])).toMatchObject({ status: 0, stdout: '', stderr: '' });
    expect(snapshotOf(repo, '.')).toBe(before);
    repo.write('t/c.sh', EDITED);
    expect(repo.places([...SINCE, 't'])).toEqual(['t/c.sh:14 amp']);
  });
});

test('a script is followed when another takes its name', () => {
  const repo = repository({ 'a.sh': OLD.repeat(4) });
  repo.sh('mv a.sh b.sh');
  repo.write('a.sh', '# quite another script\n'.repeat(30));
  expect(repo.places([...SINCE, '.'])).toEqual([]);
});

describe('a run with nothing to check', () => {
  const repo = repository({ 't/a.sh': OLD, 't/gone.sh': broken('gone') });
  repo.sh('rm t/gone.sh; touch t/a.sh');

  test.each(Object.keys(FORMATS))('passes as a clean one does in the format %s', (format) => {
    const { stdout } = scratch({ 'a.sh': CLEAN }).run([`--format=${format}`, '.']);
    expect(repo.run([...SINCE, `--format=${format}`, '-j2', 't'])).toMatchObject({
      status: 0,
      stdout: stdout.replace(/("scripts"|"tests"): 1/g, '$1: 0'),
      stderr: '',
    });
  });

  test('says that it found no tests only where something seems to declare them', () => {
    const other = repository({ 'a.sh': OLD });
    other.write('lib.sh', 'helper () { :; }\n');
    expect(other.run([...SINCE, '.'])).toMatchObject({ status: 0, stderr: '' });
    other.write('b.sh', OLD.replaceAll('test_expect_success', 'check_that'));
    expect(other.run([...SINCE, '.']).stderr).toContain('--test-functions check_that');
  });
});

describe('with other options', () => {
  test.each(Object.keys(FORMATS))('the format %s shows the new finding alone', (format) => {
    const alone = repository({ 't/a.sh': OLD.replace(/frob \w+/g, '$& &&') + broken('new') });
    const args = [`--format=${format}`, 't/a.sh'];
    expect(edited().run([...SINCE, ...args])).toMatchObject({
      status: 1,
      stdout: alone.run(args).stdout,
    });
  });

  test('threads change nothing', () => {
    const repo = edited();
    repo.write('t/b.sh', broken('other') + broken('new'));
    expect(repo.places([...SINCE, '-j3', 't'])).toEqual(['t/a.sh:14 amp', 't/b.sh:6 amp']);
  });

  test("the settings' files and ignore hold", () => {
    const repo = edited({ '.chainlint.json': '{"files": ["t"], "ignore": ["t/skip"]}' });
    repo.write('t/skip/c.sh', OLD);
    repo.write('elsewhere.sh', OLD);
    expect(repo.places(SINCE)).toEqual(['t/a.sh:14 amp']);
  });

  test('a baseline excuses more, is not called stale, and excuses nothing twice', () => {
    const repo = edited();
    repo.run(['--write-baseline=known.json', 't']);
    const args = [...SINCE, '--baseline=known.json', 't'];
    expect(repo.run(args)).toMatchObject({ status: 0, stderr: '' });
    repo.write('t/a.sh', EDITED.replace('check\n', 'check\n\tmore\n'));
    expect(repo.places(args)).toEqual(['t/a.sh:3 amp']);
  });

  test('--diff and --fix repair only what is new', () => {
    const repo = edited();
    expect(repo.run([...SINCE, '--diff', 't']).stdout.match(/^\+\t.*/gm)).toEqual([
      '+\tfrob new &&',
    ]);
    expect(repo.run([...SINCE, '--fix', 't'])).toMatchObject({
      status: 0,
      stdout: '',
      stderr: expect.stringContaining('repaired 1 finding in 1 script'),
    });
    expect(repo.read('t/a.sh')).toBe(EDITED.replace('frob new', '$& &&'));
    expect(repo.read('t/b.sh')).toBe(broken('other'));
  });

  test('standard input is compared with the file that it is named for', () => {
    const repo = repository({ 'a.sh': OLD });
    const args = (name) => [...SINCE, `--stdin-filename=${name}`, '-'];
    expect(repo.places(args('a.sh'), { input: EDITED })).toEqual(['a.sh:14 amp']);
    expect(repo.places(args('unsaved/b.sh'), { input: OLD })).toHaveLength(3);
    expect(repo.run(['--fix', ...args('a.sh')], { input: EDITED })).toMatchObject({
      status: 0,
      stdout: EDITED.replace('frob new', '$& &&'),
    });
    expect(repo.run(['--fix', ...args('a.sh'), '--since=nope'], { input: EDITED })).toMatchObject({
      status: 2,
      stdout: EDITED,
    });
  });
});

describe('places', () => {
  test('a subdirectory, a directory outside, and symlinks', () => {
    const repo = edited();
    expect(repo.places([...SINCE, '.'], { cwd: repo.path('t') })).toEqual(['a.sh:14 amp']);
    const outside = repository({});
    outside.sh(`ln -s ${repo.path('t')} suite; ln -s suite/a.sh link.sh`);
    expect(outside.places([...SINCE, 'suite'])).toEqual(['suite/a.sh:14 amp']);
    expect(outside.places([...SINCE, 'link.sh'])).toEqual(['link.sh:14 amp']);
    expect(scratch().places([...SINCE, repo.path('t')])).toEqual([`${repo.path('t/a.sh')}:14 amp`]);
  });

  test('a link out of every repository is as old as the link', () => {
    const repo = repository({ 'a.sh': CLEAN });
    repo.sh(`ln -s ${scratch({ 'b.sh': broken('one') }).path('b.sh')} b.sh`);
    expect(repo.places([...SINCE, '.'])).toEqual(['b.sh:2 amp']);
    repo.commit();
    expect(repo.run([...SINCE, '.']).status).toBe(0);
  });

  test("a worktree, also from one of Git's hooks", () => {
    const repo = repository({ 't/a.sh': OLD });
    repo.sh('git worktree add -q side; cd side; git commit -q --allow-empty -m side');
    repo.write('side/t/a.sh', EDITED);
    expect(repo.places([...SINCE, 'side'])).toEqual(['side/t/a.sh:14 amp']);
    repo.write('.git/hooks/pre-commit', '#!/bin/sh\ncd t && chainlint --since HEAD --format gcc .');
    expect(repo.sh('chmod +x .git/hooks/pre-commit; cd side; ! git commit -am new 2>&1')).toMatch(
      /^a\.sh:14:.*\[amp\]$/,
    );
  });

  test('a submodule is compared with the commit that its superproject had', () => {
    const repo = repository({ 'a.sh': CLEAN });
    const origin = repository({ 'a.sh': OLD }).directory;
    repo.sh(`git -c protocol.file.allow=always submodule add -q ${origin} sub`);
    expect(repo.places([...SINCE, '.'])).toHaveLength(3);
    repo.commit();
    repo.write('sub/a.sh', EDITED);
    expect(repo.places([...SINCE, '.'], { cwd: repo.path('sub') })).toEqual(['a.sh:14 amp']);
    repo.sh('git -C sub commit -qam new');
    expect(repo.places([...SINCE, '.'], { cwd: repo.path('sub') })).toEqual([]);
    expect(repo.places([...SINCE, 'sub'])).toEqual(['sub/a.sh:14 amp']);
  });
});

describe('a clone inside the repository', () => {
  function withClone(files) {
    const repo = edited(files);
    repo.write('t/libs/c.sh', broken('theirs'));
    repo.sh('cd t/libs; git init -q -b other; git add -A; git commit -qm theirs');
    repo.write('t/libs/c.sh', broken('theirs') + broken('edit'));
    return repo;
  }

  test.each(['main', 'HEAD'])('is passed over if it is ignored, since %s', (name) => {
    const repo = withClone({ '.gitignore': 'libs/\n' });
    expect(repo.run([`--since=${name}`, 't']).status).toBe(1);
    expect(repo.places([`--since=${name}`, 't'])).toEqual(['t/a.sh:14 amp']);
  });

  test('is checked if it is asked for, though ignored', () => {
    const repo = withClone({ '.gitignore': 'libs/\n' });
    expect(repo.places([...SINCE, 't/libs'])).toEqual(['t/libs/c.sh:6 amp']);
    expect(repo.places(['--since=main', 't/b.sh', 't/libs/c.sh'])).toHaveLength(2);
  });

  test('is new as a whole if it is not ignored, and lacks the revision', () => {
    const repo = withClone();
    expect(repo.places(['--since=main', 't'])).toHaveLength(3);
    expect(repo.run(['--since=nope', 't']).status).toBe(2);
  });
});

describe('before the first commit', () => {
  const folder = scratch({ 'staged.sh': broken('one'), 'untracked.sh': broken('two') });
  folder.shell('git init -q -b main && git add staged.sh', { env: GIT_ENV });
  const emptyTree = folder.shell('git hash-object -t tree /dev/null').stdout.trim();

  test.each(['HEAD', 'main', 'main...', emptyTree])('everything is new since %s', (name) => {
    expect(folder.places([`--since=${name}`, '.'])).toHaveLength(2);
  });
  test('another branch is unknown', () => expect(folder.run(['--since=x', '.']).status).toBe(2));
});

describe('three dots mean the merge base', () => {
  function diverged() {
    const repo = repository({ 'a.sh': broken('old') });
    repo.sh('git branch topic');
    repo.write('a.sh', CLEAN);
    repo.write('main.sh', broken('main'));
    repo.commit();
    repo.sh('git checkout -q topic');
    repo.write('b.sh', broken('new'));
    repo.commit();
    return repo;
  }

  test.each(['main...', 'main...topic', '...main'])('in %s', (name) => {
    expect(diverged().places([`--since=${name}`, '.'])).toEqual(['b.sh:2 amp']);
  });

  test('also while that branch is being merged', () => {
    const repo = diverged();
    repo.sh('git merge -q --no-commit main');
    expect(repo.places(['--since=main...', '.'])).toEqual(['b.sh:2 amp']);
  });

  test.each(['nope...', 'main...'])('and %s is refused where there is none', (name) => {
    const repo = diverged();
    repo.sh('git checkout -q --orphan alone; git commit -qm alone');
    expect(repo.run([`--since=${name}`, '.'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`no merge base for '${name}'`),
    });
  });
});

describe('what cannot be done is status 2, with the cure', () => {
  const repo = edited();
  const refusal = (pattern) => ({ status: 2, stdout: '', stderr: expect.stringMatching(pattern) });

  test.each(['nope', '--output=x', '-h', 'HEAD..HEAD', 'HEAD:t', 'HEAD\nHEAD'])('%j', (name) => {
    expect(repo.run([`--since=${name}`, 't'])).toMatchObject(
      refusal(/^chainlint: --since: unknown revision [^]*git fetch.*\n$/),
    );
  });

  test('a shallow clone', () => {
    const origin = edited();
    origin.commit();
    origin.sh('git clone -q --depth 1 "file://$PWD" clone');
    expect(origin.run(['--since=HEAD~', 'clone'])).toMatchObject(refusal(/git fetch --unshallow/));
  });

  test('no git', () => {
    expect(repo.run([...SINCE, 't'], { env: { PATH: repo.directory } })).toMatchObject(
      refusal(/needs git; install it/),
    );
  });

  test('no repository, or a damaged one', () => {
    const folder = scratch({ 'a.sh': OLD, 'b.sh': OLD });
    expect(folder.run([...SINCE, '.'])).toMatchObject(
      refusal(/^chainlint: a.sh and 1 more: not in a Git repository; .*--since\n$/),
    );
    folder.write('.git', 'junk');
    expect(folder.run([...SINCE, '.'])).toMatchObject(refusal(/^chainlint: .*git failed.*\n$/));
  });

  test('options that do not fit', () => {
    expect(repo.run([...SINCE, '--write-baseline=x.json', 't'])).toMatchObject(
      refusal(/do not go together/),
    );
    expect(repo.run([...SINCE, '-'], { input: OLD })).toMatchObject(refusal(/--stdin-filename/));
  });
});

test('in a plain script, --since and a baseline both tell the new finding from the old', () => {
  const old = '#!/bin/sh\nset -e\n! frob old\nfrob\n';
  const repo = repository({ 'tests/upgrade': old });
  repo.run(['--write-baseline=known.json', 'tests']);
  repo.write('tests/upgrade', old.replace('! frob old', '! frob new\n$&'));
  for (const option of ['--since=HEAD', '--baseline=known.json']) {
    expect(repo.places([option, 'tests'])).toEqual(['tests/upgrade:3 errexit']);
  }
});
