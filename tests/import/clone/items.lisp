(defmacro defitem (name price)
  `(defclass ,name (Resource) main global
     (defconst PRICE ,price)))
