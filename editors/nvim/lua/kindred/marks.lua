-- Keeps each buffer's live diff, and draws it as signs and word marks.
local config = require('kindred.config')
local paint = require('kindred.paint')

local M = {}

--- Below diagnostics' signs, which have 10.
local SIGN_PRIORITY = 5

--- The text and the highlight group for each class of line.
local SIGNS = {
  new = { '+', 'KindredAdd' },
  edited = { '~', 'KindredChange' },
  reformatted = { '~', 'KindredChange' },
  moved = { '>', 'KindredMove' },
}

---@type table<integer, kindred.DocumentDiff>
local diffs = {}
local hidden = false

---@param bufnr integer
---@param diff kindred.DocumentDiff
---@return boolean
local function fits(bufnr, diff)
  return vim.api.nvim_buf_is_loaded(bufnr) and diff.textDocument.version == vim.lsp.util.buf_versions[bufnr]
end

--- Returns the first and last row that stand for a hunk. Deleted lines count as the row above them.
---@param hunk kindred.Hunk
---@return integer first, integer last
function M.rows_of(hunk)
  if hunk.new.count == 0 then
    local above = math.max(hunk.new.line - 1, 0)
    return above, above
  end
  return hunk.new.line, hunk.new.line + hunk.new.count - 1
end

---@param bufnr integer
---@param hunk kindred.Hunk
local function draw_signs(bufnr, hunk)
  local function sign(row, text, group)
    local options = { sign_text = text, sign_hl_group = group, priority = SIGN_PRIORITY, strict = false }
    vim.api.nvim_buf_set_extmark(bufnr, paint.namespace, row, 0, options)
  end
  if hunk.new.count == 0 then
    sign(M.rows_of(hunk), hunk.new.line == 0 and '‾' or '_', 'KindredDelete')
  end
  for _, line in ipairs(hunk.inserted) do
    if SIGNS[line.class] then
      sign(line.line, unpack(SIGNS[line.class]))
    end
  end
end

---@param bufnr integer
---@param diff kindred.DocumentDiff
local function draw(bufnr, diff)
  vim.api.nvim_buf_clear_namespace(bufnr, paint.namespace, 0, -1)
  local words = config.options.words and not hidden
  for _, hunk in ipairs(diff.hunks) do
    if config.options.signs and not hidden then
      draw_signs(bufnr, hunk)
    end
    for index, line in ipairs(words and hunk.inserted or {}) do
      paint.words(bufnr, line.line, line)
      local origin = paint.elsewhere(line, hunk.inserted[index - 1])
      if origin then
        paint.note(bufnr, line.line, 'moved from ' .. origin)
      end
    end
  end
  for _, move in ipairs(words and diff.moves or {}) do
    local edits = move.similarity < 1 and ', and edited' or ''
    paint.note(bufnr, move.to.line, ('moved from line %d%s'):format(move.from.line + 1, edits))
  end
end

--- Takes in a diff from the server, unless its buffer has changed or gone since.
---@param diff kindred.DocumentDiff
function M.update(diff)
  local path = vim.uri_to_fname(diff.textDocument.uri)
  local bufnr = vim.fn.bufloaded(path) == 1 and vim.fn.bufadd(path)
  if bufnr and diff.error then
    M.forget(bufnr) -- A file that has lost its base is not an unchanged one.
  elseif bufnr and fits(bufnr, diff) then
    diffs[bufnr] = diff
    draw(bufnr, diff)
  end
end

function M.redraw()
  for bufnr, diff in pairs(diffs) do
    if fits(bufnr, diff) then
      draw(bufnr, diff)
    end
  end
end

function M.toggle()
  hidden = not hidden
  M.redraw()
end

---@param bufnr integer
function M.forget(bufnr)
  if diffs[bufnr] then
    diffs[bufnr] = nil
    vim.api.nvim_buf_clear_namespace(bufnr, paint.namespace, 0, -1)
  end
end

--- Clears the buffers whose server has gone.
function M.forget_detached()
  for bufnr in pairs(diffs) do
    if not require('kindred.client').of(bufnr) then
      M.forget(bufnr)
    end
  end
end

--- Calls back with the diff of a buffer as it is now: at once if that is known, so that jumps work in macros.
---@param bufnr integer
---@param callback fun(diff: kindred.DocumentDiff)
function M.with_diff(bufnr, callback)
  if diffs[bufnr] and fits(bufnr, diffs[bufnr]) then
    return callback(diffs[bufnr])
  end
  local asked_at = vim.b[bufnr].changedtick
  require('kindred.client').request(bufnr, 'kindred/diff', {}, function(diff)
    if bufnr == vim.api.nvim_get_current_buf() and vim.b.changedtick == asked_at then
      callback(diff)
    end
  end)
end

return M
