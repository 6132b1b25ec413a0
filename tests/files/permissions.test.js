const { chmodSync, chownSync, readdirSync, statSync, symlinkSync } = require('node:fs');
const {
  BROKEN,
  CLEAN,
  REPAIRED,
  scratch,
  STRANGER,
  testAsRoot,
  testWith,
} = require('../helpers/scratch');

/** Runs with `t/locked` in the given mode. */
function runLocked(mode, args, prepare = () => undefined) {
  const folder = scratch({ 't/a.sh': CLEAN, 't/open/b.sh': CLEAN, 't/locked/c.sh': BROKEN });
  prepare(folder);
  chmodSync(folder.path('t/locked'), mode);
  const result = folder.runUnprivileged(args);
  chmodSync(folder.path('t/locked'), 0o755);
  return result;
}

describe('what cannot be read', () => {
  test.each(['t', 't/*', 't/**/*.sh', 't/*/*.sh', 't/locked/*.sh'])('is named under %s', (glob) => {
    expect(runLocked(0, [glob])).toMatchObject({
      status: 2,
      stderr: 'chainlint: t/locked: permission denied\n',
    });
  });

  test.each(['t', 't/**/*.sh'])('is named under %s if it can only be listed', (glob) => {
    expect(runLocked(0o444, [glob])).toMatchObject({
      status: 2,
      stderr: 'chainlint: t/locked/c.sh: permission denied\n',
    });
  });

  test.each(['t/open', 't/open/*.sh'])('is named under %s if a symlink leads to it', (glob) => {
    const link = (folder) => symlinkSync('../locked/c.sh', folder.path('t/open/link.sh'));
    expect(runLocked(0, [glob], link)).toMatchObject({
      status: 2,
      stderr: 'chainlint: t/open/link.sh: permission denied\n',
    });
  });

  test('does not matter where the glob does not reach, or the settings ignore it', () => {
    const ignore = (folder) => folder.write('.chainlint.json', '{"ignore": ["t/locked"]}');
    expect(runLocked(0, ['t/*.sh'])).toMatchObject({ status: 0, stderr: '' });
    expect(runLocked(0, ['t/**/*.sh'], ignore)).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('--fix', () => {
  const [OWNER, TEAM] = [54322, 54323];

  testAsRoot.each([OWNER, STRANGER.uid])("keeps the group and owner of user %d's file", (uid) => {
    const folder = scratch({ 'a.sh': BROKEN });
    chownSync(folder.path('a.sh'), uid, TEAM);
    chmodSync(folder.path('a.sh'), 0o664);
    // A new file here gets the directory's group, as elsewhere it gets its writer's first group.
    folder.shell('mkdir -m 777 t && chmod g+s t && mv a.sh t');
    expect(folder.runUnprivileged(['--fix', 't'], { gid: TEAM }).status).toBe(0);
    expect(statSync(folder.path('t/a.sh'))).toMatchObject({ uid, gid: TEAM, mode: 0o100664 });
    expect([folder.read('t/a.sh'), readdirSync(folder.path('t'))]).toEqual([REPAIRED, ['a.sh']]);
  });

  testWith('setfacl').each([`-m u:${OWNER}:rw a.sh`, `-d -m u:${OWNER}:rw .`])(
    'keeps the ACL after setfacl %s',
    (args) => {
      const folder = scratch({ 'a.sh': BROKEN });
      expect(folder.shell(`setfacl ${args}`).status).toBe(0);
      const before = folder.shell('getfacl a.sh').stdout;
      folder.run(['--fix', 'a.sh']);
      expect([folder.read('a.sh'), folder.shell('getfacl a.sh').stdout]).toEqual([
        REPAIRED,
        before,
      ]);
    },
  );

  test('reports the findings of a file that it may not write', () => {
    const folder = scratch({ 'a.sh': BROKEN });
    chmodSync(folder.path('a.sh'), 0o444);
    expect(folder.runUnprivileged(['--fix', 'a.sh'])).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('?!AMP?!'),
      stderr: expect.stringMatching(/a\.sh: not repaired: permission denied\n$/),
    });
  });
});
