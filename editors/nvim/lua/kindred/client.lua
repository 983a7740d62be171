-- Runs one server for each root, and one for all files that have none.
local compat = require('kindred.compat')
local config = require('kindred.config')
local message = require('kindred.message')

local M = {}

--- A server that keeps dying is left alone after this many new starts.
local MAX_RESTARTS = 3
local NO_ROOT = ''

---@type table<string, integer> Client ids by root.
local ids = {}
---@type string[]? The command line that they were started with.
local started_with
---@type table<string, true> The roots whose server the user has stopped, as with :lsp stop.
local stopped = {}
---@type table<string, fun(client: vim.lsp.Client)[]> By root, what waits for its server to start.
local waiting = {}
local restarts = 0
local reported_missing = false

--- Says what is wrong if the server cannot be run.
---@return string?
function M.missing()
  local program = config.options.cmd[1]
  if vim.fn.executable(program) == 1 then
    return nil
  end
  return program .. ' was not found. Run "go install ./..." in a clone of Kindred, or see :help kindred-install'
end

---@param root string
---@return vim.lsp.Client?
local function client_for(root)
  return ids[root] and vim.lsp.get_client_by_id(ids[root])
end

--- A buffer that is no file has the root of the working directory.
---@param bufnr integer
---@return string
function M.root_of(bufnr)
  local name = vim.api.nvim_buf_get_name(bufnr)
  local is_file = name ~= '' and vim.bo[bufnr].buftype == ''
  local root = config.options.root_dir(is_file and name or vim.fn.getcwd() .. '/untitled')
  return root and not require('kindred.root').holds_home(root) and root or NO_ROOT
end

---@return table<string, vim.lsp.Client> clients By root.
function M.all()
  return vim.tbl_map(vim.lsp.get_client_by_id, ids)
end

---@param bufnr integer
---@return vim.lsp.Client?
function M.of(bufnr)
  for _, id in pairs(ids) do
    if vim.lsp.buf_is_attached(bufnr, id) then
      return vim.lsp.get_client_by_id(id)
    end
  end
end

local function attach_all()
  for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
    M.attach(bufnr)
  end
end

---@param client vim.lsp.Client
local function send_settings(client)
  local settings = next(config.options.settings) and config.options.settings or vim.empty_dict()
  compat.call(client, 'notify', 'workspace/didChangeConfiguration', { settings = { kindred = settings } })
end

---@param root string
---@param id integer
---@param crashed boolean
local function on_exit(root, id, crashed)
  if ids[root] ~= id or vim.v.exiting ~= vim.NIL then
    return
  end
  ids[root], waiting[root] = nil, nil
  require('kindred.marks').forget_detached()
  if not crashed then
    stopped[root] = true
    return
  end
  restarts = restarts + 1
  if restarts <= MAX_RESTARTS then
    attach_all()
  else
    message.error('the server keeps stopping; see :checkhealth kindred, then run :Kindred restart')
  end
end

--- Takes on a client, which may be one that :lsp restart has started from an old one's configuration.
---@param root string
---@param client vim.lsp.Client
local function on_init(root, client)
  local known = client_for(root)
  if known and known.id ~= client.id and not compat.call(known, 'is_stopped') then
    vim.schedule(function()
      compat.call(client, 'stop')
    end)
    return
  end
  ids[root], stopped[root] = client.id, nil
  compat.disable_references(client)
  require('kindred.edits').guard(client)
  -- Unlike initializationOptions, these can be taken back by a later setup().
  if next(config.options.settings) then
    send_settings(client)
  end
  vim.schedule(function()
    attach_all()
    require('kindred.review').refresh()
    local callbacks = waiting[root] or {}
    waiting[root] = nil
    for _, callback in ipairs(callbacks) do
      callback(client)
    end
  end)
end

---@param root string
---@return table
local function client_config(root)
  return {
    name = 'kindred',
    cmd = config.options.cmd,
    root_dir = root ~= NO_ROOT and root or nil,
    capabilities = vim.tbl_deep_extend('force', vim.lsp.protocol.make_client_capabilities(), {
      experimental = { kindredDiff = true, kindredChange = true },
      window = { showDocument = { support = true } }, -- With this, a fix says where its twin is.
      workspace = { workspaceEdit = { documentChanges = true } },
      -- Most servers speak only UTF-16, and Neovim warns when a buffer's servers disagree.
      general = { positionEncodings = { 'utf-16' } },
    }),
    flags = { debounce_text_changes = 30 },
    commands = vim.tbl_extend('error', require('kindred.copies').server_commands, require('kindred.edits').commands),
    handlers = {
      ['kindred/diffChanged'] = function(_, diff)
        require('kindred.marks').update(diff)
      end,
      ['kindred/changeChanged'] = function()
        require('kindred.review').refresh()
      end,
      -- Before 0.11, each server with nothing to say gets a "No information available" of its own.
      ['textDocument/hover'] = function(err, result, ...)
        if err or result then
          return vim.lsp.handlers['textDocument/hover'](err, result, ...)
        end
      end,
    },
    -- Neovim pulls diagnostics only for visible buffers, so a hidden one would come back with none, or with old ones.
    before_init = function(params)
      params.capabilities.textDocument.diagnostic = nil
    end,
    on_init = function(client)
      on_init(root, client)
    end,
    on_attach = function(_, bufnr)
      require('kindred.defaults').restore(bufnr)
    end,
    on_exit = vim.schedule_wrap(function(code, signal, id)
      local sigterm = 15
      on_exit(root, id, code ~= 0 or (signal ~= 0 and signal ~= sigterm))
    end),
  }
end

---@param bufnr integer
---@return boolean
local function is_wanted(bufnr)
  if not vim.api.nvim_buf_is_loaded(bufnr) or vim.bo[bufnr].buftype ~= '' then
    return false
  end
  local name = vim.api.nvim_buf_get_name(bufnr)
  local is_file = name ~= '' and not name:find('^%a[%w+.-]+://') and vim.fn.isdirectory(name) == 0
  return is_file
    and not vim.tbl_contains(config.options.exclude_filetypes, vim.bo[bufnr].filetype)
    and vim.api.nvim_buf_get_offset(bufnr, vim.api.nvim_buf_line_count(bufnr)) <= config.options.max_file_size
end

--- Attaches a buffer to its root's server, which is started if need be.
---@param bufnr integer
---@param opened? boolean The file was just opened, which starts even a server that the user has stopped.
function M.attach(bufnr, opened)
  if not is_wanted(bufnr) or M.of(bufnr) then
    return
  end
  local root = M.root_of(bufnr)
  if client_for(root) then
    vim.lsp.buf_attach_client(bufnr, ids[root])
    return
  elseif (stopped[root] or ids[root]) and not opened then -- With an id and no client, on_exit is on its way.
    return
  end
  started_with = config.options.cmd
  local missing = M.missing()
  if not missing and restarts <= MAX_RESTARTS then
    ids[root] = compat.start_client(client_config(root), bufnr)
  elseif missing and not reported_missing then
    reported_missing = true
    message.show(missing, vim.log.levels.WARN)
  end
end

--- Closes a buffer's document before it is renamed, and opens it after. Neovim does that itself since 0.8.
---@param bufnr integer
---@param renamed boolean
function M.follow_rename(bufnr, renamed)
  local client = M.of(bufnr)
  if not client or not client.initialized then
    return
  end
  local document = { uri = vim.uri_from_bufnr(bufnr) }
  if renamed then
    document.languageId, document.version = vim.bo[bufnr].filetype, vim.lsp.util.buf_versions[bufnr]
    document.text = table.concat(vim.api.nvim_buf_get_lines(bufnr, 0, -1, false), '\n') .. '\n'
  end
  local method = renamed and 'textDocument/didOpen' or 'textDocument/didClose'
  compat.call(client, 'notify', method, { textDocument = document })
end

function M.restart()
  local old = M.all()
  ids, stopped, waiting = {}, {}, {}
  restarts, reported_missing = 0, false
  for _, client in pairs(old) do
    compat.call(client, 'stop')
  end
  require('kindred.marks').forget_detached()
  attach_all()
  require('kindred.review').refresh()
end

--- Brings the running servers and the marks into line with the options.
function M.reconfigure()
  if started_with and not vim.deep_equal(started_with, config.options.cmd) then
    M.restart()
    return
  end
  for _, client in pairs(M.all()) do
    if client.initialized then
      send_settings(client)
    end
  end
  require('kindred.marks').redraw()
end

--- Sends a request to a root's server, which is started and waited for if need be. A failure is shown.
---@param root string
---@param method string
---@param params table
---@param callback? fun(result: any)
---@param failed? function Called in its place after a failure.
---@param bufnr? integer The buffer whose pending edits go first.
function M.ask(root, method, params, callback, failed, bufnr)
  local function send(client)
    compat.call(client, 'request', method, params, function(err, result)
      if err then
        message.error(err.message)
        return failed and failed()
      end
      return callback and callback(result)
    end, bufnr)
  end
  if not client_for(root) and not M.missing() and restarts <= MAX_RESTARTS then
    started_with = config.options.cmd
    ids[root] = compat.start_client(client_config(root))
  end
  local client = client_for(root)
  if not client then
    message.error(M.missing() or 'the server did not start; see :checkhealth kindred')
  elseif client.initialized and not waiting[root] then
    send(client)
  else
    waiting[root] = vim.list_extend(waiting[root] or {}, { send })
  end
end

--- Sends a request about a buffer. A failure is shown, and the callback is not called.
---@param bufnr integer
---@param method string
---@param params table Gains the buffer as its textDocument.
---@param callback fun(result: any)
function M.request(bufnr, method, params, callback)
  M.attach(bufnr) -- A command that is given at start-up comes before the plugin has done this.
  local client, root = M.of(bufnr), M.root_of(bufnr)
  if not client and stopped[root] then
    return message.error('the server was stopped; :Kindred restart starts it')
  elseif not client and not (is_wanted(bufnr) and client_for(root)) then
    local unfollowed = 'no server follows this buffer; see :checkhealth kindred and :help kindred-setup'
    return message.error(M.missing() or unfollowed)
  end
  params.textDocument = { uri = vim.uri_from_bufnr(bufnr) }
  M.ask(client and (client.config.root_dir or NO_ROOT) or root, method, params, function(result)
    if vim.api.nvim_buf_is_loaded(bufnr) then
      callback(result)
    end
  end, nil, bufnr)
end

return M
