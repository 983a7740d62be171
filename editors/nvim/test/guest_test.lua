-- How the plugin gets along with Neovim's own features, and with other servers.
local compat = require('kindred.compat')
local t = require('harness')
local test, run, flagged = t.test, t.command, t.flagged

local function client_of(bufnr)
  return require('kindred.client').of(bufnr)
end

test('the root is the repository, and never the home folder', function()
  local find = require('kindred.root').find
  local project = vim.fn.getcwd()
  t.equal(find(project .. '/deep/down/new.go'), project)
  run('cd ~')
  local home = vim.fn.getcwd()
  t.equal({ find(home .. '/notes.txt') or false, find(home .. '/tool/main.go') }, { false, home .. '/tool' })
  run('cd -')
  t.equal(find(home .. '/tool/main.go'), nil)
end)

test('nor is the home folder a root under another name, or by an option', function()
  local link = vim.fn.tempname()
  assert(compat.uv.fs_symlink(vim.env.HOME, link))
  vim.fn.mkdir(vim.env.HOME .. '/.git')
  t.after(function()
    vim.fn.delete(link)
    vim.fn.delete(vim.env.HOME .. '/.git', 'd')
  end)
  t.equal(require('kindred.root').find(link .. '/notes.txt'), nil)
  require('kindred').setup({
    root_dir = function()
      return link
    end,
  })
  t.equal(client_of(t.open('orders.go')).config.root_dir, nil)
end)

test('a stopped server stays so through a write, until a file is opened', function()
  local orders = t.open('orders.go')
  t.eventually(flagged(orders, 'similar'), { 6 })
  if vim.fn.has('nvim-0.12') == 1 then
    run('lsp stop')
  else
    compat.call(client_of(orders), 'stop')
  end
  t.eventually(flagged(orders, 'similar'), {})
  t.eventually(function()
    run('Kindred copies')
    return t.messages[#t.messages]
  end, 'Kindred: the server was stopped; :Kindred restart starts it')
  run('write')
  t.drain()
  t.equal(client_of(orders), nil)
  t.open('banner.go')
  t.eventually(flagged(orders, 'similar'), { 6 })
end)

if vim.fn.has('nvim-0.12') == 0 then
  return
end

test(':lsp restart leaves one server, which the commands find', function()
  local orders = t.open('orders.go')
  local old = client_of(orders)
  run('lsp restart')
  t.eventually(function()
    local new = client_of(orders)
    return new ~= nil and new.id ~= old.id and new.initialized
  end, true)
  run('write')
  t.drain()
  t.settle()
  t.equal(#vim.lsp.get_clients({ bufnr = orders }), 1)
  t.eventually(flagged(orders, 'similar'), { 6 })
  run('9s/< 0/<= 0/')
  t.eventually(flagged(orders, 'drift'), { 9 })
  run('Kindred fix')
  t.told('not yet written')
end)

--- Returns what Neovim may set in a buffer when a server attaches.
local function defaults()
  local maps_k = vim.fn.maparg('K', 'n') ~= ''
  return { K = maps_k, omnifunc = vim.bo.omnifunc, tagfunc = vim.bo.tagfunc, formatexpr = vim.bo.formatexpr }
end

--- Attaches a language's own server, which runs within Neovim.
local function attach_main_server()
  local capabilities = {
    hoverProvider = true,
    definitionProvider = true,
    completionProvider = {},
    documentRangeFormattingProvider = true,
  }
  local function connect(dispatchers)
    local closing = false
    return {
      request = function(method, _, callback)
        callback(nil, method == 'initialize' and { capabilities = capabilities } or nil)
        return true, 1
      end,
      notify = function(method)
        if method == 'exit' then
          closing = true
          dispatchers.on_exit(0, 0)
        end
      end,
      is_closing = function()
        return closing
      end,
      terminate = function() end,
    }
  end
  return vim.lsp.get_client_by_id(vim.lsp.start({ name = 'main', cmd = connect }))
end

test("K and the buffer's options are left to the language's own server", function()
  run('edit ' .. vim.fn.tempname() .. '.txt')
  local without = defaults()
  t.eventually(function()
    return #vim.lsp.get_clients({ bufnr = 0 })
  end, 1)
  t.settle()
  t.equal({ defaults(), without.K }, { without, false })

  local main = attach_main_server()
  local function are_the_servers()
    return defaults().K and defaults().tagfunc ~= ''
  end
  t.eventually(are_the_servers, true)
  run('Kindred restart')
  t.eventually(function()
    return client_of(vim.fn.bufnr()).initialized
  end, true)
  t.settle()
  assert(are_the_servers())

  main:stop()
  t.eventually(defaults, without)
end)

test('the hover still answers when asked for', function()
  t.open('orders.go', 6)
  t.eventually(flagged(0, 'similar'), { 6 })
  vim.lsp.buf.hover()
  t.eventually(function()
    return table.concat(vim.fn.getbufline(vim.fn.winbufnr(2), 1, '$')):find('invoices', 1, true) ~= nil
  end, true)
end)
