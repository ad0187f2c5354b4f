(use "res://words.lisp" open)

(defn take-damage (target)
  (target:no-such-method))

(defclass Player (Node) main
  (defvar speed 1 (export))
  (defvar said "")

  (defn _process (_delta)
    (when (/= @said (greeting))
      (set @said (greeting))
      (print "game: " @said " at " @speed)
      (when (= @said "fail")
        (take-damage self)))))
