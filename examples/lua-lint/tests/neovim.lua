-- Drives `lua-lint --lsp` through Neovim's own client, once for each position encoding:
--   LUA_LINT=path/to/lua-lint nvim --headless --clean -n -c 'luafile neovim.lua'

local function check(what, actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("%s: expected %s, got %s"):format(what, vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

-- Lines count from 1 and columns are bytes from 0, as for Neovim's cursor.
local function diagnostics()
  local found = vim.tbl_map(function(it)
    local code = it.code or it.user_data.lsp.code
    return ("%d:%d-%d %s"):format(it.lnum + 1, it.col, it.end_col, code)
  end, vim.diagnostic.get(0))
  table.sort(found)
  return found
end

local function await_diagnostics(expected)
  vim.wait(30000, function() return vim.deep_equal(diagnostics(), expected) end, 10)
  check("diagnostics", diagnostics(), expected)
end

local function ask(client, method, cursor, context)
  vim.api.nvim_win_set_cursor(0, cursor)
  local question = vim.lsp.util.make_position_params(0, client.offset_encoding)
  question.context = context
  local reply = assert(client.request_sync("textDocument/" .. method, question, 30000, 0))
  check("error", reply.err, nil)
  local items = vim.lsp.util.locations_to_items(reply.result or {}, client.offset_encoding)
  return vim.tbl_map(function(it) return { it.lnum, it.col - 1 } end, items)
end

local function set_line(number, text)
  vim.api.nvim_buf_set_lines(0, number - 1, number, true, { text })
end

local function run(encoding)
  vim.cmd("edit! " .. vim.fn.fnameescape(vim.fn.tempname() .. " é.lua"))
  vim.api.nvim_buf_set_lines(0, 0, -1, true, {
    'print("é😀"); local count = 1',
    'print("😀😀", count, typo)',
  })
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.general = { positionEncodings = { encoding } }
  local status
  local id = vim.lsp.start_client({
    cmd = { vim.env.LUA_LINT, "--lsp" },
    capabilities = capabilities,
    offset_encoding = encoding,
    on_exit = function(code) status = code end,
  })
  vim.lsp.buf_attach_client(0, id)
  local client = vim.lsp.get_client_by_id(id)

  await_diagnostics({ "2:25-29 W113" })
  check("encoding", client.server_capabilities.positionEncoding, encoding)
  check("definition", ask(client, "definition", { 2, 18 }), { { 1, 23 } })
  check("a global", ask(client, "definition", { 2, 27 }), {})
  local with, without = { includeDeclaration = true }, { includeDeclaration = false }
  check("references", ask(client, "references", { 1, 23 }, with), { { 1, 23 }, { 2, 18 } })
  check("uses", ask(client, "references", { 1, 23 }, without), { { 2, 18 } })

  set_line(2, "count = = 2")
  await_diagnostics({ "2:8-9 E011" })
  check("in broken text", ask(client, "definition", { 2, 0 }), {})

  set_line(2, "count = 2; print(count)")
  await_diagnostics({ "1:23-28 W311" })
  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "-- All below moves down." })
  await_diagnostics({ "2:23-28 W311" })
  check("after edits", ask(client, "definition", { 3, 17 }), { { 2, 23 } })

  client.stop()
  vim.wait(30000, function() return status ~= nil end, 10)
  check("exit status", status, 0)
  io.stdout:write("neovim, ", encoding, ": ok\n")
end

local passed, failure = xpcall(vim.tbl_map, debug.traceback, run, { "utf-8", "utf-16", "utf-32" })
if not passed then
  io.stderr:write(failure, "\n")
end
vim.cmd(passed and "qall!" or "cquit!")
