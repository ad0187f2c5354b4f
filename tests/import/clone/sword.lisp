(use "items.lisp" open)

(defitem Sword 25)
