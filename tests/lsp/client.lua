-- Neovim as the client of `gdlisp lsp`. A scenario is a Lua file that uses these functions, and fails by raising.

local PATIENCE = 120000
local exit_code
local client = vim.lsp.start_client({
  cmd = { vim.env.GDLISP, "lsp" },
  root_dir = vim.fn.getcwd(),
  flags = { debounce_text_changes = 0 },
  on_exit = function(code) exit_code = code end,
})

function same(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error("expected " .. vim.inspect(expected) .. ", got " .. vim.inspect(actual), 2)
  end
end

function contains(text, part)
  if not text:find(part, 1, true) then error(vim.inspect(text) .. " lacks " .. part, 2) end
end

function wait(what, condition)
  if not vim.wait(PATIENCE, condition, 5) then error("gave up waiting until " .. what, 2) end
end

function open(path)
  vim.cmd("hide edit " .. vim.fn.fnameescape(path))
  vim.lsp.buf_attach_client(0, client)
  wait("the server has started", function() return (vim.lsp.get_client_by_id(client) or {}).initialized end)
end

function lines() return vim.api.nvim_buf_get_lines(0, 0, -1, true) end

function set_lines(first, last, new) vim.api.nvim_buf_set_lines(0, first, last, true, new) end

function diagnostics(count)
  wait(count .. " diagnostics are shown", function() return #vim.diagnostic.get(0) == count end)
  return vim.diagnostic.get(0)
end

-- Asks at the end of the first `text` in the buffer. Neovim works out the position, and so checks ours.
function ask(method, text, extra)
  vim.o.virtualedit = "onemore"
  for row, line in ipairs(lines()) do
    local _, column = line:find(text, 1, true)
    if column then
      vim.api.nvim_win_set_cursor(0, { row, column })
      local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), extra or {})
      local reply = vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE)[client]
      return reply.result, reply.error or reply.err
    end
  end
  error("the buffer lacks " .. text, 2)
end

function apply(edits) vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16") end

local passed, failure = xpcall(function()
  dofile(vim.env.SCENARIO)
  vim.lsp.get_client_by_id(client).stop()
  wait("the server has ended", function() return exit_code end)
  same(exit_code, 0)
end, debug.traceback)
io.stdout:write(passed and "passed" or failure, "\n")
vim.cmd(passed and "qall!" or "cquit")
