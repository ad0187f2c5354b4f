;;; Birdie's classes and objects. Both are dictionaries, so they pass between scripts as they are.

(defn birdie/record? (value kind)
  (and (instance? value Dictionary) (equal? (value:get "birdie") kind)))

(defmacro birdie/require (value kind caller)
  `(unless (birdie/record? ,value ,kind)
     (birdie/error ,(str "`" caller "` needs " (if (= kind "class") "a " "an ") kind ", not ")
                   (birdie/written ,value))))

(defn birdie/method-entry (method)
  (birdie/expect
    (and (instance? method Cons) (instance? method:car Symbol) (instance? method:cdr Cons))
    method
    "expected a method" "write `(name (Self param…) form…)`")
  `(cons ',method:car (birdie/lambda ,method:cdr:car ,.method:cdr:cdr)))

(defmacro birdie/defclass (name parent &rest members)
  "`(defclass Name (Parent) \"doc\" (slot…) (method (Self param…) form…)…)` defines a class. `()` is no parent."
  (let* ((doc (if (and members (instance? members:car String)) members:car ()))
         (members (if (= doc ()) members members:cdr))
         (slots (if members members:car ()))
         (is-bracketed (and (instance? parent Cons) (= parent:cdr ()))))
    (birdie/expect
      (and (or (= slots ()) (instance? slots Cons))
           (list/all (lambda (slot) (instance? slot Symbol)) slots))
      slots "expected the names of the slots" "list them before the methods; `()` is none")
    (birdie/definition 'variable name
                       `(birdie/make-class ',name ,(if is-bracketed parent:car parent) ',slots
                                           (list ,.(list/map birdie/method-entry
                                                             (list/drop members 1))))
                       doc)))

(defn birdie/make-class (name parent slots methods)
  (let ((all-slots slots)
        (table {}))
    (when (/= parent ())
      (birdie/require parent "class" "defclass")
      (set all-slots (birdie/uniq (append (elt parent "slots") slots)))
      (table:merge (elt parent "methods")))
    (list/for method methods
      (set (elt table method:car) method:cdr))
    {"birdie" "class" "name" name "parent" parent "slots" all-slots "methods" table}))

(defn birdie/superclass (class)
  "The class that `class` inherits from, or `nil`."
  (birdie/require class "class" "superclass")
  (elt class "parent"))

(defn birdie/cslots (class)
  "The names of a class's slots, the inherited ones first."
  (birdie/require class "class" "cslots")
  (elt class "slots"))

(defn birdie/classof (object)
  "The class that `object` was made from."
  (birdie/require object "object" "classof")
  (elt object "class"))

(defn birdie/make-instance (class &arr values)
  "A new object, whose slots get the values in the order of `cslots`. Those left over are `nil`."
  (birdie/require class "class" "make-instance")
  (let ((names (elt class "slots"))
        (slots {}))
    (when (> (len values) (len names))
      (birdie/error class " has the slots " names ", but " (len values) " values were given"))
    (list/for name names
      (set (elt slots name) (values:pop-front)))
    {"birdie" "object" "class" class "slots" slots}))

(defmacro birdie/require-slot (name object caller)
  `(progn
     (birdie/require ,object "object" ,caller)
     (unless (member? ,name (elt ,object "slots"))
       (birdie/error (elt ,object "class") " has no slot `" ,name "`"))))

(defn birdie/getslot (name object)
  "The value in the slot that the symbol `name` names."
  (birdie/require-slot name object "getslot")
  (elt (elt object "slots") name))

(defn birdie/setslot (name object value)
  "Stores `value` in the slot that the symbol `name` names, and gives it."
  (birdie/require-slot name object "setslot")
  (set (elt (elt object "slots") name) value))

(defn birdie/call (name object &rest arguments)
  "Calls the method that the symbol `name` names, with `object` and the other arguments."
  (birdie/require object "object" "call")
  (let ((methods (elt (elt object "class") "methods")))
    (unless (member? name methods)
      (birdie/error (elt object "class") " has no method `" name "`"))
    (apply (elt methods name) object arguments)))
