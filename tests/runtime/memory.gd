extends "suite.gd"


func test_elements_are_freed_with_the_list():
	var element = RefCounted.new()
	var watch = weakref(element)
	var xs = _holding(element)
	element = null
	same(_first(xs), 1)
	check(watch.get_ref() != null)
	xs = null
	check(watch.get_ref() == null)


# GDScript keeps temporary values until a function returns, hence these two.
func _holding(element):
	return GDLisp.list(1, GDLisp.cons(2, element), [GDLisp.list(element)])


func _first(xs):
	for x in xs:
		return x


func test_a_failed_map_frees_what_it_made():
	var watches = []
	var make = func(_x):
		var object = RefCounted.new()
		watches.append(weakref(object))
		return object
	fails(func(): return GDLisp.list_map(make, GDLisp.append(numbers(50), 0)), "improper")
	check(watches.size() == 50 and watches.all(func(watch): return watch.get_ref() == null))


func test_loops_make_no_object_for_each_cell():
	var xs = numbers(5000)
	var before = _objects()
	var most = 0
	for x in xs:
		most = maxi(most, _objects())
	var rest = xs
	while rest:
		most = maxi(most, _objects())
		rest = rest.cdr
	most = GDLisp.list_fold(func(total, _x): return maxi(total, _objects()), xs, most)
	check(most - before < 10, most - before)


func test_few_idle_objects_are_kept():
	var before = _objects()
	var pairs = []
	for i in 5000:
		pairs.append(GDLisp.cons(i, i) if i % 2 else Cons.new())
	pairs.clear()
	check(_objects() - before <= 1030, _objects() - before)


func test_a_weak_reference_is_safe():
	var watch = weakref(numbers(1))
	fails(func(): return watch.get_ref().car, "this Cons has been freed")


func test_nesting_through_other_values():
	var wrappers = [
		func(inner): return GDLisp.list([inner]),
		func(inner): return Cell.of(inner),
		func(inner): return Function.of(func(): return inner),
		func(inner): return GDLisp.cons(0, {"k": inner}),
	]
	for wrap in wrappers:
		var towers = [null, null]
		for i in 20000:
			towers = towers.map(wrap)
		same(GDLisp.is_equal(towers[0], towers[1]), towers[0] is Cons)
		check(str(towers[0]).length() < 1000)


func test_rings_of_different_lengths():
	var zeros = []
	zeros.resize(20011)
	check(GDLisp.is_equal(ring(zeros), ring(zeros.slice(2))))


func test_threads():
	var shared = numbers(200)
	var work = func():
		var total = 0
		for turn in 20:
			var rest = shared
			while rest:
				total += rest.car
				rest.car = rest.car
				rest = rest.cdr
			for x in GDLisp.list_map(func(i): return GDLisp.list(GDLisp.intern(str("t", i))), shared):
				total += int(x.car == GDLisp.intern(x.car.name))
			total += GDLisp.len(Cons.new())
		return total
	for total in _on_threads(work):
		same(total, 20 * (19900 + 200 + 1))


func test_threads_that_change_one_list():
	var shared = numbers(30)
	var work = func():
		for turn in 2000:
			var cell = GDLisp.list_tail(shared, turn % 20)
			cell.cdr = numbers(25)
			cell.car = [GDLisp.list(Cons.new(), Cell.of(numbers(3)), GDLisp.gensym())]
			if GDLisp.len(GDLisp.list_map(str, shared)) < 26 or not str(shared).ends_with("24)"):
				return false
		return true
	same(_on_threads(work), [true, true, true, true])


func test_coroutines_on_threads():
	var work = func():
		var total = 0
		for i in 5000:
			total += GDLisp.coroutine(func(resumed): return await resumed).resume(1)
		return total
	# Godot sets up a class at the first `await` of all, and two threads can race to do that.
	work.call()
	same(_on_threads(work), [5000, 5000, 5000, 5000])


func _on_threads(work):
	var threads = range(4).map(func(_i): return Thread.new())
	for thread in threads:
		thread.start(work)
	return threads.map(func(thread): return thread.wait_to_finish())


func test_threaded_loading():
	same(ResourceLoader.load_threaded_request("res://loaded_on_a_thread.gd"), OK)
	var script = ResourceLoader.load_threaded_get("res://loaded_on_a_thread.gd")
	same(script.words.car, GDLisp.intern("loaded"))


## The engine's report of leaks at exit is the check.
func test_cycles_are_freed_at_exit():
	ring([RefCounted.new(), GDLisp.gensym()])
	var xs = numbers(1)
	xs.car = [xs, func(): return xs]
	var cell = Cell.new()
	cell.contents = cell
	var f = Function.new()
	f.callable = func(): return f
	same(f.call(), f)


func test_values_that_outlive_the_extension():
	Engine.set_meta("list", GDLisp.list(GDLisp.intern("late"), Cell.new()))
	same(GDLisp.len(Engine.get_meta("list")), 2)


func _objects():
	return int(Performance.get_monitor(Performance.OBJECT_COUNT))
