-- One file of a review, side by side, with what is read and its notes.
local sides = require('kindred.sides')

local M = {}

local namespace = vim.api.nvim_create_namespace('kindred.review')

---@class kindred.Stop A hunk, by its rows.
---@field first integer
---@field last integer
---@field read boolean
---@field part kindred.Part

---@class kindred.Page
---@field entry kindred.Entry The row of the list that led here.
---@field diff kindred.DocumentDiff
---@field file? kindred.File A place that was left may be in an unchanged file.
---@field left kindred.Pane
---@field right kindred.Pane
---@field stops kindred.Stop[]

--- Returns the range of some lines.
---@param first integer
---@param last integer
---@return lsp.Range
function M.range(first, last)
  return { start = { line = first, character = 0 }, ['end'] = { line = last, character = last > first and 1 or 0 } }
end

--- Returns the last line of a place. One that ends at the start of a line leaves that line out.
---@param place lsp.Location
---@return integer
local function last_line(place)
  local finish = place.range['end']
  return math.max(place.range.start.line, finish.character == 0 and finish.line - 1 or finish.line)
end

--- Gives a buffer the syntax of a file, without running that type's plugins and servers.
---@param bufnr integer
---@param path string
local function highlight_as(bufnr, path)
  local ignored = vim.o.eventignore
  vim.o.eventignore = 'FileType'
  vim.api.nvim_buf_call(bufnr, function()
    pcall(vim.api.nvim_exec_autocmds, 'BufRead', { group = 'filetypedetect', pattern = path, modeline = false })
  end)
  vim.o.eventignore = ignored
  vim.bo[bufnr].syntax = vim.bo[bufnr].filetype
end

---@param page kindred.Page
---@param hunk { old: kindred.Lines, new: kindred.Lines, read: boolean? }
---@return kindred.Stop
local function stop_of(page, hunk)
  local first, last = sides.rows_of(hunk, page.left, page.right)
  local range = M.range(hunk.new.line, hunk.new.line + math.max(hunk.new.count - 1, 0))
  return { first = first, last = last, read = hunk.read == true, part = { uri = page.entry.uri, range = range } }
end

---@param note kindred.Note
---@return table[] lines As virt_lines takes them.
local function note_lines(note)
  local text = (note.outdated and '(outdated) ' or '') .. note.text
  return vim.tbl_map(function(line)
    return { { '┃ ' .. vim.fn.strtrans((line:gsub('%z', '\n'))), 'KindredRemark' } }
  end, vim.split(text, '\n', { plain = true }))
end

---@param bufnr integer
---@param row integer From 0.
---@param lines table[]
local function draw_below(bufnr, row, lines)
  row = math.min(row, vim.api.nvim_buf_line_count(bufnr) - 1)
  vim.api.nvim_buf_set_extmark(bufnr, namespace, row, 0, { virt_lines = lines })
end

--- Draws the open notes in the files' own buffers.
---@param notes kindred.Note[]
function M.annotate_files(notes)
  for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(bufnr) and vim.bo[bufnr].buftype == '' then
      vim.api.nvim_buf_clear_namespace(bufnr, namespace, 0, -1)
      for _, note in ipairs(notes) do
        if not note.resolved and vim.uri_to_fname(note.uri) == vim.api.nvim_buf_get_name(bufnr) then
          draw_below(bufnr, last_line(note), note_lines(note))
        end
      end
    end
  end
end

--- Returns the open notes of a page whose lines take in a row, or all of them.
---@param page kindred.Page
---@param change kindred.Change
---@param row? integer
---@return kindred.Note[]
function M.notes(page, change, row)
  local line = row and page.right.column[row]
  return vim.tbl_filter(function(note)
    local here = not row or line and note.range.start.line <= line.line and line.line <= last_line(note)
    return note.uri == page.entry.uri and not note.resolved and here
  end, change.notes)
end

---@param page kindred.Page
---@param change kindred.Change
local function annotate(page, change)
  local shown = page.file and page.file.read and page.diff.hunks or {}
  local read = vim.tbl_map(function(hunk)
    return stop_of(page, hunk)
  end, shown)
  for _, stop in ipairs(page.stops) do
    read[#read + 1] = stop.read and stop or nil
  end
  for _, stop in ipairs(read) do
    for row = stop.first, stop.last do
      vim.api.nvim_buf_set_extmark(page.right.bufnr, namespace, row - 1, 0, { sign_text = '✓', strict = false })
    end
  end
  for _, note in ipairs(M.notes(page, change)) do
    local row, lines = page.right.rows[last_line(note)] or 1, note_lines(note)
    draw_below(page.right.bufnr, row - 1, lines)
    draw_below(page.left.bufnr, row - 1, vim.fn['repeat']({ { { '', 'KindredFiller' } } }, #lines)) -- To stay level.
  end
end

---@param file kindred.File?
---@return boolean
function M.has_no_text(file)
  return file ~= nil and (file.binary or file.special)
end

--- Draws a file into two new buffers.
---@param change kindred.Change
---@param entry kindred.Entry
---@param file kindred.File?
---@param diff kindred.DocumentDiff
---@return kindred.Page
function M.new(change, entry, file, diff)
  local path = vim.uri_to_fname(entry.uri)
  local old = { title = 'base', text = diff.baseText, first_line = 0 }
  local left, right = sides.panes(diff, old, { title = vim.fn.fnamemodify(path, ':t'), first_line = 0 })
  local page = { entry = entry, diff = diff, file = file, left = left, right = right }
  page.stops = vim.tbl_map(function(hunk)
    return stop_of(page, hunk)
  end, file and file.hunks or {})
  highlight_as(left.bufnr, path)
  highlight_as(right.bufnr, path)
  annotate(page, change)
  if M.has_no_text(file) then
    require('kindred.paint').note(right.bufnr, 0, vim.fn.strtrans(table.concat(file.remarks, ', ')))
  end
  return page
end

--- Returns what a key on a row is about: the repeat that led here, a hunk, or a file that has no changed lines.
---@param page kindred.Page
---@param row integer
---@return { part: kindred.Part, read: boolean }?
function M.target(page, row)
  local function holds(stop)
    return stop.first <= row and row <= stop.last
  end
  local rule = page.entry.rule
  for _, place in ipairs(rule and rule.places or {}) do
    local first, last = page.right.rows[place.range.start.line], page.right.rows[last_line(place)]
    if place.uri == page.entry.uri and holds({ first = first or row, last = last or row }) then
      return page.entry
    end
  end
  local folded = vim.tbl_map(function(hunk)
    return vim.tbl_extend('force', stop_of(page, hunk), { read = page.file ~= nil and page.file.read })
  end, page.diff.hunks)
  local whole = page.file and #folded == 0 and { part = { uri = page.entry.uri }, read = page.file.read } or nil
  return vim.tbl_filter(holds, page.stops)[1] or vim.tbl_filter(holds, folded)[1] or whole
end

--- Returns the first and last line of the new text within some rows.
---@param page kindred.Page
---@param first_row integer
---@param last_row integer
---@return integer? first, integer? last
function M.lines(page, first_row, last_row)
  local first, last
  for row = first_row, last_row do
    local line = page.right.column[row]
    if line then
      first, last = first or line.line, line.line
    end
  end
  return first, last
end

return M
