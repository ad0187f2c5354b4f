open("main.lisp")
contains(ask("hover", "(shi").contents.value, "Makes it brighter.")
contains(ask("hover", "@add-ch").contents.value, "(node Node)")

local place = ask("definition", "(shi")[1]
same(vim.fn.fnamemodify(vim.uri_to_fname(place.uri), ":t"), "étoile 星.lisp")
same(place.range.start, { line = 0, character = 15 })
same(#ask("references", "(shi", { context = { includeDeclaration = true } }), 2)
same(#ask("references", "(shi", { context = { includeDeclaration = false } }), 1)

local help = ask("signatureHelp", "(shine ")
same({ help.signatures[1].label, help.activeParameter }, { "(shine amount)", 0 })

local class = ask("documentSymbol", "(")[1]
same({ class.name, class.children[1].name }, { "Main", "_ready" })

local _, refusal = ask("rename", "(shi", { newName = "two words" })
contains(refusal.message, "two words")
vim.lsp.util.apply_workspace_edit(ask("rename", "(shi", { newName = "glow" }), "utf-16")
same(lines()[4], '    (print "😀" (glow 2))')
open("étoile 星.lisp")
contains(lines()[1], "#| 😀 |# (defn glow (amount)")
