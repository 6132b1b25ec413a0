// Reads and runs the cases in selftests/. docs/development.md describes their format.
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join, relative, resolve } = require('node:path');
const { DATA_RULES, QUOTINGS } = require('./quotings');

const DIRECTORY = join(__dirname, '../../selftests');
const MARK = / \?!([A-Z\d-]+)\?!/g;
const HEADER = /^(?:# settings: (.*)\n)?(?:# args: (.*)\n)?([^]*)/;
const FILE_LINE = /^# file: (.+)\n/m;
// The cases of other topics leave their set-up out.
const FOLLOWS_DATA = /^(?:unread|stale|unset|bats)\W/;

const FILES = fs.readdirSync(DIRECTORY, { recursive: true }).sort();
const NAMES = FILES.filter((file) => file.endsWith('.expect')).map((file) => file.slice(0, -7));

function read(file) {
  const path = join(DIRECTORY, file);
  return fs.existsSync(path) ? fs.readFileSync(path, 'utf8') : undefined;
}

function readCase(name) {
  const marked = read(`${name}.expect`);
  const [, settings, args, code] = HEADER.exec(read(`${name}.test`) ?? marked.replace(MARK, ''));
  const [expected, fixed] = [marked, read(`${name}.fixed`)].map(
    (text) => text && HEADER.exec(text)[3],
  );
  return { name, settings, args, code, expected, fixed };
}

/**
 * Every case in each of its forms. `run(product)` resolves to `{ actual, expected }`, which must be
 * equal. Cases of several files are written below `directory`.
 */
function selftests(directory) {
  return NAMES.map(readCase).flatMap((each) => {
    const { name, code } = each;
    if (code.search(FILE_LINE) === 0) {
      return { name, form: 'files', run: filesRunner(each, directory) };
    }
    const forms = code.startsWith('#!') ? { script: (text) => text } : QUOTINGS;
    return Object.entries(forms).map(([form, quote]) => ({
      name,
      form,
      run: textRunner(each, form, quote),
    }));
  });
}

function textRunner({ name, settings = '{}', code, expected, fixed }, form, quote) {
  const script = quote(code);
  const comparable = form === 'single-quoted' ? withoutQuoting : String;
  return async ({ lint, fix }) => {
    const options = {
      ...(!FOLLOWS_DATA.test(name) && { disable: DATA_RULES }),
      ...JSON.parse(settings),
    };
    const findings = await lint(script, options);
    const hasRepairs = fixed !== undefined || findings.some(isFixable);
    const repaired = hasRepairs ? await fix(script, options) : script;
    return {
      actual: {
        marked: comparable(withMarks(script, findings)),
        leftUnrepaired: hasRepairs ? (await lint(repaired, options)).filter(isFixable) : [],
        fixed: fixed && repaired,
      },
      expected: {
        marked: comparable(quote(expected)),
        leftUnrepaired: [],
        fixed: fixed && quote(fixed),
      },
    };
  };
}

/** The command itself checks these, in a repository of their own. */
function filesRunner({ settings, args = '.', code, expected, fixed }, parent) {
  const files = filesIn(code);
  const all = settings ? [...files, ['.chainlint.json', settings]] : files;
  const words = ['--no-cache', '--jobs=1', '--format=json', ...args.split(' ')];
  let directory;
  return async ({ command }) => {
    directory ??= writeRepository(all, parent);
    const { status, stdout, stderr } = await command(words, directory);
    if (status === 2) throw new Error(stderr);
    const { findings } = JSON.parse(stdout);
    const findingsIn = (file) =>
      findings.filter(({ path }) => relative(directory, resolve(directory, path)) === file);
    const marked = joinFiles(files, (file, text) => withMarks(text, findingsIn(file)));
    let repaired;
    if (fixed) {
      const copy = writeRepository(all, parent);
      await command(['--fix', ...words], copy);
      repaired = joinFiles(files, (file) => fs.readFileSync(join(copy, file), 'utf8'));
    }
    return { actual: { marked, fixed: repaired }, expected: { marked: expected, fixed } };
  };
}

/** As `[path, text]`. */
function filesIn(code) {
  const parts = code.split(FILE_LINE);
  return parts.flatMap((path, index) => (index % 2 === 1 ? [[path, parts[index + 1]]] : []));
}

const joinFiles = (files, textOf) =>
  files.map(([file, text]) => `# file: ${file}\n${textOf(file, text)}`).join('');

function writeRepository(files, parent) {
  const directory = join(fs.mkdtempSync(join(parent, 'case-')), 'project');
  fs.mkdirSync(join(directory, '.git'), { recursive: true });
  for (const [file, text] of files) {
    fs.mkdirSync(dirname(join(directory, file)), { recursive: true });
    fs.writeFileSync(join(directory, file), text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }
  return directory;
}

function withMarks(script, findings) {
  const lines = script.split('\n');
  const inOrder = findings.toSorted((a, b) => a.endColumn - b.endColumn);
  for (const { endLine, endColumn, rule } of inOrder.toReversed()) {
    const line = lines[endLine - 1];
    const mark = ` ?!${rule.toUpperCase()}?!`;
    lines[endLine - 1] = line.slice(0, endColumn - 1) + mark + line.slice(endColumn - 1);
  }
  return lines.join('\n');
}

const isFixable = ({ fixable }) => fixable;

/** Where a body ends in `'\''`, either side of the last quote is the same place to the shell. */
const withoutQuoting = (text) => text.replace(/['\\]/g, '');

/** The caller removes it. */
const makeDirectory = () => fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'chainlint-')));

/** Files that belong to no case. */
const strayFiles = () =>
  FILES.filter((file) => /\.(?:test|fixed)$/.test(file)).filter(
    (file) => !NAMES.includes(file.replace(/\.\w+$/, '')),
  );

const expectedRules = () =>
  NAMES.flatMap((name) => [...read(`${name}.expect`).matchAll(MARK)]).map(([, rule]) =>
    rule.toLowerCase(),
  );

module.exports = { expectedRules, makeDirectory, selftests, strayFiles };
