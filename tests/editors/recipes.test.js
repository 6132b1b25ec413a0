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

testWith('vim').each([
  ['two words.sh', BROKEN, /^a failure .*\[amp\]$/],
  ['a.bats', BATS, /\[errexit\]$/],
])('saving %s in Vim fills the quickfix list', (name, text, message) => {
  const folder = scratch({ vimrc: `filetype on\n${setUp('Vim')}`, [name]: text });
  const record = `call writefile([json_encode(map(getqflist(), 'extend(v:val, {"name": bufname(v:val.bufnr)})'))], 'seen.json')`;
  folder.exec('vim', [
    '-Nes',
    '-n',
    '-i',
    'NONE',
    '-u',
    'vimrc',
    '-c',
    'write',
    '-c',
    record,
    '-c',
    'qall!',
    name,
  ]);
  expect(JSON.parse(folder.read('seen.json'))).toEqual([
    expect.objectContaining({
      name,
      lnum: 2,
      col: 2,
      text: expect.stringMatching(message),
    }),
  ]);
});
