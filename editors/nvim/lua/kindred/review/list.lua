-- Lays out the list of a review: its repeats, what they left behind, and its files with their notes.
local places = require('kindred.places')

local M = {}

---@class kindred.Entry A row of the list.
---@field text string
---@field group? string Its highlight.
---@field uri? string The file that it leads to.
---@field line? integer
---@field part? kindred.Part What is marked or staged on it.
---@field read? boolean
---@field stop? boolean Whether ]c comes by.
---@field rule? kindred.Repeat
---@field note? kindred.Note

local LETTERS = { added = 'A', deleted = 'D', modified = 'M', renamed = 'R' }

--- Says in a few words what happened to a file.
---@param file kindred.File
---@return string
function M.summary(file)
  local words = {}
  for _, class in ipairs({ 'new', 'removed', 'edited', 'moved', 'reformatted', 'repeated' }) do
    if file.counts[class] > 0 then
      table.insert(words, ('%d %s'):format(file.counts[class], class))
    end
  end
  for _, flag in ipairs({ 'untracked', 'unsaved' }) do
    if file[flag] then
      table.insert(words, flag)
    end
  end
  if file.oldUri then
    table.insert(words, 'was ' .. vim.fn.fnamemodify(vim.uri_to_fname(file.oldUri), ':~:.'))
  end
  return table.concat(vim.list_extend(words, file.remarks), ', ')
end

--- Makes a row that can be read.
---@param entry kindred.Entry
---@return kindred.Entry
local function boxed(entry)
  entry.text = (entry.read and '[x] ' or '[ ] ') .. entry.text
  entry.group = entry.read and 'KindredNote' or nil
  return entry
end

---@param entries kindred.Entry[]
---@param left lsp.Location[]
local function add_left(entries, left)
  for _, place in ipairs(left) do
    local line = place.range.start.line
    local text = '    still at ' .. places.at(place.uri, line)
    table.insert(entries, { text = text, group = 'WarningMsg', uri = place.uri, line = line })
  end
end

---@param entries kindred.Entry[]
---@param rule kindred.Repeat
local function add_repeat(entries, rule)
  local first = rule.places[1]
  local function row(fields)
    local shared = { uri = first.uri, line = first.range.start.line, part = { ['repeat'] = rule.id }, rule = rule }
    return vim.tbl_extend('error', shared, { read = rule.read }, fields)
  end
  table.insert(entries, boxed(row({ text = rule.title, stop = true })))
  for _, side in ipairs({ { '-', rule.old, 'KindredDelete' }, { '+', rule.new, 'KindredAdd' } }) do
    for text in side[2]:gmatch('[^\n]+') do
      table.insert(entries, row({ text = ('    %s %s'):format(side[1], vim.trim(text)), group = side[3] }))
    end
  end
  add_left(entries, rule.left)
end

---@param entries kindred.Entry[]
---@param notes kindred.Note[]
local function add_notes(entries, notes)
  for _, note in ipairs(notes) do
    local line = note.range.start.line
    local state = note.resolved and ' (resolved)' or note.outdated and ' (outdated)' or ''
    local text = ('%s%s %s'):format(places.at(note.uri, line), state, note.text:match('[^\n]*'))
    local group = note.resolved and 'KindredNote' or 'KindredRemark'
    table.insert(entries, { text = text, group = group, uri = note.uri, line = line, note = note })
  end
end

---@param change kindred.Change
---@return kindred.Entry[]
function M.entries(change)
  local read = #vim.tbl_filter(function(file)
    return file.read
  end, change.files)
  local entries = { { text = ('%d of %d files read'):format(read, #change.files), group = 'Title' } }
  local function heading(text)
    vim.list_extend(entries, { { text = '' }, { text = text, group = 'Title' } })
  end
  for _, problem in ipairs(change.problems) do
    table.insert(entries, { text = problem, group = 'ErrorMsg' })
  end
  if #change.repeats > 0 then
    heading('Repeats')
  end
  for _, rule in ipairs(change.repeats) do
    add_repeat(entries, rule)
  end
  for _, stale in ipairs(change.stale) do
    heading(stale.name .. ' was removed')
    add_left(entries, stale.left)
  end
  heading('Files')
  for _, file in ipairs(change.files) do
    local only_repeats = #file.hunks == 0 and file.counts.repeated > 0 and not file.oldUri
    local letter = file.untracked and '?' or LETTERS[file.status] or 'M'
    local text = ('%s %s%s'):format(letter, file.path, file.unsaved and ' [+]' or '')
    local entry = { text = text, uri = file.uri, part = { uri = file.uri }, read = file.read, stop = not only_repeats }
    table.insert(entries, boxed(entry))
  end
  if #change.notes > 0 then
    heading('Notes')
  end
  add_notes(entries, change.notes)
  return entries
end

--- Writes the entries into a buffer.
---@param bufnr integer
---@param entries kindred.Entry[]
function M.draw(bufnr, entries)
  local paint = require('kindred.paint')
  local texts = vim.tbl_map(function(entry)
    return vim.fn.strtrans((entry.text:gsub('%z', '\n'))) -- Vim's functions take a NUL as a line feed.
  end, entries)
  vim.bo[bufnr].modifiable = true
  vim.api.nvim_buf_clear_namespace(bufnr, paint.namespace, 0, -1)
  vim.api.nvim_buf_set_lines(bufnr, 0, -1, false, texts)
  vim.bo[bufnr].modifiable = false
  for row, entry in ipairs(entries) do
    if entry.group then
      paint.row(bufnr, row - 1, entry.group)
    end
  end
end

return M
