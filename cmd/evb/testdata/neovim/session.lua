-- Works on the example of evb init through Neovim's own client. See lsp_external_test.go.
local function await(what, holds)
  assert(vim.wait(120000, holds, 10), "never saw " .. what .. "\n" .. vim.inspect(vim.diagnostic.get()))
end

local function text(buffer) return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n") end

local function find(pattern)
  vim.cmd("1")
  assert(vim.fn.search(pattern, "c") > 0, "no " .. pattern .. " in\n" .. text())
  return vim.fn.line(".") - 1
end

local function tally(pattern, start)
  local polls = 0
  await(pattern .. " with " .. start, function()
    local line = find(pattern)
    -- Neovim shows whichever answer comes last, which on a busy machine can be an older one.
    polls = polls + 1
    if polls % 200 == 0 then
      vim.lsp.inlay_hint.enable(false, { bufnr = 0 })
      vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
    end
    return vim.iter(vim.lsp.inlay_hint.get({ bufnr = 0 })):any(function(hint)
      return hint.inlay_hint.position.line == line and vim.startswith(vim.trim(hint.inlay_hint.label), start)
    end)
  end)
end

local function diagnostic(part)
  local found
  await(part, function()
    found = vim.iter(vim.diagnostic.get(0)):find(function(d) return d.message:find(part, 1, true) end)
    return found ~= nil
  end)
  return found, table.concat(vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {}))
end

local function quickfix(d, title)
  local before = text()
  vim.api.nvim_win_set_cursor(0, { d.lnum + 1, d.col })
  vim.lsp.buf.code_action({ apply = true, filter = function(action) return vim.startswith(action.title, title) end })
  await("the fix", function() return text() ~= before end)
  await("no diagnostics", function() return #vim.diagnostic.get() == 0 end)
end

vim.lsp.config("evb", { on_exit = function(code) vim.schedule(function() vim.g.evb_exit = code end) end })
vim.cmd.edit("loans.eventb")
tally("^machine loans", "✓")
tally("event borrow", "✓")

-- An error, after a character that takes two units in UTF-16 and four bytes.
find("@lendable b")
vim.cmd([[s/@lendable b/@𝔸 refrence = reference ∧ b/]])
local d, marked = diagnostic("refrence is not declared")
assert(marked == "refrence", marked)
tally("event borrow", "was:")
quickfix(d, "Change refrence")

-- A lost guard, its counterexample, and its repair.
find("@𝔸")
vim.cmd.delete()
d, marked = diagnostic("loans/borrow/reference-stays/INV is refuted")
assert(vim.startswith(marked, "@reference-stays"), marked)
assert(d.user_data.lsp.relatedInformation[1].location.range.start.line == find("event borrow"))
await("the run", function() return diagnostic("is refuted").message:find("\nevent +borrow%(.*\nreached +INITIALISATION") ~= nil end)
tally("event borrow", "✗ 1 refuted")
quickfix(d, "Add the guard")
tally("event borrow", "✓")

find([[@reference-stays.*\zsreference\>]])
vim.lsp.buf.hover()
await("the hover", function() return vim.b.lsp_floating_preview ~= nil end)
local hover = text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
assert(hover:find("constant reference ⦂ ℙ(BOOK)", 1, true), hover)

vim.lsp.buf.rename("kept")
await("the new name", function() return text():find("@reference%-stays[^\n]*kept") ~= nil end)
tally("event borrow", "✓")

find("@reference-stays")
vim.api.nvim_feedkeys(vim.keycode("otheorem @t {1}<:NAT<Esc>"), "x", false)
vim.lsp.buf.format({ timeout_ms = 120000 })
assert(text():find("\n  theorem @t {1} ⊆ ℕ\n", 1, true), text())
tally("theorem @t", "✓ 1 proved")

local client = vim.lsp.get_clients()[1]
client:stop()
await("the exit", function() return vim.g.evb_exit ~= nil end)
assert(vim.g.evb_exit == 0, "evb lsp exited with " .. vim.g.evb_exit)
io.stdout:write("the session is over\n")
