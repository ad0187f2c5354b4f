;;; Birdie's definitions and control forms.
;;;
;;; The library is written in GDLisp. `birdie/name` is what a program calls `name`, if it has a docstring; the rest are
;;; helpers. `birdie/sys-…` are the compiler's primitives. A macro marked `sys/shim` only stands in for a function:
;;; its value is `birdie/name-function` where that exists, and otherwise a lambda that calls it.

(defn birdie/docstring (body)
  (if (and body body:cdr (instance? body:car String)) body:car ()))

(defn birdie/without-docstring (body)
  (if (= (birdie/docstring body) ()) body body:cdr))

(defn birdie/starts-with? (form head)
  (and (instance? form Cons) (equal? form:car head)))

(defn birdie/expect (is-right form message hint)
  (unless is-right
    ((literally sys/syntax-error) form message hint)))

(defn birdie/definition (kind name value doc)
  (birdie/expect (or (= doc ()) (instance? doc String))
                 doc
                 "a docstring must be a string"
                 "put it in double quotes")
  `(birdie/sys-define ,kind ,name ,value ,doc))

(defmacro birdie/defvar (name value &opt doc)
  "Defines a variable in the innermost scope, and gives its name."
  (birdie/definition 'variable name value doc))

(defmacro birdie/defconst (name value &opt doc)
  "Defines a variable that cannot be set again, and gives its name."
  (birdie/definition 'constant name value doc))

(defmacro birdie/setq (name value)
  "Stores `value` in a variable, and gives its name. A name that means nothing yet becomes a variable of the file."
  (birdie/definition 'assignment name value ()))

(defmacro birdie/defun (name params &rest body)
  "Defines a function, and gives its name. A string that other forms follow is its docstring."
  (birdie/definition 'function
                     name
                     `(birdie/lambda ,params ,.(birdie/without-docstring body))
                     (birdie/docstring body)))

(defmacro birdie/defmacro (name params &rest body)
  "Defines a macro: it gets its arguments as they are written, and its result takes the place of the call."
  (birdie/definition 'variable
                     name
                     `(birdie/macro ,params ,.(birdie/without-docstring body))
                     (birdie/docstring body)))

(defmacro birdie/lambda (params &rest body)
  "A function without a name. It shares the variables around it."
  `(lambda ,params (birdie/sys-scope ,.body)))

(defmacro birdie/macro (params &rest body)
  "A macro without a name. Name it with `defvar`, `setq` or `let`, or put it at the head of a call."
  (birdie/expect #f params "a macro has no value when the program runs"
                 "name it with `defvar`, `setq` or `let`, or call it where it stands"))

(defmacro birdie/let (bindings &rest body)
  "Evaluates the values, then runs `body` with each name bound to its own."
  (birdie/expect (or (= bindings ()) (instance? bindings Cons)) bindings
                 "expected a list of bindings" "write `(let ((name value)) …)`")
  (flet ((macro? (binding)
           (and (instance? binding Cons)
                (instance? binding:cdr Cons)
                (birdie/starts-with? binding:cdr:car 'macro))))
    `(let ,(list/filter (lambda (binding) (not (macro? binding))) bindings)
       (birdie/sys-scope
         ,.(list/map (lambda (binding) `(birdie/defvar ,.binding)) (list/filter #'macro? bindings))
         ,.body))))

(defmacro birdie/progn (&rest body)
  "Evaluates the forms in order, and gives the last value."
  `(progn ,.body))

(defmacro birdie/quote (datum)
  "`datum` as it is written. `'datum` is short for this."
  `(quote ,datum))

(defmacro birdie/cond (&rest clauses)
  "Runs the first clause whose test is not `nil`. Gives `nil` if there is none."
  `(cond ,.(list/map
             (lambda (clause)
               (birdie/expect (instance? clause Cons)
                              clause
                              "expected a clause"
                              "write `(test form…)`")
               (if clause:cdr
                   `((birdie/sys-true? ,clause:car) ,.clause:cdr)
                   `(#t (birdie/or ,clause:car (birdie/cond ,.(birdie/after clause clauses))))))
             (birdie/up-to-bare-test clauses))))

;; A clause that is only a test gives the test's value, so it takes the later clauses along.
(defn birdie/up-to-bare-test (clauses)
  (let ((bare
         (list/find (lambda (clause) (and (instance? clause Cons) (= clause:cdr ()))) clauses)))
    (if bare (list/take clauses (- (len clauses) (len (birdie/after bare clauses)))) clauses)))

(defn birdie/after (cell items)
  (if (is-same cell items:car) items:cdr (birdie/after cell items:cdr)))

(defmacro birdie/if (test then &opt otherwise)
  "The value of `then` unless `test` is `nil`, and else that of `otherwise`."
  `(cond ((birdie/sys-true? ,test) ,then) (#t ,otherwise)))

(defmacro birdie/when (test &rest body)
  "Runs `body` unless `test` is `nil`."
  `(cond ((birdie/sys-true? ,test) (progn ,.body))))

(defmacro birdie/unless (test &rest body)
  "Runs `body` if `test` is `nil`."
  `(cond ((not (birdie/sys-true? ,test)) (progn ,.body))))

(defmacro birdie/and (&rest forms) sys/shim
  "Gives `nil` at the first form that is `nil`, and else the last value."
  (cond
    ((= forms ()) #t)
    ((= forms:cdr ()) forms:car)
    (#t `(birdie/if ,forms:car (birdie/and ,.forms:cdr)))))

(defn birdie/and-function (&arr values)
  (let ((result #t))
    (for value values
      (set result (birdie/and result value)))
    result))

(defmacro birdie/or (&rest forms) sys/shim
  "Gives the first value that is not `nil`, and evaluates no further."
  (cond
    ((= forms ()) ())
    ((= forms:cdr ()) forms:car)
    (#t `(let ((value# ,forms:car)) (birdie/if value# value# (birdie/or ,.forms:cdr))))))

(defn birdie/or-function (&arr values)
  (array/find birdie/true? values))

(defmacro birdie/while (test &rest body)
  "Repeats `body` until `test` is `nil`. Gives `nil`."
  `(while (birdie/sys-true? ,test) ,.body))

(defmacro birdie/until (test &rest body)
  "Repeats `body` as long as `test` is `nil`. Gives `nil`."
  `(while (not (birdie/sys-true? ,test)) ,.body))

(defmacro birdie/foreach (binding &rest body)
  "`(foreach (name list) form…)` runs the forms with `name` bound to each element in turn. Gives `nil`."
  (birdie/expect (and (instance? binding Cons) (instance? binding:cdr Cons) (= binding:cdr:cdr ()))
                 binding
                 "expected a name and a list" "write `(foreach (name list) form…)`")
  `(list/for ,binding:car ,binding:cdr:car (birdie/sys-scope ,.body)))

(defmacro birdie/push (item name)
  "Puts `item` in front of the list in the variable `name`. Gives the name."
  `(birdie/setq ,name (cons ,item ,name)))

(defmacro birdie/inc (name)
  "Adds 1 to the variable `name`, and gives the new value."
  `(progn (birdie/setq ,name (+ ,name 1)) ,name))

(defmacro birdie/dec (name)
  "Takes 1 from the variable `name`, and gives the new value."
  `(progn (birdie/setq ,name (- ,name 1)) ,name))

;; Like an error of Godot's own, it ends the function that it is in.
(defmacro birdie/error (&rest parts) sys/shim
  "Raises an error whose message is the arguments, joined."
  `(progn (push-error (birdie/concat ,.parts)) (return ())))

(defn birdie/error-function (&arr parts)
  (push-error (birdie/join parts)))

(defmacro birdie/assert (test)
  "Raises an error if `test` is `nil`, in a release export too. Otherwise gives `t`."
  `(birdie/if ,test #t (birdie/error ,(str "Assertion failed: " (birdie/written test)))))

(defmacro birdie/doc (name) sys/shim
  "The docstring of the definition that the symbol `name` names, or `nil`."
  `(birdie/sys-doc ,name))

(defn birdie/find-doc (name docs)
  (docs:get (birdie/to-string name)))

(defmacro birdie/env () sys/shim
  "An association list of the program's variables and functions that are in scope, innermost first."
  '(birdie/sys-env))
