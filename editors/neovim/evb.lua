vim.filetype.add({ extension = { eventb = "eventb", bumx = "eventb", bucx = "eventb" } })
vim.lsp.config("evb", { cmd = { "evb", "lsp" }, filetypes = { "eventb" } })
vim.lsp.enable("evb")
vim.lsp.inlay_hint.enable() -- the tallies
vim.lsp.on_type_formatting.enable() -- ∈ for ":"; it needs Neovim 0.12
