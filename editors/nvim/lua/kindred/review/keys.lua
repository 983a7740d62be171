-- What the keys do in the tab of a review.
local message = require('kindred.message')
local pages = require('kindred.review.page')
local review = require('kindred.review')

local M = {}

--- Returns the entry at the cursor, if that is in the list.
---@return kindred.Entry?
local function listed()
  local state = review.current()
  return vim.api.nvim_get_current_buf() == state.list and state.entries[vim.fn.line('.')] or nil
end

--- Sends a write. It is refused if it is about the file on show, and that is no longer as it is shown.
---@param method string
---@param params table
---@param callback? function
local function write(method, params, callback)
  local page = review.current().page
  local function send()
    review.ask(method, params, function()
      review.refresh(callback)
    end)
  end
  if not page or page.entry.uri ~= params.uri or pages.has_no_text(page.file) then
    return send()
  end
  review.ask('kindred/diff', { textDocument = { uri = params.uri } }, function(diff)
    if vim.deep_equal(diff.hunks, page.diff.hunks) then
      return send()
    end
    message.error('nothing was done: the file has changed since it was drawn')
    review.refresh()
  end)
end

--- Returns a file's entry in the list, which knows before its page whether it is read.
---@param uri string
---@return kindred.Entry?
local function entry_of(uri)
  for _, entry in pairs(review.current().entries) do
    if entry.part and entry.part.uri == uri then
      return entry
    end
  end
end

--- Returns the part at the cursor, or says that there is none.
---@param whole? boolean The file, and not its hunk.
---@return { part: kindred.Part, read: boolean }?
local function target(whole)
  local page, found = review.current().page, listed()
  if not found and page and whole then
    found = page.file and entry_of(page.file.uri)
  elseif not found and page then
    found = pages.target(page, review.row())
  end
  if found and found.part then
    return found
  end
  message.show('the cursor is on no change')
end

--- Marks a part as read and goes on, or marks one that is read as unread.
---@param whole? boolean
local function mark(whole)
  local found, stay = target(whole), listed() ~= nil
  local state = review.current()
  local is_leaving = state.wanted and state.wanted.row -- The page may show its mark already, which this would undo.
  if not found or is_leaving and not stay then
    return
  end
  local moves, row = state.moves, review.row()
  write('kindred/mark', vim.tbl_extend('error', found.part, { undo = found.read }), function()
    -- The user may have gone on meanwhile, as by a second r, and a further step would pass over a change.
    if not (stay or found.read) and state.moves == moves and review.row() == row then
      review.jump(1, true)
    end
  end)
end

---@param undo boolean
local function stage(undo)
  local found = target()
  if found then
    write('kindred/stage', vim.tbl_extend('error', found.part, { undo = undo }), function()
      message.show(undo and 'unstaged' or 'staged')
    end)
  end
end

local function add_note()
  local page, from, to = review.current().page, vim.fn.line('v'), vim.fn.line('.')
  vim.cmd('execute "normal! \\<Esc>"')
  local first, last
  if page and not listed() then
    first, last = pages.lines(page, math.min(from, to), math.max(from, to))
  end
  if not first then
    return message.show('a note needs a line of the new text')
  end
  vim.ui.input({ prompt = 'Note: ' }, function(text)
    if text and text ~= '' and review.is_open() then
      -- Never refused, or the text would be lost.
      review.ask('kindred/note', { uri = page.entry.uri, range = pages.range(first, last), text = text }, function()
        review.refresh()
      end)
    end
  end)
end

local function resolve()
  local state, entry = review.current(), listed()
  local note = entry and entry.note
  if not entry and state.page then
    note = pages.notes(state.page, state.change, review.row())[1]
  end
  if not note then
    return message.show('the cursor is on no note')
  end
  write('kindred/resolve', { id = note.id, undo = note.resolved })
end

--- In the list, shows the entry. In the diff, opens the line in its file, in the tab that the review began in.
local function open()
  local state, entry = review.current(), listed()
  local page = state.page
  if entry and entry.uri then
    vim.api.nvim_set_current_win(state.windows.new)
    review.enter(entry, 1)
  elseif page and page.file and page.file.status == 'deleted' and not entry then
    message.show(page.file.path .. ' was deleted')
  elseif page and not entry then
    local _, line = pages.lines(page, 1, review.row())
    vim.cmd(vim.fn.tabpagenr() < vim.fn.tabpagenr('$') and 'tabnext' or 'tabnew')
    require('kindred.sides').visit(page.entry.uri, line or 0)
  end
end

local function bound(action, argument)
  return function()
    action(argument)
  end
end

local KEYS = {
  { ']c', bound(review.jump, 1), 'Go to the next change' },
  { '[c', bound(review.jump, -1), 'Go to the previous change' },
  { '<CR>', open, 'Show this entry, or open this line in its file' },
  { 'r', mark, 'Mark this as read and go on, or as unread' },
  { 'R', bound(mark, true), 'Mark the file as read and go on, or as unread' },
  { 'c', add_note, 'Make a note on this line, or the selected ones', { 'n', 'x' } },
  { 'x', resolve, 'Resolve this note; in the list, also open it again' },
  { '+', bound(stage, false), 'Stage this' },
  { '-', bound(stage, true), 'Unstage this' },
  { 'q', review.close, 'End the review' },
}

local function list_keys()
  vim.notify(table.concat(
    vim.tbl_map(function(key)
      return ('%-5s %s'):format(key[1], key[3])
    end, KEYS),
    '\n'
  ))
end

---@param bufnr integer
function M.map(bufnr)
  for _, key in ipairs(KEYS) do
    vim.keymap.set(key[4] or 'n', key[1], key[2], { buffer = bufnr, nowait = true, desc = key[3] })
  end
  vim.keymap.set('n', 'g?', list_keys, { buffer = bufnr, desc = 'List the keys' })
end

return M
