-- Run by TestNeovim and TestCurrentNeovim in editors/, on testdata/shop.txtar.
package.path = vim.env.KINDRED_PLUGIN .. '/test/?.lua;' .. package.path

require('plugin_test')
require('edits_test')
require('guest_test')
require('harness').run()
