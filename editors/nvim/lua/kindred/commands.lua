-- The subcommands of :Kindred.
local client = require('kindred.client')
local config = require('kindred.config')
local copies = require('kindred.copies')
local edits = require('kindred.edits')
local hunks = require('kindred.hunks')
local marks = require('kindred.marks')
local message = require('kindred.message')
local review = require('kindred.review')

local M = {}

---@class kindred.Call What nvim_create_user_command passes.
---@field args string
---@field range integer
---@field line1 integer
---@field line2 integer

--- Applies the server's code action at the cursor whose title starts with a prefix, asking if there are several.
---@param prefix string
---@param none string|function What to say, or to do, if there is no such action.
---@param code? string The code of the diagnostic that the action must be for.
local function apply_action(prefix, none, code)
  local position = { line = vim.fn.line('.') - 1, character = 0 }
  local params = { range = { start = position, ['end'] = position }, context = { diagnostics = {}, triggerKind = 1 } }
  local bufnr = vim.api.nvim_get_current_buf()
  client.request(bufnr, 'textDocument/codeAction', params, function(offered)
    local actions = vim.tbl_filter(function(action)
      return vim.startswith(action.title, prefix) and (not code or action.diagnostics[1].code == code)
    end, offered or {})
    local function apply(action)
      if not action then
        return
      end
      local own = edits.commands[action.command.command] or copies.server_commands[action.command.command]
      if own then
        return own(action.command)
      end
      client.request(bufnr, 'workspace/executeCommand', action.command, function() end) -- The server says what it did.
    end
    if #actions == 0 and type(none) == 'function' then
      return none()
    elseif #actions == 0 then
      return message.show(none)
    elseif #actions == 1 then
      return apply(actions[1])
    end
    vim.ui.select(actions, {
      prompt = 'Kindred',
      format_item = function(action)
        return vim.fn.strtrans(action.title)
      end,
    }, apply)
  end)
end

---@param revision? string
local function show_diff(revision)
  local bufnr = vim.api.nvim_get_current_buf()
  local text = table.concat(vim.api.nvim_buf_get_lines(bufnr, 0, -1, false), '\n')
  local new = { title = vim.fn.expand('%:~:.'), text = text, first_line = 0, uri = vim.uri_from_bufnr(bufnr) }
  client.request(bufnr, 'kindred/diff', { base = revision }, function(diff)
    if #diff.hunks == 0 then
      return message.show('no changes against ' .. diff.base)
    end
    require('kindred.sides').show(diff, { title = diff.base, text = diff.baseText, first_line = 0 }, new)
  end)
end

---@param revision? string
local function set_base(revision)
  if review.is_open() then
    return review.open(revision or 'HEAD')
  end
  local override = { diff = { base = revision or 'HEAD' } }
  config.options.settings = vim.tbl_deep_extend('force', config.options.settings, override)
  client.reconfigure()
end

--- Asks for the diff first, which reports a base that cannot be had.
local function explain_no_hunk()
  marks.with_diff(vim.api.nvim_get_current_buf(), function(diff)
    if diff.baseText == '' then
      return message.show(diff.base .. ' has no text for this file')
    end
    message.show('this line is in no hunk that can be reverted')
  end)
end

---@param step 1|-1
local function jump(step)
  if review.has_focus() then
    review.jump(step)
  elseif vim.b.kindred_changes then
    require('kindred.sides').jump(step)
  else
    hunks.jump(step)
  end
end

---@type table<string, fun(revision: string?, call: kindred.Call)>
local subcommands = {
  base = set_base,
  compare = function()
    apply_action('Compare with', copies.compare, 'drift')
  end,
  copies = copies.list,
  diff = show_diff,
  dismiss = function()
    apply_action('Dismiss the finding for', 'there is no missed twin to dismiss on this line')
  end,
  families = copies.families,
  find = function(_, call)
    if call.range == 0 then
      return message.show('select the lines to look for, then run :Kindred find')
    end
    copies.find({ start = { line = call.line1 - 1, character = 0 }, ['end'] = { line = call.line2, character = 0 } })
  end,
  fix = function()
    apply_action('Make the same ', 'no fix is offered on this line; a warning that has none says why')
  end,
  next = function()
    jump(1)
  end,
  prev = function()
    jump(-1)
  end,
  preview = hunks.preview,
  restart = client.restart,
  revert = function()
    apply_action('Revert this hunk', explain_no_hunk)
  end,
  review = review.open,
  toggle = marks.toggle,
}

local takes_revision = { base = true, diff = true, review = true }
local needs_no_file = { base = true, next = true, prev = true, restart = true, review = true, toggle = true }

---@return string[]
local function names()
  return vim.fn.sort(vim.tbl_keys(subcommands))
end

---@param call kindred.Call
function M.run(call)
  local name, rest = call.args:match('^(%S+)%s*(.-)%s*$')
  if not subcommands[name] then
    message.error(('there is no command "%s"; try one of %s'):format(name, table.concat(names(), ', ')))
  elseif rest ~= '' and not takes_revision[name] then
    message.error(name .. ' takes no argument')
  elseif review.has_focus() and vim.bo.buftype ~= '' and not needs_no_file[name] then
    message.error(name .. ' works in a file; <CR> opens this line in its own')
  else
    subcommands[name](rest ~= '' and rest or nil, call)
  end
end

---@param lead string The word being completed.
---@param line string The whole command line.
---@return string[]
function M.complete(lead, line)
  local name = line:match('Kin%a*%s+(%S+)%s')
  local words = not name and names() or takes_revision[name] and { 'HEAD', 'index' } or {}
  return vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, words)
end

return M
