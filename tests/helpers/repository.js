const { scratch } = require('./scratch');

const GIT_ENV = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
};

/** A scratch directory that is a repository, with `files` committed on `main`. */
function repository(files) {
  const folder = scratch(files);
  /** Runs commands that have to succeed, and returns what they print. */
  const sh = (commands) => {
    const { status, stdout, stderr } = folder.shell(`set -e; ${commands}`, { env: GIT_ENV });
    if (status !== 0) throw new Error(`${commands}: ${stderr}`);
    return stdout.trim();
  };
  const commit = () => sh('git add -A; git commit -q --allow-empty -m change; git rev-parse HEAD');
  sh('git init -q -b main');
  commit();
  return { ...folder, sh, commit };
}

/** A test whose first line, the second of its four, lacks its `&&`. */
const broken = (title) => `test_expect_success '${title}' '\n\tfrob ${title}\n\tcheck\n'\n`;

/** Lists every file below `directory` with its checksum. */
const snapshotOf = (folder, directory) =>
  folder.sh(`find ${directory} -type f -exec cksum {} + | sort`);

module.exports = { broken, GIT_ENV, repository, snapshotOf };
