local M = {}

--- Changes the defaults. The plugin works without this call.
---@param options? kindred.Options
function M.setup(options)
  require('kindred.config').set(options or {})
  require('kindred.client').reconfigure()
end

return M
