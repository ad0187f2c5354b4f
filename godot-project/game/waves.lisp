;; The levels. After the last they come round again, faster.

(use "../macros/choreography.lisp" (defwaves))
(use "enemy.lisp" (Kind))

(defwaves WAVES Kind
  ("Hello, world"
   (vee 5 ATOM at 0.5)
   (wait 3)
   (mirror (column 3 ATOM at 0.3)))
  ("Dangling pointers"
   (mirror (column 4 POINTER at 0.25))
   (wait 2)
   (vee 7 ATOM at 0.5))
  ("Memory leak"
   (row 3 LEAK)
   (wait 2)
   (repeat 2
           (mirror (vee 3 ATOM at 0.3))
           (wait 1.5)
           (column 3 POINTER at 0.5)
           (wait 2)))
  ("Reference cycle"
   (repeat 2
           (mirror (column 4 CYCLE at 0.35))
           (wait 3))
   (row 2 LEAK))
  ("Stack overflow"
   (repeat 3
           (row 5 ATOM)
           (wait 1.5)
           (mirror (column 2 POINTER at 0.2))
           (wait 2))
   (vee 3 LEAK at 0.5)
   (mirror (column 3 CYCLE at 0.25))))
