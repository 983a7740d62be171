if vim.g.loaded_kindred then
  return
end
vim.g.loaded_kindred = true

if vim.fn.has('nvim-0.7') == 0 then
  vim.notify('Kindred needs Neovim 0.7 or later', vim.log.levels.ERROR)
  return
end

vim.api.nvim_create_user_command('Kindred', function(call)
  require('kindred.commands').run(call)
end, {
  nargs = '+',
  range = true,
  desc = 'Near-copies, missed twins and the weighted diff',
  complete = function(lead, line)
    return require('kindred.commands').complete(lead, line)
  end,
})

local group = vim.api.nvim_create_augroup('kindred', {})

--- Waits a tick, so that setup() and filetype detection come first, and :vimgrep's passing buffers are gone.
---@param bufnr integer
---@param opened boolean
local function attach_soon(bufnr, opened)
  vim.schedule(function()
    require('kindred.client').attach(bufnr, opened)
  end)
end

vim.api.nvim_create_autocmd({ 'BufReadPost', 'BufNewFile', 'BufWritePost' }, {
  group = group,
  callback = function(event)
    attach_soon(event.buf, event.event ~= 'BufWritePost')
  end,
})

vim.api.nvim_create_autocmd('BufUnload', {
  group = group,
  callback = function(event)
    require('kindred.marks').forget(event.buf)
  end,
})

if vim.fn.has('nvim-0.8') == 0 then
  vim.api.nvim_create_autocmd({ 'BufFilePre', 'BufFilePost' }, {
    group = group,
    callback = function(event)
      require('kindred.client').follow_rename(event.buf, event.event == 'BufFilePost')
    end,
  })
else
  vim.api.nvim_create_autocmd('LspDetach', {
    group = group,
    callback = vim.schedule_wrap(function(event)
      if require('kindred.client').of(event.buf) then
        require('kindred.defaults').restore(event.buf, event.data.client_id)
      end
    end),
  })
end

-- A plugin manager may load this after files are open.
for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
  attach_soon(bufnr, true)
end

local function link_highlights()
  for name, target in pairs({
    KindredAdd = 'DiffAdd',
    KindredDelete = 'DiffDelete',
    KindredChange = 'DiffChange',
    KindredWord = 'DiffText',
    KindredMove = 'Special',
    KindredNote = 'Comment',
    KindredRemark = 'DiagnosticInfo',
    KindredFiller = 'NonText',
  }) do
    vim.cmd(('highlight default link %s %s'):format(name, target))
  end
end

link_highlights()
vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = link_highlights })
