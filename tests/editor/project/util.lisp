(defmacro twice (form)
  `(progn ,form ,form))

(defn greet-loudly (name)
  "A greeting that nobody can miss."
  (str "HELLO " name))
