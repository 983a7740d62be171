-- Draws the lines of a diff, in a file's buffer or in one of Kindred's own.
local compat = require('kindred.compat')

local M = {}

M.namespace = vim.api.nvim_create_namespace('kindred')

--- Syntax and semantic highlights go up to 127, and diagnostics start at 150.
local LINE_PRIORITY, WORD_PRIORITY = 130, 140

--- Marks a line's changed words.
---@param bufnr integer
---@param row integer
---@param line kindred.Line
---@param indent? integer The bytes before the line's text.
function M.words(bufnr, row, line, indent)
  if line.class ~= 'edited' then
    return
  end
  for _, span in ipairs(line.spans or {}) do
    vim.api.nvim_buf_set_extmark(bufnr, M.namespace, row, (indent or 0) + compat.byte_offset(line.text, span[1]), {
      end_col = (indent or 0) + compat.byte_offset(line.text, span[2]),
      hl_group = 'KindredWord',
      priority = WORD_PRIORITY,
      strict = false,
    })
  end
end

--- Colours a row up to the window's edge.
---@param bufnr integer
---@param row integer
---@param group string
function M.row(bufnr, row, group)
  vim.api.nvim_buf_set_extmark(bufnr, M.namespace, row, 0, {
    end_row = row + 1,
    hl_group = group,
    hl_eol = true,
    priority = LINE_PRIORITY,
  })
end

--- Colours a row by what happened to its line, and marks the changed words.
---@param bufnr integer
---@param row integer
---@param line kindred.Line
---@param whole string The group for a line that has no partner.
---@param indent? integer
function M.line(bufnr, row, line, whole, indent)
  if line.class == 'moved' then
    M.row(bufnr, row, 'KindredMove')
  elseif line.class == 'new' or line.class == 'removed' then
    M.row(bufnr, row, whole)
  elseif line.class == 'edited' or line.class == 'reformatted' then
    M.row(bufnr, row, 'KindredChange')
  end
  M.words(bufnr, row, line, indent)
end

--- Writes a remark after a row's text.
---@param bufnr integer
---@param row integer
---@param text string
function M.note(bufnr, row, text)
  vim.api.nvim_buf_set_extmark(bufnr, M.namespace, row, 0, { virt_text = { { '  ' .. text, 'KindredNote' } } })
end

--- Returns where a line moved from or to, if that is another file.
---@param line kindred.Line|false|nil
---@param above kindred.Line|false|nil The line before it; a run of such lines is named once.
---@return string?
function M.elsewhere(line, above)
  local place, before = line and line.elsewhere, above and above.elsewhere
  if place and not (before and before.uri == place.uri) then
    return require('kindred.places').at(place.uri, place.line)
  end
end

--- Returns a read-only buffer that goes with its window.
---@param lines string[]
---@return integer bufnr
function M.scratch(lines)
  local bufnr = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(bufnr, 0, -1, false, lines)
  vim.bo[bufnr].bufhidden = 'wipe'
  vim.bo[bufnr].modifiable = false
  vim.bo[bufnr].modeline = false
  return bufnr
end

return M
