(use "util.lisp")

(defclass Player (Node2D) main
  (defvar speed 120.0 (export))

  ;; Says hello.
  (defn _ready ()
    (print (util/greet-loudly "world"))
    (@set-process #f)))
