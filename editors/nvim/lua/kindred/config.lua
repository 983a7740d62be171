local M = {}

---@class kindred.Options
---@field cmd? string[] The server's command line.
---@field signs? boolean Mark changed lines in the sign column.
---@field words? boolean Mark changed words, and note where lines moved from.
---@field exclude_filetypes? string[] Buffers that the server never sees.
---@field max_file_size? integer Nor does it see buffers of more bytes than this.
---@field root_dir? fun(path: string): string? The folder to search for a file's copies; nil for none.
---@field settings? table The server's settings, as in .kindred.toml.

---@type kindred.Options
local defaults = {
  cmd = { 'kindred-lsp' },
  signs = true,
  words = true,
  exclude_filetypes = { 'gitcommit', 'gitrebase' },
  max_file_size = 2 * 1024 * 1024, -- The server's own default limit for the search for copies.
  root_dir = function(path)
    return require('kindred.root').find(path)
  end,
  settings = {},
}

M.options = vim.deepcopy(defaults)

--- Replaces the options, or raises an error and keeps the old ones.
---@param options kindred.Options
function M.set(options)
  for name, value in pairs(options) do
    if defaults[name] == nil then
      error(('Kindred: there is no option %q; see :help kindred-setup'):format(name), 0)
    elseif type(value) ~= type(defaults[name]) then
      error(('Kindred: the option %q must be a %s, not a %s'):format(name, type(defaults[name]), type(value)), 0)
    end
  end
  if options.cmd and type(options.cmd[1]) ~= 'string' then
    error('Kindred: the option "cmd" must start with the name of a program', 0)
  end
  M.options = vim.deepcopy(vim.tbl_extend('force', defaults, options))
end

return M
