-- The tab of :Kindred review: the list of the change, and one of its files side by side.
local client = require('kindred.client')
local list = require('kindred.review.list')
local message = require('kindred.message')
local pages = require('kindred.review.page')
local sides = require('kindred.sides')

local M = {}

local LIST_WIDTH = 40
local FORK_POINT = '...'
local NO_DIFF = { baseText = '', hunks = {}, moves = {} }

---@class kindred.Review
---@field root string
---@field base string
---@field server vim.lsp.Client The one that was told of the base; a restart brings another.
---@field tab integer
---@field windows { list: integer, old: integer, new: integer }
---@field list integer The list's buffer.
---@field change kindred.Change
---@field entries kindred.Entry[]
---@field page? kindred.Page
---@field moves integer How often another page was asked for.
---@field wanted? { entry: kindred.Entry, row: function? } The page that is on its way.

---@type kindred.Review?
local review

---@return kindred.Review?
function M.current()
  return review
end

---@return boolean
function M.is_open()
  return review ~= nil
end

---@return boolean
function M.has_focus()
  return review ~= nil and review.tab == vim.api.nvim_get_current_tabpage()
end

--- Asks the review's server, and drops the answer if the review has ended since.
---@param method string
---@param params table
---@param callback fun(result: any)
---@param failed? function
function M.ask(method, params, callback, failed)
  local asker = review
  local function send()
    client.ask(asker.root, method, params, function(result)
      if review == asker then
        callback(result)
      end
    end, failed)
  end
  if client.all()[asker.root] == asker.server then
    return send()
  end
  client.ask(asker.root, 'kindred/base', { base = asker.base }, function()
    asker.server = client.all()[asker.root]
    send()
  end, failed)
end

--- Returns the row of the list that stands for an entry, which may be of an earlier list.
---@param entry kindred.Entry
---@return integer?
local function row_of(entry)
  local part = entry.part or { uri = entry.uri }
  for row, other in ipairs(review.entries) do
    if vim.deep_equal(other.part, part) then
      return row
    end
  end
end

---@param page kindred.Page
local function place(page)
  local title = page.file and ('%s: %s'):format(page.file.path, list.summary(page.file))
    or vim.fn.fnamemodify(vim.uri_to_fname(page.entry.uri), ':~:.')
  sides.place(review.windows.old, page.left.bufnr, review.base == FORK_POINT and 'fork point' or review.base)
  sides.place(review.windows.new, page.right.bufnr, page.entry.rule and page.entry.rule.title .. '; ' .. title or title)
  require('kindred.review.keys').map(page.left.bufnr)
  require('kindred.review.keys').map(page.right.bufnr)
  vim.api.nvim_win_call(review.windows.new, function()
    vim.cmd('setlocal signcolumn=yes')
  end)
  review.page = page
end

---@param row integer
local function go_to_row(row)
  for _, window in ipairs({ review.windows.old, review.windows.new }) do
    vim.api.nvim_win_call(window, function()
      vim.cmd(('noautocmd setlocal noscrollbind | execute "normal! %dGzz" | setlocal scrollbind'):format(row))
    end)
  end
end

--- Shows an entry's file.
---@param entry kindred.Entry
---@param row? fun(page: kindred.Page): integer? Where the cursor goes; without this, the view stays as it is.
function M.show(entry, row)
  local wanted = { entry = entry, row = row }
  review.wanted = wanted
  local file = vim.tbl_filter(function(file)
    return file.uri == entry.uri
  end, review.change.files)[1]
  local function draw(diff)
    if not review or review.wanted ~= wanted then
      return
    end
    review.wanted = nil
    local view = vim.api.nvim_win_call(review.windows.new, vim.fn.winsaveview)
    place(pages.new(review.change, entry, file, diff))
    if row then
      go_to_row(row(review.page) or 1)
      if vim.api.nvim_get_current_win() ~= review.windows.list then
        vim.api.nvim_win_set_cursor(review.windows.list, { row_of(entry) or 1, 0 })
      end
      return
    end
    for _, window in ipairs({ review.windows.old, review.windows.new }) do
      vim.api.nvim_win_call(window, function()
        vim.fn.winrestview(view)
      end)
    end
  end
  if pages.has_no_text(file) then
    return draw(NO_DIFF)
  end
  M.ask('kindred/diff', { textDocument = { uri = entry.uri } }, draw, function()
    draw(NO_DIFF) -- Else ]c would never get past this file.
  end)
end

--- Shows an entry at its line, or else at its first or last hunk.
---@param entry kindred.Entry
---@param step 1|-1
---@param unread? boolean Passes over what was read.
function M.enter(entry, step, unread)
  review.moves = review.moves + 1
  M.show(entry, function(page)
    local stops = vim.tbl_filter(function(stop)
      return not (unread and stop.read)
    end, page.stops)
    local stop = stops[step == 1 and 1 or #stops]
    local any = page.diff.hunks[1] and sides.rows_of(page.diff.hunks[1], page.left, page.right)
    return page.right.rows[entry.line] or stop and stop.first or any
  end)
end

--- Returns the row of the diff that the cursor is on.
---@return integer
function M.row()
  local window = vim.api.nvim_get_current_win() == review.windows.old and review.windows.old or review.windows.new
  return vim.api.nvim_win_get_cursor(window)[1]
end

--- Goes to the next or the previous change, in this file or another.
---@param step 1|-1
---@param unread? boolean Passes over what was read.
function M.jump(step, unread)
  local is_leaving = review.wanted and review.wanted.row
  local page, row = not is_leaving and review.page, M.row()
  local listed = page and review.entries[row_of(page.entry)] -- After a mark, the list is ahead of the page.
  local has_more = listed and not listed.rule and not (unread and listed.read)
  local stops = has_more and page.stops or {}
  for index = step == 1 and 1 or #stops, step == 1 and #stops or 1, step do
    local stop = stops[index]
    if (stop.first - row) * step > 0 and not (unread and stop.read) then
      return go_to_row(stop.first)
    end
  end
  local from = review.wanted or review.page
  for index = (from and row_of(from.entry) or 0) + step, step == 1 and #review.entries or 1, step do
    local entry = review.entries[index]
    if entry.stop and not (unread and entry.read) then
      return M.enter(entry, step, unread)
    end
  end
  local which = unread and 'unread change' or 'change'
  message.show(('no %s %s; %s'):format(step == 1 and 'later' or 'earlier', which, review.entries[1].text))
end

--- Draws the list, and the file on show, anew.
---@param change kindred.Change
local function update(change)
  review.change, review.entries = change, list.entries(change)
  list.draw(review.list, review.entries)
  pages.annotate_files(change.notes)
  local shown = review.wanted or review.page
  if not shown then
    local first = vim.tbl_filter(function(entry)
      return entry.stop and not entry.read
    end, review.entries)[1]
    return first and M.enter(first, 1, true)
  end
  local entry = shown.entry
  if entry.rule then
    entry = review.entries[row_of(entry)] or { uri = entry.uri }
  end
  M.show(entry, shown.row)
end

--- Fetches the change again, if a review is open.
---@param callback? function Runs once the list is drawn.
function M.refresh(callback)
  if review then
    M.ask('kindred/change', vim.empty_dict(), function(change)
      update(change)
      return callback and callback()
    end)
  end
end

--- Ends the review, and gives the base back to the settings.
function M.close()
  local ended = review
  if not ended then
    return
  end
  review = nil
  vim.api.nvim_del_augroup_by_name('kindred.review')
  pages.annotate_files({})
  if client.all()[ended.root] then
    client.ask(ended.root, 'kindred/base', { base = '' })
  end
  for _, window in pairs(ended.windows) do
    if vim.api.nvim_win_is_valid(window) and not pcall(vim.api.nvim_win_close, window, true) then
      vim.api.nvim_win_set_buf(window, vim.api.nvim_create_buf(true, false)) -- The last window cannot be closed.
    end
  end
end

---@param root string
local function open_tab(root)
  local paint = require('kindred.paint')
  local windows = {}
  vim.cmd('-tab split') -- Before the current tab, so that closing it leads back there.
  for _, name in ipairs({ 'list', 'old', 'new' }) do
    if name ~= 'list' then
      vim.cmd('rightbelow vsplit')
    end
    windows[name] = vim.api.nvim_get_current_win()
    vim.api.nvim_win_set_buf(0, paint.scratch({}))
    require('kindred.review.keys').map(vim.api.nvim_get_current_buf())
  end
  vim.api.nvim_win_call(windows.list, function()
    vim.cmd('setlocal winfixwidth cursorline nowrap nonumber norelativenumber nospell nofoldenable signcolumn=no')
    vim.opt_local.statusline = ' Review (g? lists the keys)'
    vim.cmd(('vertical resize %d | wincmd ='):format(math.min(LIST_WIDTH, math.floor(vim.o.columns / 4))))
  end)
  local tab = vim.api.nvim_get_current_tabpage()
  review = { root = root, tab = tab, windows = windows, list = vim.api.nvim_win_get_buf(windows.list), moves = 0 }

  local group = vim.api.nvim_create_augroup('kindred.review', {})
  local function on(event, options, callback)
    options.group, options.callback = group, callback
    vim.api.nvim_create_autocmd(event, options)
  end
  local own = review
  local close = vim.schedule_wrap(function()
    if review == own then
      M.close()
    end
  end)
  on('WinClosed', { pattern = vim.tbl_map(tostring, vim.tbl_values(windows)) }, close)
  on('BufWipeout', { buffer = review.list }, close)
  on('BufReadPost', {}, function()
    pages.annotate_files(review.change.notes)
  end)
  on('TabEnter', {}, function()
    if M.has_focus() then
      M.refresh()
    end
  end)
end

--- Begins a review, or goes back to the open one.
---@param base? string By default, the open review's, or the fork point from the default branch.
function M.open(base)
  local root = review and review.root or client.root_of(vim.api.nvim_get_current_buf())
  base = base or review and review.base or FORK_POINT
  client.ask(root, 'kindred/base', { base = base }, function()
    client.ask(root, 'kindred/change', vim.empty_dict(), function(change)
      if not review then
        open_tab(root)
      end
      review.base, review.server = base, client.all()[root]
      update(change)
      vim.api.nvim_set_current_tabpage(review.tab)
    end)
  end)
end

return M
