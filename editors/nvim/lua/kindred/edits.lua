-- Applies the edits of code actions, and only to the text that they were made for. The server does not see a buffer
-- that belongs to another root or to none, and any buffer can change while a menu is open.
local compat = require('kindred.compat')
local message = require('kindred.message')

local M = {}

local APPLY = 'kindred.apply'

--- Drops what a buffer does not hold: a byte order mark, the CR of a line break, and whether the last line has a break.
---@param text string
---@return string
local function normalized(text)
  return (text:gsub('^\239\187\191', ''):gsub('\r+\n', '\n'):gsub('\r?\n?$', '', 1))
end

---@param bufnr integer
---@param expected kindred.Expected
---@return boolean
local function holds(bufnr, expected)
  local first, stop = expected.range.start.line, expected.range['end']
  local lines = vim.api.nvim_buf_get_lines(bufnr, first, stop.line + (stop.character > 0 and 1 or 0), false)
  if expected.text == '' then
    return vim.deep_equal(vim.api.nvim_buf_get_lines(bufnr, 0, 2, false), { '' })
  end
  return #lines > 0 and normalized(table.concat(lines, '\n') .. '\n') == normalized(expected.text)
end

--- Says why an action cannot be applied.
---@param action lsp.CodeAction
---@return string?
local function obstacle(action)
  local all_expected = type(action.data) == 'table' and action.data.expected
  if not all_expected then
    return 'kindred-lsp is older than this plugin. Install it again'
  end
  for _, expected in ipairs(all_expected) do
    local bufnr = vim.uri_to_bufnr(expected.uri)
    local name = vim.fn.fnamemodify(vim.uri_to_fname(expected.uri), ':~:.')
    local loaded, problem = pcall(vim.fn.bufload, bufnr)
    if not loaded then
      return ('%s cannot be loaded: %s'):format(name, problem)
    elseif not vim.bo[bufnr].modifiable then
      return name .. " is not 'modifiable'"
    elseif not holds(bufnr, expected) then
      local remedy = vim.bo[bufnr].modified and 'Write that buffer' or 'Reload it'
      return ('%s is not as Kindred saw it. %s, then try again'):format(name, remedy)
    end
  end
end

---@param edit lsp.WorkspaceEdit
---@return table<string, lsp.TextEdit[]>
local function by_uri(edit)
  local edits = vim.deepcopy(edit.changes or {})
  for _, change in ipairs(edit.documentChanges or {}) do
    edits[change.textDocument.uri] = vim.deepcopy(change.edits)
  end
  return edits
end

--- Goes to a place, in a new window unless one shows its buffer already.
---@param place lsp.Location
local function reveal(place)
  local bufnr = vim.uri_to_bufnr(place.uri)
  if bufnr ~= vim.api.nvim_get_current_buf() and vim.fn.win_gotoid(vim.fn.bufwinid(bufnr)) == 0 then
    local has_room = pcall(vim.cmd, 'split')
    vim.cmd(('silent %s buffer %d'):format(has_room and '' or 'hide', bufnr))
  end
  vim.cmd(('normal! %dG^zvzz'):format(place.range.start.line + 1))
end

---@param action lsp.CodeAction
local function apply(action)
  local problem = obstacle(action)
  if problem then
    return message.show('nothing was changed: ' .. problem, vim.log.levels.WARN)
  end
  for uri, edits in pairs(by_uri(action.edit)) do
    local bufnr = vim.uri_to_bufnr(uri)
    vim.bo[bufnr].buflisted = true
    vim.lsp.util.apply_text_edits(edits, bufnr, 'utf-16')
  end
  if action.command and action.command.command == 'kindred.show' then
    reveal(action.command.arguments[1])
  end
  vim.cmd('redraw') -- Else the new window's redraw wipes the message.
  message.show(action.title .. ': done, not yet written')
end

--- The command that stands in for an action's edit.
---@type table<string, fun(command: lsp.Command)>
M.commands = {
  [APPLY] = function(command)
    apply(command.arguments[1])
  end,
}

--- Turns the edit of each code action that a client gets into a command, as Neovim has no hook before it applies one.
---@param client vim.lsp.Client
function M.guard(client)
  compat.change_results(client, 'textDocument/codeAction', function(actions)
    for _, action in ipairs(actions) do
      if action.edit then
        action.command = { title = action.title, command = APPLY, arguments = { vim.deepcopy(action) } }
        action.edit = nil
      end
    end
  end)
end

return M
