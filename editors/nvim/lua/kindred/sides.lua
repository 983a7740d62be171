-- Shows two texts side by side in their own tab, as the server aligned them. Vim's diff mode would align them anew.
local paint = require('kindred.paint')

local M = {}

---@class kindred.Side
---@field title string
---@field text string
---@field first_line integer The line of the file that the text starts on, from 0.
---@field uri? string The file that <CR> opens; a revision has none.

---@alias kindred.Column (kindred.Line|false)[] One side of each row; false is a filler.

---@param diff kindred.Diff
---@param old kindred.Side
---@param new kindred.Side
---@return kindred.Column left, kindred.Column right
local function align(diff, old, new)
  local old_lines = vim.split(old.text, '\n', { plain = true })
  local new_lines = vim.split(new.text, '\n', { plain = true })
  local left, right = {}, {}
  local old_at, new_at = 0, 0
  local function keep_until(line)
    for i = 0, line - old_at - 1 do
      table.insert(left, { line = old_at + i, text = old_lines[old_at + i + 1] })
      table.insert(right, { line = new_at + i, text = new_lines[new_at + i + 1] or '' })
    end
  end
  for _, hunk in ipairs(diff.hunks) do
    keep_until(hunk.old.line)
    for _, row in ipairs(hunk.rows) do
      table.insert(left, hunk.deleted[row[1] + 1] or false)
      table.insert(right, hunk.inserted[row[2] + 1] or false)
    end
    old_at, new_at = hunk.old.line + hunk.old.count, hunk.new.line + hunk.new.count
  end
  keep_until(old_lines[#old_lines] == '' and #old_lines - 1 or #old_lines)
  return left, right
end

--- Fills the current window with one side.
---@param side kindred.Side
---@param column kindred.Column
---@param whole string The group for a line that has no partner.
---@param notes table<integer, string> Remarks by line.
---@param origin integer The buffer whose syntax and tab width to take.
local function fill(side, column, whole, notes, origin)
  local bufnr = paint.scratch(vim.tbl_map(function(line)
    return line and line.text or ''
  end, column))
  vim.api.nvim_win_set_buf(0, bufnr)
  vim.api.nvim_buf_set_name(bufnr, ('kindred://%d/%s'):format(bufnr, side.title))
  vim.bo[bufnr].syntax = vim.bo[origin].filetype
  vim.bo[bufnr].tabstop = vim.bo[origin].tabstop
  vim.cmd('setlocal scrollbind cursorbind nowrap nofoldenable nonumber norelativenumber nospell')
  vim.opt_local.statusline = ' ' .. vim.fn.strtrans(side.title):gsub('%%', '%%%%')

  for index, line in ipairs(column) do
    if not line then
      vim.api.nvim_buf_set_extmark(bufnr, paint.namespace, index - 1, 0, {
        virt_text = { { ('-'):rep(vim.o.columns), 'KindredFiller' } },
        virt_text_pos = 'overlay',
      })
    else
      paint.line(bufnr, index - 1, line, whole)
      if notes[line.line] then
        paint.note(bufnr, index - 1, notes[line.line])
      end
    end
  end

  local function open_line()
    local line = column[vim.fn.line('.')]
    if line and side.uri then
      vim.cmd('tabclose')
      vim.cmd(('hide buffer %d'):format(vim.uri_to_bufnr(side.uri)))
      vim.bo.buflisted = true
      vim.cmd(('normal! %dG^zv'):format(side.first_line + line.line + 1))
    end
  end
  vim.api.nvim_buf_set_keymap(bufnr, 'n', '<CR>', '', { callback = open_line, desc = 'Open this line in its file' })
  vim.api.nvim_buf_set_keymap(bufnr, 'n', 'q', '<Cmd>tabclose<CR>', { noremap = true, nowait = true })
end

--- Opens the tab, with the cursor on a line or else on the first difference.
---@param diff kindred.Diff
---@param old kindred.Side
---@param new kindred.Side
---@param new_line? integer A line of the new text, from 0.
function M.show(diff, old, new, new_line)
  local origin = vim.api.nvim_get_current_buf()
  local left, right = align(diff, old, new)
  local old_notes, new_notes = {}, {}
  for _, move in ipairs(diff.moves) do
    old_notes[move.from.line] = ('moved to line %d'):format(new.first_line + move.to.line + 1)
    new_notes[move.to.line] = ('moved from line %d'):format(old.first_line + move.from.line + 1)
  end

  -- The tab opens before the current one, so that closing it leads back there.
  vim.cmd('-tab split')
  fill(old, left, 'KindredDelete', old_notes, origin)
  vim.cmd('rightbelow vsplit')
  fill(new, right, 'KindredAdd', new_notes, origin)
  if diff.hunks[1] then
    vim.api.nvim_win_set_cursor(0, { diff.hunks[1].old.line + 1, 0 })
  end
  for row, line in ipairs(right) do
    if line and line.line == new_line then
      vim.api.nvim_win_set_cursor(0, { row, 0 })
    end
  end
  vim.cmd('syncbind')
end

return M
