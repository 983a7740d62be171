local M = {}

--- Shows a message, with its control characters spelled out.
---@param text string
---@param level? integer One of vim.log.levels; INFO by default.
function M.show(text, level)
  vim.notify('Kindred: ' .. vim.fn.strtrans(text), level or vim.log.levels.INFO)
end

---@param text string
function M.error(text)
  M.show(text, vim.log.levels.ERROR)
end

return M
