extends "suite.gd"


class Marked:
	extends Cons
	var mark = "kept"


var _victim


func test_building():
	same(GDLisp.list(), null)
	shows(GDLisp.cons(1, 2), "(1 . 2)")
	shows(GDLisp.cons(1, GDLisp.list(2, 3)), "(1 2 3)")
	shows(Cons.of(1), "(1)")
	shows(Cons.new(), "(())")
	shows(GDLisp.array_to_list(PackedInt32Array([1, 2])), "(1 2)")
	same(GDLisp.array_to_list([]), null)
	same(GDLisp.list_to_array(GDLisp.list(1, "a", null)), [1, "a", null])
	same(GDLisp.list_to_array(null), [])
	shows(GDLisp.to_list([1, 2]), "(1 2)")
	var xs = numbers(2)
	same(GDLisp.to_list(xs), xs)
	var fixed = [1, 2, 3]
	fixed.make_read_only()
	shows(GDLisp.array_to_list(fixed), "(1 2 3)")
	var typed_null: Cons = null
	shows(GDLisp.cons(typed_null, typed_null), "(())")


func test_every_type_survives_a_cell():
	for type in TYPE_MAX:
		var value = type_convert(1, type) if type != TYPE_OBJECT else RefCounted.new()
		var copy = GDLisp.list_reverse(GDLisp.list_copy(GDLisp.list(value)))
		same(copy.car, value)
		same(GDLisp.cons(0, value).cdr, value)
	var turned = Transform3D(Basis.from_euler(Vector3.ONE), Vector3(1, 2, 3))
	same(GDLisp.list_copy(GDLisp.list(turned)).car, turned)


func test_printing():
	var xs = GDLisp.list(1, 2.0, "a\"\\\n", GDLisp.intern("b"), null, true, GDLisp.list(1), [1, "x"])
	shows(xs, '(1 2.0 "a\\"\\\\\\n" b () #t (1) [1, "x"])')
	shows([GDLisp.list("λ", &"n")], '[("λ" n)]')
	shows(GDLisp.cons("a", "b"), '("a" . "b")')
	var shared = numbers(2)
	shows(GDLisp.list(shared, shared), "((0 1) (0 1))")
	shows(ring([1, 2]), "(1 2 ...)")
	shows(GDLisp.cons(0, ring([1])), "(0 1 ...)")
	shared.car = shared
	shows(shared, "(... 1)")
	shared.car = [shared, shared]
	shows(shared, "([..., ...] 1)")


func test_fields():
	var xs: Cons = GDLisp.list(GDLisp.list(1, 2), 3, 4)
	shows([xs.caar, xs.cadr, xs.cdar, xs.cddr, xs.cadar, xs.cddar, xs.cdddr], "[1, (2), 3, (4), 2, 4, <null>]")
	xs.car = 0
	xs.cdar = "x"
	xs.cdr.cdr.cdr = 5
	shows(xs, '(0 "x" 4 . 5)')
	xs.set_cdr(null)
	same(xs.get_car(), 0)
	same(xs.get_cdr(), null)
	fails(func(): return xs.cdar, "Cons.cdar: its `cdr` is not a Cons")


func test_identity():
	var xs = numbers(3)
	var second = xs.cdr
	check(xs.cdr == second and second != xs)
	var seen = {xs.cdr: "second", GDLisp.intern("k"): "symbol"}
	for i in 2000:
		GDLisp.cons(i, null)
	same(seen[GDLisp.list_tail(xs, 1)], "second")
	same(seen[Symbol.of(&"k")], "symbol")
	check(not seen.has(GDLisp.list(1, 2)))


func test_a_subclass_stays_with_its_cell():
	var xs = GDLisp.cons(1, Marked.new())
	for i in 10:
		Cons.new()
	same(xs.cdr.mark, "kept")
	var watch = weakref(xs.cdr)
	xs = null
	same(watch.get_ref(), null)


func test_for():
	var xs = numbers(3)
	var seen = []
	for a in xs:
		for b in GDLisp.items(xs):
			if b == 2:
				break
			seen.append(a * 10 + b)
	same(seen, [0, 1, 10, 11, 20, 21])
	seen = []
	for x in GDLisp.items(null):
		seen.append(x)
	for x in xs:
		seen.append(x)
		if x == 0:
			xs.cddr = GDLisp.list(7, 8)
		if x == 7:
			xs.cdr = null
	same(seen, [0, 1, 7, 8])
	fails(_total.bind(GDLisp.cons(1, 2)), "improper", 1)
	fails(_total.bind(ring([0, 0, 0])), "circular", 0)
	fails(_total.bind(5), "GDLisp.items: expected a list, but got the int 5", 0)


func _total(xs):
	var total = 0
	for x in GDLisp.items(xs):
		total += x
	return total


func test_cutting_and_joining():
	var xs = GDLisp.list(1, 2, 3)
	same(GDLisp.append(), null)
	shows(GDLisp.append(xs, null, xs, 4), "(1 2 3 1 2 3 . 4)")
	same(GDLisp.append(GDLisp.list(0), xs).cdr, xs)
	same(GDLisp.append(null, 5), 5)
	shows(GDLisp.list_concat(xs, xs), "(1 2 3 1 2 3)")
	check(GDLisp.list_concat(null, xs) != xs)
	shows(GDLisp.snoc(xs, 4), "(1 2 3 4)")
	shows(GDLisp.snoc(null, 4), "(4)")
	shows(GDLisp.init(GDLisp.append(xs, 4)), "(1 2)")
	same(GDLisp.init(GDLisp.list(1)), null)
	same(GDLisp.last(GDLisp.append(xs, 4)), 3)
	same(GDLisp.list_elt(xs, 2), 3)
	same(GDLisp.list_elt(ring([1, 2]), 5), 2)
	same(GDLisp.list_tail(xs, 0), xs)
	same(GDLisp.list_tail(xs, 3), null)
	same(GDLisp.list_tail(GDLisp.cons(1, 2), 1), 2)
	shows([GDLisp.list_take(xs, 2), GDLisp.list_take(xs, 9), GDLisp.list_take(xs, 0)], "[(1 2), (1 2 3), <null>]")
	same(GDLisp.list_drop(xs, 1), xs.cdr)
	same(GDLisp.list_drop(xs, 9), null)
	shows(GDLisp.list_reverse(xs), "(3 2 1)")
	shows(GDLisp.list_zip(xs, GDLisp.list("a", "b")), '((1 "a") (2 "b"))')
	same(GDLisp.list_zip(), null)
	shows(xs, "(1 2 3)")


func test_callbacks():
	var xs = numbers(5)
	var is_odd = func(x): return x % 2
	shows(GDLisp.list_map(func(x): return x * x, xs), "(0 1 4 9 16)")
	shows(GDLisp.list_filter(Function.of(is_odd), xs), "(1 3)")
	same(GDLisp.list_fold(GDLisp.subtract, xs), -10)
	same(GDLisp.list_fold(func(a, b): return a + str(b), xs, ""), "01234")
	same(GDLisp.list_find(is_odd, xs), 1)
	same(GDLisp.list_find(is_odd, null, "none"), "none")
	same([GDLisp.list_any(is_odd, xs), GDLisp.list_any(is_odd, null)], [true, false])
	same([GDLisp.list_all(is_odd, xs), GDLisp.list_all(is_odd, null)], [false, true])
	var pairs = GDLisp.list_map(func(x): return GDLisp.cons([x], x), numbers(100))
	shows(GDLisp.list_assoc([70], pairs), "([70] . 70)")
	same(GDLisp.list_assoc(70, pairs), null)
	same([GDLisp.list_index(GDLisp.cons([3], 3), pairs), GDLisp.list_index("a", xs)], [3, -1])


func test_a_callback_may_change_or_drop_the_list():
	_victim = numbers(3)
	var change = func(x):
		_victim.cddar = 30
		return x
	shows(GDLisp.list_map(change, _victim), "(0 1 30)")
	var drop = func(x):
		_victim = null
		numbers(10)
		return x
	shows(GDLisp.list_map(drop, _victim), "(0 1 30)")
	_victim = GDLisp.list(2, 1, 3)
	shows(GDLisp.list_sort(_victim, func(a, b): return drop.call(a < b)), "(1 2 3)")


## Makes the same seeded changes during `list_map` as during a plain walk.
func test_map_sees_changes_as_a_walk_does():
	for trial in 100:
		same(_disturbed(trial, GDLisp.list_map), _disturbed(trial, _walk))


func _disturbed(trial, walker):
	seed(trial)
	var xs = numbers(60)
	var seen = []
	var visit = func(x):
		seen.append(x)
		var cell = GDLisp.list_tail(xs, randi() % GDLisp.len(xs))
		match randi() % 30:
			0:
				cell.car = -1
			1:
				cell.cdr = GDLisp.cons(-2, cell.cdr)
			2:
				cell.cdr = GDLisp.list_drop(cell, 4)
	walker.call(visit, xs)
	return seen


func _walk(f, xs):
	while xs:
		f.call(xs.car)
		xs = xs.cdr


func test_sort():
	shows(GDLisp.list_sort(GDLisp.list(3, 1, 2)), "(1 2 3)")
	shows(GDLisp.list_sort(GDLisp.list(3, 1.5, 2)), "(1.5 2 3)")
	var words = GDLisp.list("bb", "c", "aa", "a")
	shows(GDLisp.list_sort(words, func(a, b): return len(a) < len(b)), '("c" "a" "bb" "aa")')
	seed(1)
	var shuffled = range(1000)
	shuffled.shuffle()
	var xs = GDLisp.array_to_list(shuffled)
	same(GDLisp.list_to_array(GDLisp.list_sort(xs, GDLisp.lt)), range(1000))
	var jumbled = GDLisp.list_sort(xs, func(_a, _b): return randf() < 0.5)
	same(GDLisp.list_to_array(GDLisp.list_sort(jumbled)), range(1000))
	fails(func(): return GDLisp.list_sort(GDLisp.list(1, "a", 2)), "`<` does not work on")


func test_equality():
	var nested = func(x): return GDLisp.list(1, [GDLisp.cons("a", {"k": GDLisp.list(x)})])
	check(GDLisp.is_equal(nested.call(1), nested.call(1.0), nested.call(1)))
	check(not GDLisp.is_equal(nested.call(1), nested.call(2)))
	check(GDLisp.is_equal("a", &"a") and GDLisp.is_equal([1], PackedByteArray([1])))
	check(not GDLisp.is_equal({1: 2}, {2: 2}) and not GDLisp.is_equal(numbers(2), numbers(3)))
	var kinds = [null, false, 0, "", [], {}, Vector2(), numbers(1), GDLisp.intern("a"), self, _total]
	for a in kinds.size():
		for b in kinds.size():
			same(GDLisp.is_equal(kinds[a], kinds[b]), a == b)
			same(GDLisp.is_equal(GDLisp.list(kinds[a]), GDLisp.list(kinds[b])), a == b)
			same(GDLisp.is_equal([kinds[a]], [kinds[b]]), a == b)
	check(GDLisp.is_equal(ring([1, 2]), ring([1, 2, 1, 2])))
	check(not GDLisp.is_equal(ring([1, 2]), ring([1, 2, 1])))
	var knots = [numbers(1), numbers(1)]
	for knot in knots:
		knot.car = [knot, {"again": knot}]
	check(GDLisp.is_equal(knots[0], knots[1]))


func test_a_bad_list_is_one_error():
	var yes = func(_x): return true
	var no = func(_x): return false
	var uses = [
		[GDLisp.len, 0],
		[GDLisp.list_to_array, []],
		[GDLisp.list_copy, null],
		[GDLisp.list_reverse, null],
		[GDLisp.list_sort, null],
		[GDLisp.list_zip, null],
		[func(xs): return GDLisp.append(xs, null), null],
		[func(xs): return GDLisp.snoc(xs, 1), null],
		[func(xs): return GDLisp.list_map(yes, xs), null],
		[func(xs): return GDLisp.list_filter(yes, xs), null],
		[func(xs): return GDLisp.list_fold(GDLisp.add, xs), null],
		[func(xs): return GDLisp.list_find(no, xs), null],
		[func(xs): return GDLisp.list_all(yes, xs), false],
		[func(xs): return GDLisp.list_index(9, xs), 0],
		[func(xs): return GDLisp.list_elt(xs, 1 << 60), null],
		[func(xs): return GDLisp.list_take(xs, 1 << 60), null],
		[func(xs): return GDLisp.list_drop(xs, 1 << 60), null],
		[func(xs): return GDLisp.apply(GDLisp.add, xs), null],
	]
	for use in uses:
		fails(func(): return use[0].call(GDLisp.cons(1, GDLisp.cons(2, 3))), "improper", use[1])
		fails(func(): return use[0].call(GDLisp.cons(0, ring([1, 2, 3]))), "circular", use[1])
		fails(func(): return use[0].call(2.5), "but got the float 2.5", use[1])


func test_other_errors():
	var xs = numbers(2)
	var message = "GDLisp.list_elt (`list/elt`): the index 2 is out of range for a list of 2 elements."
	fails(func(): return GDLisp.list_elt(xs, 2), message)
	fails(func(): return GDLisp.list_elt(xs, -1), "cannot be negative")
	fails(func(): return GDLisp.list_elt(xs, "0"), 'expected an integer, but got the String "0"')
	fails(func(): return GDLisp.list_tail(xs, 3), "the count 3 is out of range")
	fails(func(): return GDLisp.last(null), "the list is empty")
	fails(func(): return GDLisp.init(ring([1])), "circular")
	fails(func(): return GDLisp.list_fold(GDLisp.add, null), "nothing to fold")
	fails(func(): return GDLisp.list_reverse([1]), "`array_to_list`")
	fails(func(): return GDLisp.list_assoc(1, xs), "to be a pair")
	fails(func(): return GDLisp.list_map(xs, xs), "expected a function (a Callable or a Function), but got a Cons")
	fails(func(): return GDLisp.list_map(func(a, b): return a + b, xs), "at least 2 arguments, but was given 1")
	fails(func(): return GDLisp.list_map(func(): return 1, xs), "at most 0 arguments, but was given 1")
	fails(func(): return GDLisp.list_map(Callable(self, "missing"), xs), "no such method")
	var node = Node.new()
	var method = node.get_child
	node.free()
	fails(func(): return GDLisp.list_map(method, xs), "has been freed")
