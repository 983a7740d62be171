-- Lists, finds and compares copies.
local message = require('kindred.message')
local places = require('kindred.places')

local M = {}

---@param method string
---@param params table
---@param callback fun(result: any)
local function request(method, params, callback)
  require('kindred.client').request(vim.api.nvim_get_current_buf(), method, params, callback)
end

--- Calls back with the buffer's units that have copies, and the innermost of them around the cursor.
---@param callback fun(units: kindred.Unit[], here: kindred.Unit?)
local function with_units(callback)
  local row = vim.fn.line('.') - 1
  request('kindred/copies', {}, function(result)
    local here
    for _, unit in ipairs(result.units) do
      if unit.range.start.line <= row and row <= unit.range['end'].line then
        here = unit
      end
    end
    callback(result.units, here)
  end)
end

---@param units kindred.Unit[]
local function list_copies(units)
  local items = {}
  for _, unit in ipairs(units) do
    local original = unit.name or ('line %d'):format(unit.range.start.line + 1)
    for _, copy in ipairs(unit.copies) do
      table.insert(items, places.item(copy, ('%s, a copy of %s'):format(places.alike(copy.similarity), original)))
    end
  end
  places.list('copies', items)
end

---@param place kindred.Place
---@param copy kindred.Place
local function compare(place, copy)
  local function side(of, text)
    return { title = places.title(of), text = text, first_line = of.range.start.line, uri = of.uri }
  end
  local params = { place = { uri = place.uri, range = place.range }, copy = { uri = copy.uri, range = copy.range } }
  request('kindred/compare', params, function(diff)
    local edited = place.selectionRange and place.selectionRange.start.line - place.range.start.line
    require('kindred.sides').show(diff, side(copy, diff.oldText), side(place, diff.newText), edited)
  end)
end

--- Lists the copies of the code at the cursor, or else of everything in the buffer.
function M.list()
  with_units(function(units, here)
    if #units == 0 then
      return message.show('nothing in this file has near-copies')
    end
    list_copies(here and { here } or units)
  end)
end

--- Shows the code at the cursor beside one of its copies.
function M.compare()
  with_units(function(_, unit)
    if not unit then
      return message.show('the code at the cursor has no near-copies')
    elseif #unit.copies == 1 then
      return compare(unit, unit.copies[1])
    end
    vim.ui.select(unit.copies, {
      prompt = 'Compare with',
      format_item = function(copy)
        return vim.fn.strtrans(('%s, %s'):format(places.title(copy), places.alike(copy.similarity)))
      end,
    }, function(copy)
      if copy then
        compare(unit, copy)
      end
    end)
  end)
end

--- Lists the places most like a range of the buffer.
---@param range lsp.Range
function M.find(range)
  request('kindred/find', { range = range }, function(result)
    if #result.matches == 0 then
      return message.show('nothing in the workspace is like the selection')
    end
    local items = vim.tbl_map(function(match)
      return places.item(match, places.alike(match.similarity))
    end, result.matches)
    places.list('similar code', items)
  end)
end

--- Lists every family of copies in the workspace.
function M.families()
  request('kindred/families', {}, function(result)
    if #result.families == 0 then
      return message.show('the workspace has no near-copies')
    end
    local items = {}
    for number, family in ipairs(result.families) do
      for _, member in ipairs(family.members) do
        table.insert(items, places.item(member, ('family %d, %s'):format(number, places.alike(family.similarity))))
      end
    end
    places.list('families', items)
  end)
end

--- Stand in for the server's commands, which code actions and lenses carry.
---@type table<string, fun(command: lsp.Command)>
M.server_commands = {
  ['kindred.compare'] = function(command)
    compare(command.arguments[1], command.arguments[2])
  end,
  ['kindred.copies'] = function(command)
    list_copies({ vim.tbl_extend('force', command.arguments[1], { copies = command.arguments[2] }) })
  end,
  ['kindred.find'] = function(command)
    M.find(command.arguments[1].range)
  end,
}

return M
