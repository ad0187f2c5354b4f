(defclass ScoreKeeper (Node) main tool
  (defvar points 3)

  (defn _ready ()
    (when (Engine:is-editor-hint)
      (print "a tool script runs in the editor"))))
