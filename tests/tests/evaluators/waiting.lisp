;;; How random programs suspend. `not_waiting.lisp` gives the same values without suspending.

(defvar mailbox () private)

(defn later (x)
  "Gives `x` on the next frame."
  (await (Engine:get-main-loop):process-frame)
  x)

(defmacro pause (x)
  "Gives `x` once `finish` has resumed the function."
  `(progn (set mailbox ,x) (yield)))

(defmacro delegate (call)
  "Gives the result of a call that pauses, and pauses whenever it does."
  `(yield* ,call))

(defn finish (state)
  "Gives the result of a call that pauses."
  (while (instance? state GDScriptFunctionState)
    (let ((sent mailbox))
      (set mailbox ())
      (set state (state:resume sent))))
  state)
