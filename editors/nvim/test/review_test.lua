-- Run by TestNeovim and TestCurrentNeovim in editors/, on testdata/branch.txtar. Each test builds on the one before.
package.path = vim.env.KINDRED_PLUGIN .. '/test/?.lua;' .. package.path
local t = require('harness')
local test, run = t.test, t.command

local function shows(text, wanted)
  local ok = pcall(t.eventually, function()
    return table.concat(t.screen(), '\n'):find(text, 1, true) ~= nil
  end, wanted ~= false)
  assert(ok, ('waited for %q in\n%s'):format(text, table.concat(t.screen(), '\n')))
end

--- Waits until the cursor is on a row of the diff, given by its two sides.
local function at(old, new)
  t.eventually(function()
    local buffers, row = vim.fn.tabpagebuflist(), vim.fn.line('.')
    return #buffers == 3 and { vim.fn.getbufline(buffers[2], row)[1], vim.fn.getbufline(buffers[3], row)[1] }
  end, { old, new })
end

local function press(keys)
  run('normal ' .. keys)
end

--- Presses a key on the row of the list that holds a text.
local function on_entry(text, key)
  shows(text)
  run('1wincmd w')
  assert(vim.fn.search('\\V' .. text, 'cw') > 0, text)
  press(key)
end

local function staged()
  return vim.fn.systemlist({ 'git', 'diff', '--cached', '--numstat' })
end

test('a review needs no open file, and ]c goes through all of it', function()
  run('Kindred review')
  at('    queue.push_task(letter)', '    queue.enqueue(letter)')
  for _, text in ipairs({ '0 of 6 files read', 'still at replay.py:2', '[ ] ? z 100%s $(bug) é.txt' }) do
    shows(text)
  end
  press(']c')
  at('Nobody reads this any more.', '')
  press(']c')
  at('timeout = 30', 'timeout = 45')
  t.equal({ t.words(vim.fn.bufnr()), vim.bo.syntax }, { { '45' }, 'python' })
  run('Kindred next')
  at('legacy_mode = True', '')
  press(']c')
  shows('moved to titles.py:')
  press('[c')
  at('legacy_mode = True', '')
  on_entry('titles.py', '\r')
  shows('moved from text.py:')
  on_entry('z 100', '\r')
  at('', '🎉 <img src=x onerror=alert(1)>')
  press(']c')
  t.told('no later change')
  press('q')
  t.equal(vim.fn.tabpagenr('$'), 1)
end)

test('r marks a repeat, a deleted file and hunks, and goes on', function()
  run('Kindred review main...')
  at('    queue.push_task(letter)', '    queue.enqueue(letter)')
  press('rr') -- The second comes before the answer to the first, and must not skip a change.
  at('Nobody reads this any more.', '')
  shows('[x] M jobs.py')
  press('r')
  at('timeout = 30', 'timeout = 45')
  press('r')
  at('legacy_mode = True', '')
  shows('✓ timeout = 45')
  shows('[ ] M limits.py')
  press('r')
  shows('[x] M limits.py')
  shows('moved to titles.py:')
  on_entry('limits.py', 'r')
  shows('[ ] M limits.py')
end)

test('a review opens at what is unread, and keeps notes', function()
  run('Kindred review')
  at('timeout = 30', 'timeout = 45')
  vim.ui.input = function(_, confirm) ---@diagnostic disable-line: duplicate-set-field
    confirm('Why 100%s <b>more</b>?')
  end
  press('c')
  shows('┃ Why 100%s <b>more</b>?')
  press('\r')
  t.equal({ vim.fn.expand('%:t'), vim.fn.line('.') }, { 'limits.py', 2 })
  shows('┃ Why 100%s <b>more</b>?')
  run('Kindred review')
  at('timeout = 30', 'timeout = 45')
  press('x')
  shows('limits.py:2 (resolved)')
  shows('┃', false)
end)

test('a review follows the disk, and stages a hunk', function()
  run('Kindred review')
  at('timeout = 30', 'timeout = 45')
  press('R')
  shows('[x] M limits.py')
  shows('moved to titles.py:')
  local lines = vim.fn.readfile('limits.py')
  lines[2], lines[7] = 'timeout = 60', 'currency = "CHF"'
  vim.fn.writefile(lines, 'limits.py')
  shows('[ ] M limits.py')
  on_entry('M limits.py', '\r')
  at('timeout = 30', 'timeout = 60')
  press('+')
  t.eventually(staged, { '1\t1\tlimits.py' })
  press('-')
  t.eventually(staged, {})
end)

test('an edit that was read, and has been taken back since, is unread', function()
  run('Kindred review')
  at('timeout = 30', 'timeout = 60')
  on_entry('M limits.py', 'r')
  shows('[x] M limits.py')
  vim.fn.writefile(vim.fn.map(vim.fn.readfile('limits.py'), 'substitute(v:val, "CHF", "EUR", "")'), 'limits.py')
  shows('[ ] M limits.py')
  shows('CHF', false)
  run('3wincmd w')
  press(']c')
  at('currency = "EUR"', 'currency = "EUR"')
  press('R')
  shows('[x] M limits.py')
end)

test('a review outlasts its server, and a wrong base is reported', function()
  run('Kindred review no-such-branch')
  t.told('no-such-branch')
  t.equal(vim.fn.tabpagenr('$'), 1)
  run('Kindred review')
  shows('[x] D gone.txt')
  run('Kindred restart')
  on_entry('gone.txt', 'r')
  shows('[ ] D gone.txt')
end)

t.run()
