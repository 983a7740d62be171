-- Runs tests in a headless Neovim whose working directory is the sample project.
local M = {}

--- Only a failing test waits this long, in milliseconds.
local PATIENCE = 120000

---@type string[] What vim.notify has shown during the current test.
M.messages = {}
vim.notify = function(text) ---@diagnostic disable-line: duplicate-set-field
  table.insert(M.messages, text)
end

---@type { [1]: string, [2]: function }[]
local tests = {}

function M.test(name, body)
  table.insert(tests, { name, body })
end

---@type function[]
local cleanups = {}

--- Runs a function when the current test has ended and its buffers are gone.
function M.after(cleanup)
  table.insert(cleanups, cleanup)
end

function M.command(command)
  vim.cmd('silent ' .. command)
end

--- Returns a function that lists the lines of a buffer's diagnostics with a code.
function M.flagged(bufnr, code)
  return function()
    local lines = {}
    for _, diagnostic in ipairs(vim.diagnostic.get(bufnr)) do
      if diagnostic.code == code then
        table.insert(lines, diagnostic.lnum + 1)
      end
    end
    return lines
  end
end

function M.equal(got, want)
  if not vim.deep_equal(got, want) then
    error(('got %s, want %s'):format(vim.inspect(got), vim.inspect(want)), 2)
  end
end

--- Waits until a function returns a value.
---@param get fun(): any
---@param want any
function M.eventually(get, want)
  local arrived = vim.wait(PATIENCE, function()
    return vim.deep_equal(get(), want)
  end, 10)
  if not arrived then
    error(('still %s, want %s'):format(vim.inspect(get()), vim.inspect(want)), 2)
  end
end

--- Waits for a message that holds a text.
---@param text string
function M.told(text)
  M.eventually(function()
    return table.concat(M.messages, '\n'):find(text, 1, true) ~= nil
  end, true)
end

--- Edits a file, and waits until its server is ready.
---@param path string
---@param line? integer
---@return integer bufnr
function M.open(path, line)
  vim.cmd('edit ' .. vim.fn.fnameescape(path))
  local bufnr = vim.api.nvim_get_current_buf()
  M.eventually(function()
    local client = require('kindred.client').of(bufnr)
    return client and client.initialized
  end, true)
  M.settle()
  vim.fn.cursor(line or 1, 1)
  return bufnr
end

--- Waits until the server has indexed and published all that it has heard of.
function M.settle()
  local idle = false
  require('kindred.client').request(vim.api.nvim_get_current_buf(), 'kindred/stats', { wait = true }, function(stats)
    idle = stats.idle
  end)
  M.eventually(function()
    return idle
  end, true)
end

--- Opens Neovim's own menu of code actions, and chooses one by the start of its title.
---@param title string
---@param meanwhile? function Runs while the menu is open.
function M.code_action(title, meanwhile)
  local select = vim.ui.select
  local chosen
  vim.ui.select = function(items, options, choose) ---@diagnostic disable-line: duplicate-set-field
    local item = vim.tbl_filter(function(item)
      return vim.startswith(options.format_item(item), title)
    end, items)[1]
    if meanwhile then
      meanwhile()
    end
    choose(item)
    chosen = item ~= nil
  end
  vim.lsp.buf.code_action()
  vim.wait(PATIENCE, function()
    return chosen ~= nil
  end, 10)
  vim.ui.select = select
  assert(chosen, 'no action starts with ' .. title)
end

--- Returns the extmarks of a buffer that have a key, as details with row and col.
---@param bufnr integer
---@param key string
---@return table[]
local function marks_with(bufnr, key)
  local found = {}
  local namespace = require('kindred.paint').namespace
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(bufnr, namespace, 0, -1, { details = true })) do
    if mark[4][key] then
      table.insert(found, vim.tbl_extend('force', mark[4], { row = mark[2], col = mark[3] }))
    end
  end
  return found
end

--- Returns the marked words of a buffer.
---@param bufnr integer
---@return string[]
function M.words(bufnr)
  local words = {}
  for _, mark in ipairs(marks_with(bufnr, 'hl_group')) do
    if mark.hl_group == 'KindredWord' then
      table.insert(words, vim.fn.getbufline(bufnr, mark.row + 1)[1]:sub(mark.col + 1, mark.end_col))
    end
  end
  return words
end

--- Returns the screen's rows. Neovim 0.7 tells of an extmark's sign in no other way.
---@return string[]
function M.screen()
  vim.cmd('redraw!')
  local rows = {}
  for row = 1, vim.o.lines do
    local cells = {}
    for column = 1, vim.o.columns do
      cells[column] = vim.fn.screenstring(row, column)
    end
    rows[row] = table.concat(cells)
  end
  return rows
end

--- Lets scheduled callbacks run, as they would before a user's next key.
function M.drain()
  local done = false
  vim.schedule(function()
    done = true
  end)
  M.eventually(function()
    return done
  end, true)
end

--- Runs the tests in order, each from unchanged files and default options, and quits.
function M.run()
  vim.o.lines, vim.o.columns, vim.o.hidden = 50, 140, true
  local failed = 0
  for _, test in ipairs(tests) do
    M.messages, vim.v.errmsg = {}, ''
    local ok, problem = xpcall(function()
      test[2]()
      M.drain()
      M.equal(vim.v.errmsg, '')
    end, debug.traceback)
    io.stdout:write(ok and 'ok   ' or 'FAIL ', test[1], '\n')
    if not ok then
      failed = failed + 1
      io.stdout:write(problem, '\nmessages: ', vim.inspect(M.messages), '\n')
    end
    vim.cmd('silent! tabonly! | silent! only! | silent! %bwipeout!')
    vim.fn.setqflist({}, 'f')
    while #cleanups > 0 do
      table.remove(cleanups)()
    end
    require('kindred').setup()
    M.drain()
  end
  vim.cmd(failed == 0 and 'qall!' or 'cquit')
end

return M
