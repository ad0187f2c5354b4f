;;; What the interpreter has in the place of `waiting.lisp`.

(defn later (x) x)

(defn pause (x) x)

(defn delegate (x) x)

(defn finish (x) x)
