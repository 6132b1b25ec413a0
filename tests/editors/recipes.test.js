const { join } = require('node:path');
const { recipe } = require('../helpers/docs');
const { BROKEN, scratch, testWith } = require('../helpers/scratch');

const setUp = (editor) => recipe('docs/editors.md', editor);

const BATS = '@test one {\n\t! frob\n\tverify\n}\n';

/** Opens the script, applies the first quick fix of its second line, and saves it. */
function inNeovim(name, text) {
  const folder = scratch({ 'init.lua': setUp('Neovim'), [name]: text });
  const home = Object.fromEntries(
    ['CACHE', 'CONFIG', 'DATA', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, folder.path('home')]),
  );
  const driver = `luafile ${join(__dirname, 'drive-neovim.lua').replaceAll(' ', '\\ ')}`;
  folder.exec('nvim', ['--headless', '-n', '-u', 'init.lua', name, '-c', driver, '-c', 'qall!'], {
    env: home,
  });
  return { ...JSON.parse(folder.read('seen.json')), saved: folder.read(name) };
}

testWith('nvim')('Neovim shows a break after an emoji at its column, and repairs it', () => {
  const script = (and) =>
    `test_expect_success 'one' "\n\techo \\"😀é\\" >expect${and}\n\tverify expect\n"\n`;
  expect(inNeovim('a.sh', script(''))).toEqual({
    before: ['amp expect'],
    after: [],
    saved: script(' &&'),
  });
});

testWith('nvim')('Neovim serves a Bats file', () => {
  expect(inNeovim('a.bats', BATS)).toMatchObject({
    before: [expect.stringMatching(/^errexit /)],
    after: [],
  });
});

testWith('nvim')('Neovim serves a ksh test with no ending', () => {
  expect(inNeovim('tests/first', `#!/bin/ksh -e\n! grep -q a log\nverify\n`)).toMatchObject({
    before: [expect.stringMatching(/^errexit /)],
    after: [],
  });
});

/** Saves the script, and returns the findings in the quickfix list. */
function inVim(name, text) {
  const folder = scratch({
    '.git/HEAD': '',
    '.chainlint.json': '{"warn": ["errexit"]}',
    vimrc: `filetype on\n${setUp('Vim')}`,
    [name]: text,
  });
  const record = `call writefile([json_encode(map(getqflist(), 'extend(v:val, {"name": bufname(v:val.bufnr)})'))], 'seen.json')`;
  const commands = ['write', record, 'qall!'].flatMap((command) => ['-c', command]);
  folder.exec('vim', ['-Nes', '-n', '-i', 'NONE', '-u', 'vimrc', ...commands, name]);
  return JSON.parse(folder.read('seen.json')).filter(({ valid }) => valid);
}

testWith('vim').each([
  ['two words.sh', BROKEN, 'e', /^a failure .*\[amp\]$/],
  ['a.bats', BATS, 'w', /\[errexit\]$/],
  ['tests/first', '#!/bin/ksh -e\n\t! frob\nverify\n', 'w', /\[errexit\]$/],
])('saving %s in Vim fills the quickfix list', (name, text, type, message) => {
  expect(inVim(name, text)).toMatchObject([
    { name, lnum: 2, col: 2, type, text: expect.stringMatching(message) },
  ]);
});

testWith('vim')('saving a script that is no test in Vim lists nothing', () => {
  expect(inVim('tools/build.sh', '#!/bin/sh -e\n! frob\nverify\n')).toEqual([]);
});
