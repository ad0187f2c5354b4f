;; A little language for waves. The compiler works out every formation, so the game only reads a constant timetable.

(defn schedule (steps start place spawns) private
  "Adds the spawns of `steps` to `spawns`, and gives the time at which they end. `place` maps each x."
  (let ((now start))
    (flet ((spawn (delay kind x)
             (spawns:append [(+ now delay) kind (funcall place x)])))
      (list/for step steps
        (match step
          ((list 'wait seconds) (update now (+ seconds)))
          ((list 'row count kind)
           (for i count
             (spawn 0 kind (/ (+ i 1.0) (+ count 1)))))
          ((list 'column count kind 'at x)
           (for i count
             (spawn (* i 0.45) kind x)))
          ((list 'vee count kind 'at x)
           (for i count
             (let ((rank (- i (/ (- count 1) 2.0))))
               (spawn (* (abs rank) 0.4) kind (+ x (* rank 0.06))))))
          ((list 'repeat times &rest body)
           (for _ times
             (set now (schedule body now place spawns))))
          ((list 'mirror &rest body)
           (schedule body now (lambda (x) (funcall place (- 1 x))) spawns)
           (set now (schedule body now place spawns)))
          (_ (assert #f (str "expected wait, row, column, vee, repeat or mirror, found " step))))))
    now))

(defn timetable (kinds steps) private
  (let ((spawns []))
    (schedule steps 0.0 (lambda (x) x) spawns)
    (spawns:sort-custom (lambda (a b) (< (elt a 0) (elt b 0))))
    (flet ((entry (spawn)
             (let (([time kind x] spawn))
               `[,(snapped time 0.01) (access-slot ,kinds ,kind) ,(snapped x 0.01)])))
      `[,.(array/map #'entry spawns)])))

(defmacro defwaves (name kinds &rest waves)
  "Defines the constant `name`, with a [title spawns] for each (TITLE STEP...). A spawn is [seconds kind x].

  (row N KIND)          side by side, across the screen
  (column N KIND at X)  one behind the other; X runs from 0 at the left to 1 at the right
  (vee N KIND at X)     an arrowhead
  (wait SECONDS)        steps start together unless this parts them
  (repeat N STEP...)
  (mirror STEP...)      the steps and their reflection, at once

A KIND is a member of the enum `kinds`."
  `(defconst ,name [,.(list/map (lambda (wave) `[,wave:car ,(timetable kinds wave:cdr)]) waves)]))
