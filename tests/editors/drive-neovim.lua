-- Records the diagnostics of the open script, applies the first quick fix, and records them again.
local function places()
  return vim.tbl_map(function(each)
    return each.code .. ' ' .. vim.fn.getline(each.lnum + 1):sub(each.col + 1, each.end_col)
  end, vim.diagnostic.get(0))
end

local function await_diagnostics(count)
  vim.wait(30000, function() return #vim.diagnostic.get(0) == count end, 20)
  return places()
end

local before = await_diagnostics(1)
vim.ui.select = function(actions, _, choose) choose(actions[1]) end
vim.api.nvim_win_set_cursor(0, { 2, 0 })
vim.lsp.buf.code_action()
local after = await_diagnostics(0)
vim.cmd('write')
vim.fn.writefile({ vim.fn.json_encode({ before = before, after = after }) }, 'seen.json')
