-- Names places, and lists them in the quickfix window.
local M = {}

---@param place kindred.Place
---@return string
function M.title(place)
  local path = vim.fn.fnamemodify(vim.uri_to_fname(place.uri), ':~:.')
  local where = ('%s:%d-%d'):format(path, place.range.start.line + 1, place.range['end'].line + 1)
  return place.name and where .. ' ' .. place.name or where
end

--- Returns a line of a file as "path:line".
---@param uri string
---@param line integer From 0.
---@return string
function M.at(uri, line)
  return vim.fn.strtrans(('%s:%d'):format(vim.fn.fnamemodify(vim.uri_to_fname(uri), ':~:.'), line + 1))
end

--- Rounds down, so that only an exact copy is 100%.
---@param similarity number
---@return string
function M.alike(similarity)
  return ('%d%% alike'):format(math.floor(similarity * 100 + 1e-9))
end

--- Returns a quickfix item.
---@param place kindred.Place
---@param remark string
---@return table
function M.item(place, remark)
  local first, last = place.range.start.line + 1, place.range['end'].line + 1
  return {
    filename = vim.uri_to_fname(place.uri),
    lnum = first,
    text = ('%s%d lines, %s'):format(place.name and place.name .. ': ' or '', last - first + 1, remark),
  }
end

---@param title string
---@param items table[]
function M.list(title, items)
  vim.fn.setqflist({}, ' ', { title = 'Kindred: ' .. title, items = items })
  vim.cmd('botright copen')
end

return M
