-- Jumps between the hunks of the current buffer, and previews one.
local marks = require('kindred.marks')
local message = require('kindred.message')
local paint = require('kindred.paint')

local M = {}

---@return integer
local function cursor_row()
  return vim.api.nvim_win_get_cursor(0)[1] - 1
end

--- Moves to the next or the previous hunk, wrapping at the ends.
---@param step 1|-1
function M.jump(step)
  marks.with_diff(vim.api.nvim_get_current_buf(), function(diff)
    local count = #diff.hunks
    if count == 0 then
      return message.show('no changes against ' .. diff.base)
    end
    local row = cursor_row()
    local from, to = step == 1 and 1 or count, step == 1 and count or 1
    local target = from
    for index = from, to, step do
      local first, last = marks.rows_of(diff.hunks[index])
      if (step == 1 and first > row) or (step == -1 and last < row) then
        target = index
        break
      end
    end
    vim.cmd(('normal! %dG^zv'):format(marks.rows_of(diff.hunks[target]) + 1))
  end)
end

---@param hunk kindred.Hunk
local function open_preview(hunk)
  local texts, width = {}, 1
  local sides = { { '-', hunk.deleted, 'KindredDelete' }, { '+', hunk.inserted, 'KindredAdd' } }
  for _, side in ipairs(sides) do
    for _, line in ipairs(side[2]) do
      table.insert(texts, side[1] .. line.text)
      -- Vim's functions take a NUL as a line feed.
      width = math.max(width, vim.fn.strdisplaywidth((texts[#texts]:gsub('%z', '\n'))))
    end
  end

  local bufnr = paint.scratch(texts)
  vim.bo[bufnr].tabstop = vim.bo.tabstop
  local row = 0
  for _, side in ipairs(sides) do
    for _, line in ipairs(side[2]) do
      paint.line(bufnr, row, line, side[3], #side[1])
      row = row + 1
    end
  end

  local window = vim.api.nvim_open_win(bufnr, false, {
    relative = 'cursor',
    row = 1,
    col = 0,
    width = math.min(width, math.max(vim.o.columns - 4, 1)),
    height = math.min(#texts, math.max(math.floor(vim.o.lines / 2), 1)),
    style = 'minimal',
    border = 'rounded',
  })
  vim.wo[window].wrap = false
  vim.api.nvim_buf_set_keymap(bufnr, 'n', 'q', '<Cmd>close<CR>', { noremap = true, nowait = true })

  -- The preview stays while the cursor is where it was, or inside it to scroll.
  local origin, position = vim.api.nvim_get_current_win(), vim.api.nvim_win_get_cursor(0)
  vim.api.nvim_create_autocmd({ 'CursorMoved', 'InsertEnter', 'TextChanged' }, {
    callback = function(event)
      if not vim.api.nvim_win_is_valid(window) then
        return true
      end
      local current = vim.api.nvim_get_current_win()
      local unmoved = current == origin and vim.deep_equal(position, vim.api.nvim_win_get_cursor(0))
      if current ~= window and not (unmoved and event.event == 'CursorMoved') then
        vim.api.nvim_win_close(window, true)
        return true
      end
    end,
  })
end

--- Shows the hunk at the cursor in a floating window.
function M.preview()
  marks.with_diff(vim.api.nvim_get_current_buf(), function(diff)
    local row = cursor_row()
    for _, hunk in ipairs(diff.hunks) do
      local first, last = marks.rows_of(hunk)
      if first <= row and row <= last then
        return open_preview(hunk)
      end
    end
    message.show('this line is the same in ' .. diff.base)
  end)
end

return M
