(defn greeting (name)
  "A function that other files can import with `use`."
  (str "Hello, " name "!"))
