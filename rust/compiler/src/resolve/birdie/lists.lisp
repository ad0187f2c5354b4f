;;; Birdie's lists.

(defmacro birdie/cons (car cdr) sys/shim
  "A new pair of the two values."
  `(cons ,car ,cdr))

(defn birdie/car (pair)
  "The first half of a pair, which is a list's first element. `nil` for `nil`."
  (cond
    ((instance? pair Cons) pair:car)
    ((/= pair ()) (birdie/error "`car` needs a pair, not " (birdie/written pair)))))

(defn birdie/cdr (pair)
  "The second half of a pair, which is a list without its first element. `nil` for `nil`."
  (cond
    ((instance? pair Cons) pair:cdr)
    ((/= pair ()) (birdie/error "`cdr` needs a pair, not " (birdie/written pair)))))

(defmacro birdie/first (items) sys/shim
  "Another name for `car`."
  `(birdie/car ,items))

(defmacro birdie/rest (items) sys/shim
  "Another name for `cdr`."
  `(birdie/cdr ,items))

;; Defines `caar` to `cddddr`.
(defmacro birdie/define-paths ()
  (let ((paths (list (cons "a" '(birdie/car pair)) (cons "d" '(birdie/cdr pair))))
        (definitions ()))
    (for _round 3
      (let ((longer ()))
        (list/for path paths
          (set longer
               `((,(str "a" path:car) birdie/car ,path:cdr)
                 (,(str "d" path:car) birdie/cdr ,path:cdr)
                 ,.longer)))
        (set paths longer))
      (list/for path paths
        (set definitions
             (cons `(defn ,(intern (str "birdie/c" path:car "r")) (pair)
                      ,(str "Short for `" ((str path:cdr):replace "birdie/" "") "`.")
                      ,path:cdr)
                   definitions))))
    `(progn ,.definitions)))

(birdie/define-paths)

(defn birdie/fold (function start items)
  "Combines the elements from the left, as `(function total element)`. The first total is `start`."
  (let ((combine (birdie/function function))
        (total start))
    (list/for item items
      (set total (funcall combine total item)))
    total))

(defn birdie/mapcar (function items)
  "A list of what `function` gives for each element."
  (list/map (birdie/function function) items))

(defn birdie/filter (test items)
  "A list of the elements for which `test` does not give `nil`."
  (let ((passes (birdie/function test)))
    (list/filter (lambda (item) (birdie/true? (funcall passes item))) items)))

(defn birdie/nth (index items)
  "The element at `index`, counted from 0. `nil` past the end."
  (birdie/car (list/drop items (Int index))))

(defmacro birdie/size (items) sys/shim
  "The number of elements."
  `(len ,items))

(defn birdie/member (item items)
  "`t` if some element is `eq` to `item`."
  (birdie/answer (>= (list/index item items) 0)))

(defn birdie/range (size)
  "The integers from 1 to `size`."
  (array->list (range 1 (+ (Int size) 1))))

(defmacro birdie/reverse (items) sys/shim
  "A list of the elements, last first."
  `(list/reverse ,items))

(defn birdie/uniq (items)
  "A list of the elements, without those that are `eq` to an earlier one."
  (let ((kept ()))
    (list/for item items
      (when (< (list/index item kept) 0)
        (set kept (cons item kept))))
    (list/reverse kept)))

(defmacro birdie/assoc (key pairs) sys/shim
  "The first pair whose `car` is `key`, or `nil`."
  `(list/assoc ,key ,pairs))

(defn birdie/assocr (value pairs)
  "The first pair whose `cdr` is `value`, or `nil`."
  (list/find (lambda (pair) (equal? (birdie/cdr pair) value)) pairs))

(defn birdie/akeys (pairs)
  "A list of the `car` of each pair."
  (list/map birdie/car pairs))

(defn birdie/avalues (pairs)
  "A list of the `cdr` of each pair."
  (list/map birdie/cdr pairs))

(defn birdie/zip (keys values)
  "A list of pairs, each of a key and the value in the same place. It ends with the shorter list."
  (list/map (lambda (both) (cons both:car both:cdr:car)) (list/zip keys values)))

(defn birdie/alist? (value)
  "`t` for a list whose every element is a pair."
  (let ((tail value))
    (while (and (instance? tail Cons) (instance? tail:car Cons))
      (set tail tail:cdr))
    (birdie/answer (= tail ()))))
