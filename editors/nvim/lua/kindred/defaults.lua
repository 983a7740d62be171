-- Neovim maps K and sets some options when any server attaches, and takes them back only when the last one has left.
-- Kindred attaches to every file, so it would hold K everywhere, and keep alive what another server left behind.
local compat = require('kindred.compat')

local M = {}

local OPTIONS = {
  omnifunc = 'v:lua.vim.lsp.omnifunc',
  tagfunc = 'v:lua.vim.lsp.tagfunc',
  formatexpr = 'v:lua.vim.lsp.formatexpr()',
}

--- Undoes Neovim's defaults in a buffer, unless they serve another server. The user's own mapping of K stays.
---@param bufnr integer
---@param leaving? integer The id of a client that is detaching.
function M.restore(bufnr, leaving)
  if vim.fn.has('nvim-0.8') == 0 then
    return
  end
  local alone, hovers = true, false
  for _, client in pairs(compat.clients(bufnr)) do
    if client.name ~= 'kindred' and client.id ~= leaving then
      alone = false
      hovers = hovers or compat.call(client, 'supports_method', 'textDocument/hover')
    end
  end
  for _, mapping in ipairs(hovers and {} or vim.api.nvim_buf_get_keymap(bufnr, 'n')) do
    if mapping.lhs == 'K' and mapping.desc == 'vim.lsp.buf.hover()' then
      vim.api.nvim_buf_del_keymap(bufnr, 'n', 'K')
    end
  end
  -- Kindred's own definitions, which only lead from a marker to its targets, make Neovim set tagfunc.
  local taken = leaving and OPTIONS or { tagfunc = OPTIONS.tagfunc }
  for name, default in pairs(alone and taken or {}) do
    if vim.bo[bufnr][name] == default then
      vim.bo[bufnr][name] = ''
    end
  end
end

return M
