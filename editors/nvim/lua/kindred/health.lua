local client = require('kindred.client')
local config = require('kindred.config')

local M = {}

--- Runs for :checkhealth kindred.
function M.check()
  local report = require('kindred.compat').health()
  report.start('Kindred')

  local missing = client.missing()
  if missing then
    report.error(missing)
  else
    local output = vim.trim(vim.fn.system(vim.list_extend(vim.deepcopy(config.options.cmd), { '--version' })))
    local path = vim.fn.exepath(config.options.cmd[1])
    if vim.v.shell_error == 0 then
      report.ok(('%s: %s'):format(path, output))
    else
      report.error(('%s --version failed with status %d: %s'):format(path, vim.v.shell_error, output))
    end
  end

  if vim.fn.executable('git') == 1 then
    report.ok('git is installed')
  else
    report.warn('git was not found, so changes are measured from the text that the server first saw')
  end

  local running = client.all()
  for _, root in ipairs(vim.fn.sort(vim.tbl_keys(running))) do
    report.ok('a server is running for ' .. (root ~= '' and root or 'files outside any project'))
  end
  if not next(running) then
    report.info('no server is running; one starts when a file is opened')
  end
  report.info("the server's errors go to " .. require('vim.lsp.log').get_filename())
end

return M
