open("main.lisp")
set_lines(3, 5, { '    (print "😀" @position:dist' })
local items = ask("completion", "@position:dist").items
apply({ vim.tbl_filter(function(item) return item.label == "distance-to" end, items)[1].textEdit })
same(lines()[4], '    (print "😀" @position:distance-to')
same(ask("formatting", "(", { options = { tabSize = 2, insertSpaces = true } }), {})

vim.bo.fileformat = "dos"
set_lines(0, -1, { "; 😀", "(defn   f ()", '"é"', ")", "; end" })
apply(ask("formatting", "(", { options = { tabSize = 2, insertSpaces = true } }))
same(lines(), { "; 😀", "(defn f ()", '  "é")', "; end" })

set_lines(0, -1, { "(print 1", "2" })
apply(ask("onTypeFormatting", "2", { ch = "\n", options = { tabSize = 2, insertSpaces = true } }))
same(lines()[2], "       2")
