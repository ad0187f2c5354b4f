open("main.lisp")
set_lines(0, -1, { '(use "étoile 星.lisp" open)', '(defn f () (print "😀é" (shien 1)))' })
local found = diagnostics(1)
same(lines()[2]:sub(found[1].col + 1, found[1].end_col), "shien")
contains(found[1].message, "shine")

set_lines(1, 2, { "(defn f () (shine 1))" })
diagnostics(0)

-- Another program changes a module that is not open.
vim.fn.writefile({ "(defn shine (a b) (+ a b))" }, "étoile 星.lisp")
contains(diagnostics(1)[1].message, "shine")

-- An unsaved buffer counts for the files that use it.
open("étoile 星.lisp")
set_lines(0, -1, { "(defn shine (a) a)" })
open("main.lisp")
diagnostics(0)

set_lines(0, -1, { string.rep("(", 200000) })
wait("the nesting is refused", function() return vim.inspect(vim.diagnostic.get(0)):find("1000 deep") end)
