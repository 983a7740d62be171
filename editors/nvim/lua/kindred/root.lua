local uv = require('kindred.compat').uv

local M = {}

---@param path string
---@return string
local function parent(path)
  return vim.fn.fnamemodify(path, ':h')
end

---@param folder string
---@param path string
---@return boolean
local function holds(folder, path)
  while path ~= folder and parent(path) ~= path do
    path = parent(path)
  end
  return path == folder
end

---@param path string
---@return string
local function real(path)
  return uv.fs_realpath(path) or path
end

--- Tells whether a folder is the home folder or lies above it, under whatever name.
---@param folder string
---@return boolean
function M.holds_home(folder)
  return holds(real(folder), real(uv.os_homedir() or ''))
end

--- Tells whether a folder holds far more than one project, and is not worth indexing.
---@param folder string
---@return boolean
local function too_wide(folder)
  return M.holds_home(folder) or holds(real(folder), real(uv.os_tmpdir() or ''))
end

--- Returns the folder in which to search for a file's copies: its repository, else the working directory.
---@param path string An absolute path.
---@return string? root Nil for a file that stands alone.
function M.find(path)
  local folder = path
  while parent(folder) ~= folder do
    folder = parent(folder)
    if (uv.fs_stat(folder .. '/.git') or uv.fs_stat(folder .. '/.kindred.toml')) and not too_wide(folder) then
      return folder
    end
  end
  local cwd = vim.fn.getcwd()
  if not holds(cwd, path) then
    return nil
  end
  folder = too_wide(cwd) and parent(path) or cwd
  return not too_wide(folder) and folder or nil
end

return M
