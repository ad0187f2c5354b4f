;;; Every shape of form, as the formatter leaves it.

(defmacro repeat (count &rest body)
  `(for _ ,count
     ,.body))

(defenum Mood
  CALM
  (ANGRY 5))

(defclass Player (Node2D) main
  "Walks."
  (defvar table
    {"a" 1
     "b" [1 2
          3 4]})
  (defn _process (delta
                  extra)
    ;; A comment stands where a form would.
    (let ((a 1)
          (b (+ 1
                2)))
      (cond
        ((= a b)
         (print a))
        (ready?
         (@queue-free)))
      (if a
          (defend a
                  b)
          '(x y
            z))
      (labels ((go (n)
                 (go n)))
        (repeat 3
          (match:get-string a
                            b)))
      (match a
        (b
         V{1
           2}))
      (when
          a
        (pressed:connect
          (lambda ()
            (progn
              a)))))))
