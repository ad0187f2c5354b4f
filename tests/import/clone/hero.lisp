(defclass Hero (Creature) main global
  (defvar speed 1 (export))

  (defn describe ()
    (str "hero, " (super:describe))))
