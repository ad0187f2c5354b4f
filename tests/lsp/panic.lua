-- The compiler panics where it meets this name.
local name = vim.env.GDLISP_PANIC_ON

open("main.lisp")
set_lines(0, -1, { '(use "étoile 星.lisp" open)', "(defn f () (shine " .. name .. "))" })
contains(diagnostics(1)[1].message, "internal compiler error")
local _, failure = ask("hover", "(shi")
contains(failure.message, "internal compiler error")

vim.cmd("write")
set_lines(1, 2, { "(defn f () (shine 1))" })
diagnostics(0)
contains(ask("hover", "(shi").contents.value, "Makes it brighter.")
