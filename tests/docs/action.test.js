// Runs the steps of action.yml, and the GitLab job of the manual, much as those services would.
const { stripVTControlCharacters } = require('node:util');
const { chmodSync, existsSync } = require('node:fs');
const { delimiter, dirname, join } = require('node:path');
const { parse } = require('yaml');
const { readPage, recipe } = require('../helpers/docs');
const { broken, GIT_ENV, repository, snapshotOf } = require('../helpers/repository');
const { ROOT, scratch, STRANGER, testAsRoot } = require('../helpers/scratch');

const action = parse(readPage('action.yml'));
const ZEROS = '0'.repeat(40);

// `main` gains a finding after `topic` has left it, and mends one that `topic` still has.
const origin = repository({ 't/a.sh': broken('old'), 't/mended.sh': broken('mended') });
const start = origin.sh('git rev-parse HEAD');
origin.sh('git checkout -q -b topic');
origin.write('t/a.sh', broken('old') + broken('first'));
const first = origin.commit();
origin.write('t/with space.sh', broken('second'));
const topic = origin.commit();
origin.sh('git checkout -q main; git rm -q t/mended.sh');
origin.write('t/main.sh', broken('main'));
const main = origin.commit();
origin.sh('git checkout -q -b merged; git merge -q topic; git checkout -q main');
origin.sh('git checkout -q -b rebased topic; git rebase -q main; git checkout -q main');
origin.sh('git checkout -q -b updated topic; git merge -q main; git checkout -q main');
origin.sh('git config uploadpack.allowFilter true');

const BROUGHT = ['t/a.sh:6', 't/with space.sh:2'];
const PULL_REQUEST = {
  event_name: 'pull_request',
  event: { pull_request: { base: { sha: start }, head: { sha: topic } } },
};
const push = (branch, before) => ({
  event_name: 'push',
  ref: `refs/heads/${branch}`,
  event: { before, repository: { default_branch: 'main' } },
});

/** A machine with a checkout of `branch` in `work`, and an npm that needs no network. */
function runner(branch, depth = '--depth=1') {
  const machine = scratch({
    'bin/npm': `#!/bin/sh\ntest "$1" != ci || ln -s '${ROOT}/node_modules' .\n`,
    'temp/.keep': '',
  });
  chmodSync(machine.path('bin/npm'), 0o755);
  origin.sh(`git clone -q ${depth} -b ${branch} "file://$PWD" ${machine.path('work')}`);
  return machine;
}

let builtHome;

/** Returns the result of the last step that ran. The first call alone builds. */
function runAction(machine, github, inputs = {}) {
  const context = { github: { token: 'token', ...github }, inputs: {}, steps: {} };
  const lookUp = (path) => path.split('.').reduce((value, key) => value?.[key], context) ?? '';
  const expand = (text) => text.replace(/\$\{\{ (\S+) \}\}/g, (_, path) => lookUp(path));
  for (const [name, input] of Object.entries(action.inputs)) {
    context.inputs[name] = { paths: 't', ...inputs }[name] ?? expand(input.default);
  }
  let result;
  for (const step of action.runs.steps) {
    const [, left, right] = /^(\S+) != '(\w+)'$/.exec(step.if ?? '') ?? [];
    if (step.if && lookUp(left) === right) continue;
    if (step.id === 'build' && builtHome) {
      origin.sh(`rm -rf ${builtHome}/history.git`);
      context.steps.build = { outputs: { home: builtHome } };
      continue;
    }
    machine.write('output', '');
    result = machine.exec('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', step.run], {
      cwd: join(machine.path('work'), expand(step['working-directory'] ?? '.')),
      env: {
        ...GIT_ENV,
        PATH: machine.path('bin') + delimiter + process.env.PATH,
        GITHUB_ACTION_PATH: ROOT,
        GITHUB_EVENT_NAME: github.event_name,
        GITHUB_OUTPUT: machine.path('output'),
        GITHUB_REF: github.ref ?? 'refs/pull/1/merge',
        GITHUB_REPOSITORY: origin.directory.slice(dirname(origin.directory).length + 1),
        GITHUB_SERVER_URL: `file://${dirname(origin.directory)}`,
        RUNNER_TEMP: machine.path('temp'),
        ...Object.fromEntries(
          Object.entries(step.env ?? {}).map(([name, value]) => [name, expand(value)]),
        ),
      },
    });
    if (result.status !== 0) break;
    const outputs = machine.read('output').matchAll(/^(\w+)=(.*)/gm);
    context.steps[step.id] = {
      outputs: Object.fromEntries(Array.from(outputs, ([, name, value]) => [name, value])),
    };
    builtHome = context.steps.build.outputs.home;
  }
  const annotations = result.stdout.matchAll(/^::error file=(.*?),line=(\d+)/gm);
  return { ...result, places: Array.from(annotations, ([, file, line]) => `${file}:${line}`) };
}

test('the log gives each finding with its reason', () => {
  const { stdout } = runAction(runner('merged'), PULL_REQUEST, {});
  expect(stripVTControlCharacters(stdout)).toMatch(/^t\/a\.sh:6:\d+: amp: a failure/m);
});

test("action.yml and the manual's workflow pass action-validator, which refuses a broken one", () => {
  const { validateAction, validateWorkflow } = require('@action-validator/core');
  expect(validateAction(readPage('action.yml')).errors).toEqual([]);
  expect(validateAction(readPage('action.yml').replace('shell: bash', '')).errors).not.toEqual([]);
  expect(validateWorkflow(recipe('docs/gates.md', 'GitHub Actions')).errors).toEqual([]);
});

test('nothing is pasted into a script', () => {
  expect(action.runs.steps.filter(({ run }) => run.includes('${{'))).toEqual([]);
});

test.each([
  ["a pull request's merge commit", ['merged'], PULL_REQUEST, BROUGHT],
  ['the same in a full clone', ['merged', ''], PULL_REQUEST, BROUGHT],
  [
    "a pull request's own head",
    ['topic'],
    { ...PULL_REQUEST, event: { pull_request: { base: { sha: main }, head: { sha: topic } } } },
    BROUGHT,
  ],
  ['a checkout that is not the pull request', ['main'], PULL_REQUEST, ['t/a.sh:2', 't/main.sh:2']],
  [
    'a merge queue',
    ['merged'],
    { event_name: 'merge_group', event: { merge_group: { base_sha: main } } },
    BROUGHT,
  ],
  ['a push', ['topic'], push('topic', first), ['t/with space.sh:2']],
  ['a push of a new branch', ['topic'], push('topic', ZEROS), BROUGHT],
  ['a forced push', ['topic'], push('topic', '1'.repeat(40)), BROUGHT],
  ['a push after a rebase', ['rebased'], push('rebased', topic), BROUGHT],
  ['a push after merging the default branch', ['updated'], push('updated', topic), BROUGHT],
  ['the same push in a full clone', ['updated', ''], push('updated', topic), BROUGHT],
  ['a push to the default branch', ['main'], push('main', start), ['t/main.sh:2']],
  ['the first push of all', ['main'], push('main', ZEROS), ['t/a.sh:2', 't/main.sh:2']],
  ['a scheduled run', ['main'], { event_name: 'schedule' }, ['t/a.sh:2', 't/main.sh:2']],
])('%s gets its annotations, and the checkout stays as it is', (_, checkout, github, places) => {
  const machine = runner(...checkout);
  const before = snapshotOf(origin, machine.path('work'));
  expect(runAction(machine, github)).toMatchObject({ status: 1, places });
  expect(snapshotOf(origin, machine.path('work'))).toBe(before);
});

test.each([
  [{ since: 'none' }, 1, ['t/a.sh:2', 't/a.sh:6', 't/main.sh:2', 't/with space.sh:2']],
  [{ since: 'origin/topic' }, 1, ['t/main.sh:2']],
  [{ since: 'HEAD' }, 0, []],
  [{ since: 'HEAD~1' }, 1, BROUGHT],
  [{ since: 'HEAD^2' }, 1, ['t/main.sh:2']],
  [{ since: 'origin/topic~' }, 1, ['t/main.sh:2', 't/with space.sh:2']],
  [{ since: 'rebased...' }, 1, BROUGHT],
  [{ since: 'HEAD~99' }, 128, []],
  [{ since: '--nope' }, 128, []],
  [{ paths: '"t/with space.sh"\nt/m*.sh\n' }, 1, ['t/with space.sh:2']],
  [{ paths: '.', 'working-directory': 't' }, 1, BROUGHT],
  [{ options: '--disable amp\n--enable pipe' }, 0, []],
  [{ paths: '' }, 1, BROUGHT],
])('the inputs %j give status %d', (inputs, status, places) => {
  expect(runAction(runner('merged'), PULL_REQUEST, inputs)).toMatchObject({ status, places });
});

testAsRoot("in a container job, the workspace may be another user's", () => {
  const machine = runner('merged');
  origin.sh(`chown -R ${STRANGER.uid} ${machine.path('work')}`);
  expect(runAction(machine, PULL_REQUEST)).toMatchObject({ status: 1, places: BROUGHT });
});

test.each([
  ['main', true],
  ['topic', false],
  ['merged', false],
])('under pull_request_target, with %s checked out, a warning is %j', (branch, isDue) => {
  const { stdout } = runAction(runner(branch), {
    ...PULL_REQUEST,
    event_name: 'pull_request_target',
  });
  expect(/^::warning .*pull_request_target/m.test(stdout)).toBe(isDue);
});

test('shell syntax in an input is only text', () => {
  const machine = runner('merged');
  const { status, stderr } = runAction(machine, PULL_REQUEST, { paths: 't; touch ran `>ran`' });
  expect([status, existsSync(machine.path('work/ran'))]).toEqual([2, false]);
  expect(stderr).toContain('`>ran`: no such file');
});

test.each([
  ['topic', { CI_MERGE_REQUEST_DIFF_BASE_SHA: start }],
  ['merged', { CI_MERGE_REQUEST_DIFF_BASE_SHA: start, CI_MERGE_REQUEST_TARGET_BRANCH_SHA: main }],
])('the GitLab job reports what a merge request brought, on %s', (branch, env) => {
  const machine = runner(branch);
  const { script } = parse(recipe('docs/gates.md', 'GitLab CI')).chainlint;
  const commands = `set -e; PATH=${machine.path('bin')}:$PATH\n${script.join('\n')}`;
  expect(machine.shell(commands, { cwd: machine.path('work'), env }).status).toBe(1);
  const report = JSON.parse(machine.read('work/code-quality.json'));
  expect(report.map(({ location }) => `${location.path}:${location.lines.begin}`)).toEqual(BROUGHT);
});
