-- The calls that differ between Neovim 0.7 and the current version.
local M = {}

M.uv = vim.uv or vim.loop

local has_0_11 = vim.fn.has('nvim-0.11') == 1

--- Calls a client's function, which is a method since 0.11.
---@param client vim.lsp.Client
---@param name string
function M.call(client, name, ...)
  if has_0_11 then
    return client[name](client, ...)
  end
  return client[name](...)
end

--- Starts a new client for a buffer, or for none.
---@param config table
---@param bufnr? integer
---@return integer? id
function M.start_client(config, bufnr)
  if has_0_11 then
    return vim.lsp.start(config, {
      bufnr = bufnr,
      attach = bufnr ~= nil,
      reuse_client = function()
        return false
      end,
    })
  end
  local id = vim.lsp.start_client(config) ---@diagnostic disable-line: deprecated
  if id and bufnr then
    vim.lsp.buf_attach_client(bufnr, id)
  end
  return id
end

--- Returns the clients of a buffer.
---@param bufnr integer
---@return table<integer, vim.lsp.Client>
function M.clients(bufnr)
  if vim.lsp.get_clients then
    return vim.lsp.get_clients({ bufnr = bufnr })
  end
  return vim.lsp.buf_get_clients(bufnr) ---@diagnostic disable-line: deprecated
end

--- Lets a function change the results of a client's requests of one method, before whoever asked gets them.
---@param client vim.lsp.Client
---@param method string
---@param change fun(result: table)
function M.change_results(client, method, change)
  local request = client.request
  client.request = function(...)
    local arguments = { ... }
    local method_at = type(arguments[1]) == 'table' and 2 or 1 -- Since 0.11, the client may come first.
    local handler = arguments[method_at + 2]
    if arguments[method_at] == method and handler then
      arguments[method_at + 2] = function(err, result, ...)
        if type(result) == 'table' then
          change(result)
        end
        return handler(err, result, ...)
      end
    end
    return request(unpack(arguments, 1, select('#', ...)))
  end
end

--- Returns the byte offset of a UTF-16 column; past the end, the text's length.
---@param text string
---@param column integer
---@return integer
function M.byte_offset(text, column)
  if has_0_11 then
    return vim.str_byteindex(text, 'utf-16', column, false)
  end
  local ok, offset = pcall(vim.str_byteindex, text, column, true)
  return ok and offset or #text
end

--- Keeps copies out of the language's own references; :Kindred copies lists them.
---@param client vim.lsp.Client
function M.disable_references(client)
  client.server_capabilities.referencesProvider = false
  local resolved = rawget(client, 'resolved_capabilities')
  if resolved then
    resolved.find_references = false
  end
end

--- Returns the functions of a health report, by their current names.
---@return table<'start'|'ok'|'info'|'warn'|'error', function>
function M.health()
  local health = vim.fn.has('nvim-0.8') == 1 and vim.health or require('health')
  local report = {}
  for _, name in ipairs({ 'start', 'ok', 'info', 'warn', 'error' }) do
    report[name] = health[name] or health['report_' .. name]
  end
  return report
end

return M
