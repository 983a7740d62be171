-- Diagnostics, marks, views and options.
local t = require('harness')
local test, run, flagged = t.test, t.command, t.flagged

local function words(bufnr)
  return function()
    return t.words(bufnr)
  end
end

local function signs()
  local found = {}
  for row, text in ipairs(vim.list_slice(t.screen(), 1, vim.fn.line('$'))) do
    local sign = text:match('^([+~_>]) ')
    table.insert(found, sign and row .. sign)
  end
  return table.concat(found, ' ')
end

local function quickfix()
  return vim.tbl_map(function(item)
    return ('%s:%d'):format(vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ':t'), item.lnum)
  end, vim.fn.getqflist())
end

local function on_screen(text)
  return table.concat(t.screen(), '\n'):find(text, 1, true) ~= nil
end

--- Waits for the side-by-side tab, and returns its buffers.
local function sides()
  t.eventually(function()
    return vim.fn.tabpagenr('$')
  end, 2)
  return unpack(vim.fn.tabpagebuflist())
end

test('a copy is named, and no longer once it is rewritten', function()
  local orders = t.open('orders.go')
  t.eventually(flagged(orders, 'similar'), { 6 })
  assert(vim.diagnostic.get(orders)[1].message:find('invoices.go:6', 1, true))
  run('7,21delete')
  t.eventually(flagged(orders, 'similar'), {})
end)

test('a dismissed finding stays away until the list goes', function()
  local orders = t.open('orders.go')
  run('9s/< 0/<= 0/')
  t.eventually(flagged(orders, 'drift'), { 9 })
  run('Kindred dismiss')
  t.eventually(flagged(orders, 'drift'), {})
  assert(vim.fn.readfile('.kindred-dismissed')[3]:find('invoices.go (InvoiceTotal)', 1, true))
  vim.fn.delete('.kindred-dismissed')
  t.eventually(flagged(orders, 'drift'), { 9 })
end)

test('signs and word marks follow edits, past wide characters', function()
  local banner = t.open('banner.go')
  run('5s/today/tomorrow/')
  vim.fn.append(24, 'var visitors int')
  run('18delete')
  t.eventually(signs, '5~ 17_ 24+')
  t.equal(t.words(banner), { 'tomorrow' })
  run('Kindred toggle')
  t.equal({ signs(), t.words(banner) }, { '', {} })
  run('Kindred toggle')
  require('kindred').setup({ signs = false })
  t.equal({ signs(), t.words(banner) }, { '', { 'tomorrow' } })
end)

test('a move is marked with where it came from', function()
  t.open('banner.go')
  run('7,13move 23')
  t.eventually(function()
    return signs():find('17> 18> 19> 20> 21> 22>', 1, true) ~= nil
  end, true)
  assert(on_screen('moved from line 7'))
end)

test('hunks can be visited, previewed and reverted', function()
  local banner = t.open('banner.go')
  run('5s/today/tomorrow/ | 24s/shopping/browsing/ | normal gg')
  t.eventually(words(banner), { 'tomorrow', 'browsing' })
  for _, step in ipairs({ { 'next', 5 }, { 'next', 24 }, { 'next', 5 }, { 'prev', 24 }, { 'prev', 5 } }) do
    run('Kindred ' .. step[1])
    t.equal(vim.fn.line('.'), step[2])
  end

  run('Kindred preview')
  t.equal(t.words(vim.fn.winbufnr(2)), { 'today', 'tomorrow' })
  run('normal! j')
  run('doautocmd CursorMoved')
  t.equal(vim.fn.winnr('$'), 1)

  run('call cursor(5, 1) | Kindred revert')
  t.eventually(words(banner), { 'browsing' })
  t.equal(vim.fn.getline(5), vim.fn.readfile('banner.go')[5])
end)

test('the diff keeps both sides level', function()
  local banner = t.open('banner.go')
  run('24s/shopping/browsing/ | 18delete')
  vim.fn.append(2, { '// Texts for the shop window.', '' })
  run('Kindred diff')
  local left, right = sides()
  t.equal({ t.words(left), t.words(right) }, { { 'shopping' }, { 'browsing' } })
  t.equal({ #vim.fn.getbufline(left, 1, '$'), #vim.fn.getbufline(right, 1, '$') }, { 26, 26 })
  t.equal(vim.fn.getbufline(left, 21), vim.fn.getbufline(right, 21))
  run('normal G\r')
  t.equal({ vim.fn.bufnr(), vim.fn.line('.'), vim.fn.tabpagenr('$') }, { banner, 25, 1 })
end)

test('a command waits for the server, and ]c goes through the diff', function()
  run('Kindred restart')
  run('edit banner.go | 5s/today/tomorrow/ | 24s/shopping/browsing/')
  run('Kindred diff')
  sides()
  for _, step in ipairs({ { 'normal ]c', 24 }, { 'normal [c', 5 }, { 'Kindred next', 24 }, { 'Kindred next', 24 } }) do
    run(step[1])
    t.equal(vim.fn.line('.'), step[2])
  end
end)

test('the base can be changed, and a wrong one is reported', function()
  local banner = t.open('banner.go')
  run('5s/today/tomorrow/ | silent write')
  vim.fn.system({ 'git', 'add', 'banner.go' })
  t.eventually(words(banner), { 'tomorrow' })
  run('Kindred base index')
  t.eventually(words(banner), {})
  run('Kindred base')
  t.eventually(words(banner), { 'tomorrow' })
  vim.fn.system({ 'git', 'reset', '--hard' })
  run('Kindred diff no-such-branch')
  t.told('no-such-branch')
end)

test('a file that has lost its base is not called unchanged', function()
  local banner = t.open('banner.go')
  run('5s/today/tomorrow/')
  t.eventually(words(banner), { 'tomorrow' })
  run('Kindred base no-such-branch')
  t.eventually(words(banner), {})
  for _, command in ipairs({ 'Kindred next', 'Kindred revert' }) do
    t.messages = {}
    run(command)
    t.eventually(function()
      return #vim.tbl_filter(function(text)
        return text:find('^Kindred: .*no%-such%-branch')
      end, t.messages) > 0
    end, true)
    assert(not table.concat(t.messages):find('no changes', 1, true))
  end
end)

test('compare shows a copy beside its original', function()
  t.open('orders.go', 12)
  run('Kindred compare')
  local left, right = sides()
  t.equal({ t.words(left)[1], t.words(right)[1] }, { 'InvoiceTotal', 'OrderTotal' })
  assert(on_screen('invoices.go:6-23 InvoiceTotal'))
  run('wincmd h | normal 3G\r')
  t.equal({ vim.fn.expand('%:t'), vim.fn.line('.') }, { 'invoices.go', 8 })
end)

test('compare on a warning shows the twin, though it is no longer a near-copy', function()
  local orders = t.open('orders.go')
  require('kindred').setup({ settings = { similar = { threshold = 1 } } })
  t.eventually(flagged(orders, 'similar'), {})
  run('9s/< 0/<= 0/')
  t.eventually(flagged(orders, 'drift'), { 9 })
  run('Kindred compare')
  sides()
  assert(on_screen('if item.Quantity < 0 {') and on_screen('if item.Quantity <= 0 {'))
  assert(on_screen('func InvoiceTotal(') and on_screen('func OrderTotal('))
  t.equal(vim.fn.getline('.'), '\t\tif item.Quantity <= 0 {')
end)

test("the server's compare action opens the same view", function()
  local orders = t.open('orders.go', 6)
  t.eventually(flagged(orders, 'similar'), { 6 })
  t.code_action('Compare with')
  t.equal(t.words(sides())[1], 'InvoiceTotal')
end)

test('copies and families go to the quickfix list', function()
  t.open('orders.go', 12)
  run('Kindred copies')
  t.eventually(quickfix, { 'invoices.go:6' })
  run('cclose | Kindred families')
  t.eventually(quickfix, { 'invoices.go:6', 'orders.go:6' })
end)

test('find lists the code most like a selection', function()
  t.open('orders.go')
  run('normal 8GV18G:Kindred find\r')
  t.eventually(quickfix, { 'invoices.go:8' })
end)

test('settings reach the server, and can be taken back', function()
  local orders = t.open('orders.go')
  t.eventually(flagged(orders, 'similar'), { 6 })
  require('kindred').setup({ settings = { similar = { ['min-lines'] = 40 } } })
  t.eventually(flagged(orders, 'similar'), {})
  require('kindred').setup()
  t.eventually(flagged(orders, 'similar'), { 6 })
end)

test('a buffer is still followed after a reload, a restart and a new name', function()
  local banner = t.open('banner.go')
  for _, command in ipairs({ 'edit!', 'Kindred restart' }) do
    run(command)
    run('5s/today/tomorrow/')
    t.eventually(words(banner), { 'tomorrow' })
    run('5s/tomorrow/today/')
    t.eventually(words(banner), {})
  end
  run('saveas poster.go')
  run('3,$delete')
  t.eventually(signs, '1+ 2+')
  vim.fn.delete('poster.go')
end)

test('mistakes get a message that names them', function()
  t.open('banner.go')
  for command, text in pairs({
    ['Kindred fid'] = 'there is no command "fid"',
    ['Kindred next 2'] = 'next takes no argument',
    ['Kindred find'] = 'select the lines',
    ['Kindred compare'] = 'has no near-copies',
    ['Kindred fix'] = 'no fix is offered',
  }) do
    run(command)
    t.told(text)
  end
  local _, problem = pcall(require('kindred').setup, { sign = false })
  assert(problem:find('no option "sign"', 1, true), problem)
  t.equal(vim.fn.getcompletion('Kindred co', 'cmdline'), { 'compare', 'copies' })
end)

test('the health check tells a running server from a missing one', function()
  t.open('orders.go')
  run('checkhealth kindred')
  t.eventually(function()
    return on_screen('a server is running for')
  end, true)
  run('bwipeout')
  require('kindred').setup({ cmd = { 'no-such-server' } })
  t.told('no-such-server was not found. Run "go install')
  run('checkhealth kindred')
  t.eventually(function()
    return on_screen('no-such-server was not found')
  end, true)
end)

test('a server that keeps dying is given up, until a restart', function()
  local banner = t.open('banner.go')
  require('kindred').setup({ cmd = { 'kindred-lsp', '--no-such-flag' } })
  t.told('the server keeps stopping')
  require('kindred').setup()
  run('5s/today/tomorrow/')
  t.eventually(words(banner), { 'tomorrow' })
end)

test('a buffer over the size limit is left alone', function()
  require('kindred').setup({ max_file_size = 100 })
  run('edit orders.go')
  local large = vim.api.nvim_get_current_buf()
  t.open('go.mod')
  t.equal(require('kindred.client').of(large), nil)
end)

test('every command has help', function()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder)
  vim.fn.writefile(vim.fn.readfile(vim.env.KINDRED_PLUGIN .. '/doc/kindred.txt'), folder .. '/kindred.txt')
  run('helptags ' .. vim.fn.fnameescape(folder))
  local tags = table.concat(vim.fn.readfile(folder .. '/tags'), '\n')
  for _, name in ipairs(vim.fn.getcompletion('Kindred ', 'cmdline')) do
    assert(tags:find(':Kindred-' .. name .. '\t', 1, true), name)
  end
end)
