-- Shows two texts side by side in their own tab, as the server aligned them. Vim's diff mode would align them anew.
local paint = require('kindred.paint')

local M = {}

---@class kindred.Side
---@field title string
---@field text? string Without it, the new side takes its unchanged lines from the old.
---@field first_line integer The line of the file that the text starts on, from 0.
---@field uri? string The file that <CR> opens; a revision has none.

---@alias kindred.Column (kindred.Line|false)[] One side of each row; false is a filler.

---@param diff kindred.Diff
---@param old kindred.Side
---@param new kindred.Side
---@return kindred.Column left, kindred.Column right
local function align(diff, old, new)
  local old_lines = vim.split(old.text, '\n', { plain = true })
  local new_lines = new.text and vim.split(new.text, '\n', { plain = true })
  local left, right = {}, {}
  local old_at, new_at = 0, 0
  local function keep_until(line)
    for i = 0, line - old_at - 1 do
      local text = old_lines[old_at + i + 1] or ''
      table.insert(left, { line = old_at + i, text = text })
      table.insert(right, { line = new_at + i, text = new_lines and new_lines[new_at + i + 1] or text })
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

---@class kindred.Pane One side, as it is drawn.
---@field bufnr integer
---@field column kindred.Column
---@field rows table<integer, integer> The row, from 1, of each line.
---@field moves table<integer, string> By row, where the lines from there on went, or came from.

--- Returns a buffer with one side.
---@param side kindred.Side
---@param column kindred.Column
---@param whole string The group for a line that has no partner.
---@param verb string What stands before the other end of a move.
---@param moves table<integer, integer> The line number of that end, by the first line of this one.
---@return kindred.Pane
local function pane(side, column, whole, verb, moves)
  local bufnr = paint.scratch(vim.tbl_map(function(line)
    return line and line.text or ''
  end, column))
  vim.api.nvim_buf_set_name(bufnr, ('kindred://%d/%s'):format(bufnr, side.title))
  local rows, moved = {}, {}
  for row, line in ipairs(column) do
    if not line then
      vim.api.nvim_buf_set_extmark(bufnr, paint.namespace, row - 1, 0, {
        virt_text = { { ('-'):rep(vim.o.columns), 'KindredFiller' } },
        virt_text_pos = 'overlay',
      })
    else
      rows[line.line] = row
      paint.line(bufnr, row - 1, line, whole)
      local other_end = moves[line.line] and 'line ' .. moves[line.line] or paint.elsewhere(line, column[row - 1])
      moved[row] = other_end and verb .. other_end
    end
  end
  return { bufnr = bufnr, column = column, rows = rows, moves = moved }
end

--- Names the other end of each move. Behind a long line that would be out of sight, so a filler that faces it is used.
---@param own kindred.Pane
---@param facing kindred.Pane
local function name_moves(own, facing)
  for row, text in pairs(own.moves) do
    if facing.column[row] then
      paint.note(own.bufnr, row - 1, text)
    else
      local over_filler = { virt_text = { { text .. ' ', 'KindredMove' } }, virt_text_pos = 'overlay', priority = 5000 }
      vim.api.nvim_buf_set_extmark(facing.bufnr, paint.namespace, row - 1, 0, over_filler)
    end
  end
end

--- Draws a diff into two new buffers.
---@param diff kindred.Diff
---@param old kindred.Side
---@param new kindred.Side
---@return kindred.Pane left, kindred.Pane right
function M.panes(diff, old, new)
  local left, right = align(diff, old, new)
  local targets, origins = {}, {}
  for _, move in ipairs(diff.moves) do
    targets[move.from.line] = new.first_line + move.to.line + 1
    origins[move.to.line] = old.first_line + move.from.line + 1
  end
  local old_pane = pane(old, left, 'KindredDelete', 'moved to ', targets)
  local new_pane = pane(new, right, 'KindredAdd', 'moved from ', origins)
  name_moves(old_pane, new_pane)
  name_moves(new_pane, old_pane)
  return old_pane, new_pane
end

--- Returns the first and last row of a hunk.
---@param hunk { old: kindred.Lines, new: kindred.Lines }
---@param left kindred.Pane
---@param right kindred.Pane
---@return integer first, integer last
function M.rows_of(hunk, left, right)
  local first, last = math.huge, 1
  for _, side in ipairs({ { left.rows, hunk.old }, { right.rows, hunk.new } }) do
    local rows, lines = unpack(side)
    if lines.count > 0 and rows[lines.line] then
      first = math.min(first, rows[lines.line])
      last = math.max(last, rows[lines.line + lines.count - 1] or #right.column)
    end
  end
  if first > last then -- It has no lines, as where an edit that was read has been taken back.
    first = right.rows[hunk.new.line] or math.max(#right.column, 1)
  end
  return first, math.max(first, last)
end

--- Puts a side's buffer into a window.
---@param window integer
---@param bufnr integer
---@param title string
function M.place(window, bufnr, title)
  vim.api.nvim_win_set_buf(window, bufnr)
  vim.api.nvim_win_call(window, function()
    vim.cmd('setlocal scrollbind cursorbind nowrap nofoldenable nonumber norelativenumber nospell')
    vim.opt_local.statusline = ' ' .. vim.fn.strtrans(title):gsub('%%', '%%%%')
  end)
end

--- Shows a line of a file in the current window.
---@param uri string
---@param line integer From 0.
function M.visit(uri, line)
  vim.cmd(('hide buffer %d'):format(vim.uri_to_bufnr(uri)))
  vim.bo.buflisted = true
  vim.cmd(('normal! %dG^zv'):format(line + 1))
end

--- In one of these tabs, moves to the next or the previous change.
---@param step 1|-1
function M.jump(step)
  local starts, row = vim.b.kindred_changes, vim.fn.line('.')
  for index = step == 1 and 1 or #starts, step == 1 and #starts or 1, step do
    if (starts[index] - row) * step > 0 then
      return vim.cmd(('normal! %dG'):format(starts[index]))
    end
  end
  require('kindred.message').show(step == 1 and 'no later change' or 'no earlier change')
end

---@param side kindred.Side
---@param drawn kindred.Pane
local function map_keys(side, drawn)
  local function open_line()
    local line = drawn.column[vim.fn.line('.')]
    if line and side.uri then
      vim.cmd('tabclose')
      M.visit(side.uri, side.first_line + line.line)
    end
  end
  vim.keymap.set('n', '<CR>', open_line, { buffer = drawn.bufnr, desc = 'Open this line in its file' })
  vim.keymap.set('n', 'q', '<Cmd>tabclose<CR>', { buffer = drawn.bufnr, nowait = true })
  vim.keymap.set('n', ']c', '<Cmd>Kindred next<CR>', { buffer = drawn.bufnr })
  vim.keymap.set('n', '[c', '<Cmd>Kindred prev<CR>', { buffer = drawn.bufnr })
end

--- Opens the tab, with the cursor on a line or else on the first difference.
---@param diff kindred.Diff
---@param old kindred.Side
---@param new kindred.Side
---@param new_line? integer A line of the new text, from 0.
function M.show(diff, old, new, new_line)
  local syntax, tabstop = vim.bo.filetype, vim.bo.tabstop
  local left, right = M.panes(diff, old, new)
  local starts = vim.tbl_map(function(hunk)
    return (M.rows_of(hunk, left, right))
  end, diff.hunks)
  local function fill(side, drawn)
    M.place(vim.api.nvim_get_current_win(), drawn.bufnr, side.title)
    vim.bo.syntax, vim.bo.tabstop, vim.b.kindred_changes = syntax, tabstop, starts
    map_keys(side, drawn)
  end

  -- The tab opens before the current one, so that closing it leads back there.
  vim.cmd('-tab split')
  fill(old, left)
  vim.cmd('rightbelow vsplit')
  fill(new, right)
  vim.api.nvim_win_set_cursor(0, { right.rows[new_line] or starts[1] or 1, 0 })
  vim.cmd('syncbind')
end

return M
