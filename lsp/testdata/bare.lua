-- Drives the server from Neovim's own client, with no plugin. The buffer is a.go; b.go holds its copy.
local function await(what, codes)
  local function shown()
    local found = vim.tbl_map(function(d) return d.code or d.user_data.lsp.code end, vim.diagnostic.get(0))
    table.sort(found)
    return table.concat(found, " ")
  end
  assert(vim.wait(20000, function() return shown() == codes end, 10), what .. ": still got '" .. shown() .. "'")
end

local ok, problem = pcall(function()
  local client = vim.lsp.start_client({ cmd = { vim.env.SERVER, "--stdio" }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, client)
  await("after opening", "similar")
  local diagnostic = vim.diagnostic.get(0)[1]
  assert(diagnostic.lnum == 2 and diagnostic.message:find("b.go:3", 1, true), vim.inspect(diagnostic))

  local line = vim.fn.getline(12)
  vim.fn.setline(12, (line:gsub("scanner.Text%(%)", "strings.TrimSpace(%0)")))
  await("after an edit of one copy", "drift similar")

  vim.fn.setline(12, line)
  await("after undoing it", "similar")

  vim.api.nvim_buf_set_lines(0, 2, 19, true, { "var loadOrders = loadRefunds // 😀" })
  await("after removing the copy", "")
end)
io.stderr:write(ok and "passed\n" or problem .. "\n")
vim.cmd(ok and "qall!" or "cquit")
