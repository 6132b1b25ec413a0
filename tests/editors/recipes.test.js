const { join } = require('node:path');
const { recipe } = require('../helpers/docs');
const { BROKEN, scratch, testWith } = require('../helpers/scratch');

const setUp = (editor) => recipe('docs/editors.md', editor);

testWith('nvim')('Neovim shows a break after an emoji at its column, and repairs it', () => {
  const script = (and) =>
    `test_expect_success 'one' "\n\techo \\"😀é\\" >expect${and}\n\tverify\n"\n`;
  const folder = scratch({ 'init.lua': setUp('Neovim'), 'a.sh': script('') });
  const home = Object.fromEntries(
    ['CACHE', 'CONFIG', 'DATA', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, folder.path('home')]),
  );
  const driver = `luafile ${join(__dirname, 'drive-neovim.lua').replaceAll(' ', '\\ ')}`;
  folder.exec('nvim', ['--headless', '-n', '-u', 'init.lua', 'a.sh', '-c', driver, '-c', 'qall!'], {
    env: home,
  });
  expect(JSON.parse(folder.read('seen.json'))).toEqual({ before: ['amp expect'], after: [] });
  expect(folder.read('a.sh')).toBe(script(' &&'));
});

testWith('vim')('saving in Vim fills the quickfix list', () => {
  const folder = scratch({ vimrc: `filetype on\n${setUp('Vim')}`, 'two words.sh': BROKEN });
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
    'two words.sh',
  ]);
  expect(JSON.parse(folder.read('seen.json'))).toEqual([
    expect.objectContaining({
      name: 'two words.sh',
      lnum: 2,
      col: 2,
      text: expect.stringMatching(/^a failure .*\[amp\]$/),
    }),
  ]);
});
