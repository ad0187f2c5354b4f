;;; Birdie's truth, numbers, text and console.

;; GDLisp and the engine answer no with `#f`, so that counts as `nil`.
(defn birdie/true? (value)
  (and (/= value ()) (not (is-same value #f))))

(defmacro birdie/answer (test)
  `(cond (,test #t)))

;; `+1` and `-1` read as integers, and only a call shows that they were meant as functions.
(defn birdie/function (value)
  (cond
    ((instance? value Function) value)
    ((is-same value 1) (lambda (x) (+ x 1)))
    ((is-same value -1) (lambda (x) (- x 1)))
    (#t (birdie/error (birdie/written value) " is not a function"))))

(defmacro birdie/apply (function arguments) sys/shim
  "Calls `function` with the elements of the list `arguments`."
  `(apply (birdie/function ,function) ,arguments))

(defmacro birdie/atom (value) sys/shim
  "`t` for anything but a cons."
  `(birdie/answer (not (instance? ,value Cons))))

(defmacro birdie/eq (a b) sys/shim
  "`t` if the two are the same number, text or symbol, or lists of such."
  `(birdie/answer (equal? ,a ,b)))

(defmacro birdie/= (a b) sys/shim
  "Another name for `eq`."
  `(birdie/eq ,a ,b))

(defmacro birdie/null (value) sys/shim
  "`t` for `nil`, and `nil` for anything else."
  `(birdie/answer (not (birdie/sys-true? ,value))))

(defmacro birdie/not (value) sys/shim
  "`t` for `nil`, and `nil` for anything else."
  `(birdie/null ,value))

;; Defines an entry that is GDLisp's function of the same name. `wrap` is applied to its result.
(defmacro birdie/borrow (name params wrap doc)
  `(progn
     (defmacro ,(intern (str "birdie/" name)) ,params sys/shim
       ,doc
       (list ',wrap (cons ',name ,(if (= params:car '&rest) 'values '(cons x values)))))
     (defn ,(intern (str "birdie/" name "-function")) (&arr values)
       (,wrap (apply (function ,name) values)))))

(birdie/borrow + (&rest values) progn "The sum of the numbers; 0 for none.")
(birdie/borrow * (&rest values) progn "The product of the numbers; 1 for none.")
(birdie/borrow - (x &rest values) progn "`x` less each of the others. Alone, `x` negated.")
(birdie/borrow /
               (x &rest values)
               progn
               "`x` divided by each of the others. Integers give an integer, cut towards 0.")
(birdie/borrow < (x &rest values) birdie/answer "`t` if the numbers strictly rise.")
(birdie/borrow > (x &rest values) birdie/answer "`t` if the numbers strictly fall.")
(birdie/borrow <= (x &rest values) birdie/answer "`t` if the numbers never fall.")
(birdie/borrow >= (x &rest values) birdie/answer "`t` if the numbers never rise.")
(birdie/borrow list (&rest values) progn "A new list of the arguments.")
(birdie/borrow append (&rest values) progn "The lists, joined into one.")

(defn birdie/% (x y)
  "The remainder of `x` divided by `y`, with the sign of `x`."
  (if (and (instance? x Int) (instance? y Int)) (mod x y) (fmod x y)))

(defmacro birdie/+1 (x) sys/shim
  "One more than `x`."
  `(+ ,x 1))

(defmacro birdie/-1 (x) sys/shim
  "One less than `x`."
  `(- ,x 1))

(defn birdie/odd? (number)
  "`t` for an odd number."
  (birdie/answer (= (abs (birdie/% number 2)) 1)))

(defn birdie/even? (number)
  "`t` for an even number."
  (birdie/answer (= (birdie/% number 2) 0)))

(defn birdie/sum (numbers)
  "The sum of a list of numbers."
  (list/fold #'+ numbers 0))

(defn birdie/avg (numbers)
  "The mean of a list of numbers. That of integers is an integer if it is whole."
  (unless numbers
    (birdie/error "`avg` needs a list that is not empty"))
  (let ((total (birdie/sum numbers))
        (count (len numbers)))
    (if (and (instance? total Int) (= (mod total count) 0))
        (/ total count)
        (/ total (Float count)))))

(defn birdie/min (numbers)
  "The least of a list of numbers."
  (if numbers (list/fold #'min numbers) (birdie/error "`min` needs a list that is not empty")))

(defn birdie/max (numbers)
  "The greatest of a list of numbers."
  (if numbers (list/fold #'max numbers) (birdie/error "`max` needs a list that is not empty")))

;; A value as it stands in a list, where a string has its quotes.
(defn birdie/written (value)
  (cond
    ((instance? value Bool) (if value "t" "nil"))
    ((= value ()) "nil")
    ((instance? value String) (((str (list value)):substr 1):left -1))
    ((instance? value Cons)
     (let ((parts [])
           (tail value))
       (while (instance? tail Cons)
         (parts:append (birdie/written tail:car))
         (set tail tail:cdr))
       (unless (= tail ())
         (parts:append (str ". " (birdie/written tail))))
       (str "(" (" ":join parts) ")")))
    ((instance? value Function) "<function>")
    ((birdie/record? value "class") (str (elt value "name")))
    ((birdie/record? value "object") (str "<" (elt (elt value "class") "name") ">"))
    (#t (str value))))

(defn birdie/to-string (value)
  "The text that `print` shows for `value`."
  (if (instance? value String) (str value) (birdie/written value)))

(defn birdie/join (parts)
  (let ((text ""))
    (for part parts
      (set text (+ text (birdie/to-string part))))
    text))

(defn birdie/concat (&arr parts)
  "The text of all the arguments, joined."
  (birdie/join parts))

(defn birdie/print (&arr parts)
  "Writes the arguments, with nothing between or after them. Gives the text."
  (let ((text (birdie/join parts)))
    (printraw text)
    text))

(defn birdie/println (&arr parts)
  "Writes the arguments and ends the line. Gives the text, without the line's end."
  (let ((text (birdie/join parts)))
    (print text)
    text))

;; Byte by byte, since Godot's own reader cuts long lines and cannot tell an empty line from the end of the input.
(defn birdie/read-until (ends)
  (let ((bytes (PackedByteArray)))
    (while #t
      (let ((next (OS:read-buffer-from-stdin 1)))
        (cond
          ((next:is-empty) (if (bytes:is-empty) (return ()) (break)))
          ((member? (elt next 0) ends) (break))
          ((/= (elt next 0) 13) (bytes:append (elt next 0))))))
    (bytes:get-string-from-utf8)))

(defn birdie/read-line ()
  "The next line of standard input, without its end. `nil` when there is no more."
  (birdie/read-until [10]))

(defn birdie/read-number ()
  "The next number on standard input, after any white space. Anything else there is an error."
  (while #t
    (let ((word (birdie/read-until [9 10 32])))
      (cond
        ((= word ()) (birdie/error "`read-number` came to the end of the input"))
        ((word:is-valid-int) (return (word:to-int)))
        ((word:is-valid-float) (return (word:to-float)))
        ((/= word "")
         (birdie/error "`read-number` expected a number, found " (birdie/written word)))))))

(defn birdie/debug (&arr on)
  "Whether errors show a stack trace. With an argument, it first switches that on or off."
  (when on
    (Engine:set-meta "gdlisp_birdie_debug" (birdie/true? (elt on 0))))
  (birdie/answer (Engine:get-meta "gdlisp_birdie_debug" #f)))

(defn birdie/exit (&opt status)
  "Ends the process at once, with the exit code `status` or 0."
  (GDLisp:exit (if (= status ()) 0 (Int status))))
