-- Code actions that change text.
local t = require('harness')
local test, run, flagged = t.test, t.command, t.flagged

local MENDED = '\t\tif item.Quantity <= 0 {'

local function lines(bufnr)
  return vim.fn.getbufline(bufnr, 1, '$')
end

--- Changes one of the twins, and waits for the warning.
local function drift()
  local orders = t.open('orders.go')
  run('9s/< 0/<= 0/')
  t.eventually(flagged(orders, 'drift'), { 9 })
  return orders
end

--- Loads the twin in a buffer that no server follows.
local function unseen_twin()
  require('kindred').setup({ exclude_filetypes = { 'unseen' } })
  run('edit invoices.go | setlocal filetype=unseen')
  t.drain()
  t.equal(require('kindred.client').of(vim.fn.bufnr()), nil)
  return vim.fn.bufnr()
end

test('an edit of one copy warns on both, and the fix mends the twin', function()
  local invoices, orders = t.open('invoices.go'), t.open('orders.go')
  run('9s/< 0/<= 0/')
  t.eventually(flagged(orders, 'drift'), { 9 })
  t.eventually(flagged(invoices, 'drift'), { 9 })
  run('Kindred fix')
  t.eventually(flagged(orders, 'drift'), {})
  t.eventually(flagged(invoices, 'drift'), {})
  t.equal(vim.fn.getbufline(invoices, 9), { '\t\tif item.Quantity <= 0 {' })
end)

test('the fix loads a twin that is not open, and leaves its file alone', function()
  local orders = t.open('orders.go')
  run('9s/< 0/<= 0/')
  t.eventually(flagged(orders, 'drift'), { 9 })
  run('Kindred fix')
  t.eventually(flagged(orders, 'drift'), {})
  t.equal(vim.fn.getbufline('invoices.go', 9), { '\t\tif item.Quantity <= 0 {' })
  t.equal(vim.fn.readfile('invoices.go')[9], '\t\tif item.Quantity < 0 {')
end)

for way, fix in pairs({
  [':Kindred fix'] = function()
    run('Kindred fix')
  end,
  ["Neovim's menu"] = function()
    t.code_action('Make the same change in')
  end,
}) do
  test(way .. ' shows the twin at the change', function()
    local orders = drift()
    fix()
    t.told('not yet written')
    t.equal({ vim.fn.expand('%:t'), vim.fn.line('.'), vim.fn.getline('.') }, { 'invoices.go', 9, MENDED })
    assert(vim.fn.bufwinid(orders) ~= -1 and vim.bo.buflisted)
  end)

  test(way .. ' refuses a twin whose lines the server has not seen', function()
    local twin = unseen_twin()
    vim.fn.append(1, { '', '// Not saved.' })
    local before = lines(twin)
    drift()
    fix()
    t.told('nothing was changed: invoices.go')
    t.told('Write that buffer')
    t.equal(lines(twin), before)
  end)
end

test('unsaved text that the fix does not land on is no obstacle', function()
  local twin = unseen_twin()
  vim.fn.append('$', '// Not saved.')
  drift()
  run('Kindred fix')
  t.told('not yet written')
  t.equal({ lines(twin)[9], lines(twin)[24] }, { MENDED, '// Not saved.' })
end)

test('an edit is refused if its lines change while the menu is open', function()
  drift()
  local before
  t.code_action('Revert this hunk', function()
    vim.fn.append(0, '// Formatted meanwhile.')
    before = lines('%')
  end)
  t.told('nothing was changed: orders.go')
  t.equal(lines('%'), before)
end)

test('a twin that may not be changed is reported', function()
  local twin = t.open('invoices.go')
  run('setlocal nomodifiable')
  drift()
  run('Kindred fix')
  t.told("invoices.go is not 'modifiable'")
  t.equal(lines(twin), vim.fn.readfile('invoices.go'))
end)

test('the fix keeps the line breaks of a twin with CRLF', function()
  local original = vim.fn.readfile('invoices.go')
  local crlf = vim.tbl_map(function(line)
    return line .. '\r'
  end, original)
  t.after(function()
    vim.fn.system({ 'git', 'reset', '--hard', 'HEAD~' })
    run('Kindred restart')
  end)
  vim.fn.writefile(crlf, 'invoices.go')
  vim.fn.system({ 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', 'commit', '-am', 'Use CRLF' })
  run('Kindred restart')
  drift()
  run('Kindred fix')
  t.told('not yet written')
  run('write')
  crlf[9] = MENDED .. '\r'
  t.equal(vim.list_slice(vim.fn.readfile('invoices.go', 'b'), 1, #crlf), crlf)
end)
