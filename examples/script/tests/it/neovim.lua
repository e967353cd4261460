-- Edits a script in Neovim through the language server. SERVER and SCRIPT are in the environment.

local function edit()
  vim.cmd("edit " .. vim.fn.fnameescape(vim.env.SCRIPT))
  local config = { name = "script", cmd = { vim.env.SERVER, "lsp" }, flags = { debounce_text_changes = 0 } }
  local client = (vim.lsp.start or vim.lsp.start_client)(config)
  vim.lsp.buf_attach_client(0, client)

  ---@param wanted any
  ---@param get fun(): any
  local function await(wanted, get)
    local has_come = vim.wait(60000, function() return vim.deep_equal(get(), wanted) end, 10)
    assert(has_come, vim.inspect({ wanted = wanted, found = get() }))
  end

  ---@param key string
  ---@param items table[]
  ---@return any[]
  local function each(key, items)
    return vim.tbl_map(function(item) return item[key] end, items)
  end

  ---@param method string
  ---@return any
  local function ask(method)
    local params = vim.lsp.util.make_position_params(0, "utf-16")
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[client].result
  end

  ---@return string[]
  local function messages() return each("message", vim.diagnostic.get(0)) end

  vim.api.nvim_buf_set_lines(0, 0, -1, false, {
    "// Twice as much.",
    "fn double(n) { return n + n; }",
    'let total = 1; print "é😀", double(totl)',
  })
  await(2, function() return #messages() end)
  assert(messages()[2]:find("`totl` is not defined\nhelp: did you mean `total`?", 1, true), messages()[2])
  vim.cmd("3substitute/totl)/total);/")
  await({}, messages)

  vim.api.nvim_win_set_cursor(0, { 3, 33 })
  assert(ask("hover").contents.value:find("// Twice as much.\n    fn double(n)", 1, true))
  assert(vim.deep_equal(each("name", ask("documentSymbol")), { "double", "total" }))
  assert(#ask("references") == 2)
  vim.lsp.buf.definition()
  await({ 2, 3 }, function() return vim.api.nvim_win_get_cursor(0) end)

  vim.api.nvim_win_set_cursor(0, { 2, 22 })
  local offered = each("label", ask("completion"))
  assert(vim.tbl_contains(offered, "n") and vim.tbl_contains(offered, "total") and vim.tbl_contains(offered, "nil"))

  vim.api.nvim_win_set_cursor(0, { 3, 5 })
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), { newName = "double" })
  local clash = vim.lsp.buf_request_sync(0, "textDocument/rename", params, 60000)[client]
  assert((clash.error or clash.err).message == "`double` would change what some name means")
  vim.lsp.buf.rename("sum")
  await('let sum = 1; print "é😀", double(sum);', function() return vim.fn.getline(3) end)

  local format = vim.lsp.buf.format or function() vim.lsp.buf.formatting_sync(nil, 60000) end
  format({ timeout_ms = 60000 })
  vim.cmd("write")
end

local is_fine, problem = xpcall(edit, debug.traceback)
io.stderr:write(is_fine and "" or problem)
vim.cmd(is_fine and "qall!" or "cquit")
