extends "suite.gd"

signal rang(value)
signal rang_twice(first, second)

static var _held_at_exit = []


class Owner:
	var state

	func begin(prize):
		state = GDLisp.coroutine(func(resumed): return [self, prize, await resumed])


## Compiled as Lisp's `(for i count (yield))` is.
static func _counter(count, keepsake = null):
	var body = func(resumed, dropped):
		var given = [keepsake]
		for i in count:
			var value = await resumed
			if is_same(value, dropped):
				return
			given.append(value)
		return given.slice(1)
	return GDLisp.coroutine(body)


func _wait_for_bell():
	return await rang


func test_yield():
	same(_counter(0), [])
	var first: GDLispState = _counter(2)
	check(first.is_valid())
	var second = first.resume("a")
	check(second is GDLispState and second != first and second.is_valid() and not first.is_valid())
	fails(first.resume, "has been resumed already")
	same(second.resume(), ["a", null])
	check(not second.is_valid() and not GDLispState.new().is_valid())
	fails(second.resume, "has returned already")
	same([GDLisp.settle(first), GDLisp.settle(second), GDLisp.settle(5)], [["a", null], ["a", null], 5])


func test_every_state_signals_the_end():
	var heard = []
	var state = _counter(100)
	var objects = Performance.get_monitor(Performance.OBJECT_COUNT)
	for i in 100:
		if i % 40 == 0:
			state.completed.connect(func(result): heard.append([i, result.size()]))
		check(Performance.get_monitor(Performance.OBJECT_COUNT) < objects + 30)
		state = state.resume()
	same(heard, [[0, 100], [40, 100], [80, 100]])


func test_awaiting_a_state():
	var state = _counter(1)
	state.resume.call_deferred(7)
	same(await GDLisp.settle(state), [7])


func test_signals_before_and_after_a_yield():
	var state = GDLisp.coroutine(func(resumed): return [await rang, await resumed, await rang_twice])
	rang.emit(1)
	check(state.is_valid())
	var heard = []
	state.completed.connect(heard.append)
	state.resume(2)
	state = null
	rang_twice.emit(3, 4)
	same(heard, [[1, 2, [3, 4]]])


func test_start():
	same(GDLisp.start(func(a, b): return a + b, [1, 2]), 3)
	var state = GDLisp.start(func(x): return x + await _wait_for_bell(), [1])
	check(state.is_valid())
	rang.emit(2)
	check(not state.is_valid())
	same(GDLisp.settle(state), 3)
	same(GDLisp.start(_wait_for_bell).resume("cut short"), "cut short")
	check(not rang.has_connections())
	var slow = Function.of(_wait_for_bell)
	rang.emit.call_deferred(5)
	same(await slow.call(), 5)


func test_a_dropped_state_frees_its_variables():
	var keepsake = RefCounted.new()
	var watch = weakref(keepsake)
	var holder = [_counter(5, keepsake)]
	keepsake = null
	_step(holder)
	check(watch.get_ref() != null)
	holder.clear()
	check(watch.get_ref() == null)


func _step(holder):
	holder[0] = holder[0].resume()


func test_a_freed_object_ends_its_functions():
	var prize = RefCounted.new()
	var watch = weakref(prize)
	var holder = Owner.new()
	holder.begin(prize)
	var state = holder.state
	prize = null
	holder = null
	check(watch.get_ref() == null and not state.is_valid())
	fails(state.resume, "its object has been freed")


## The engine's report of leaks at exit is the check.
func test_unfinished_at_exit():
	var keepsake = numbers(3)
	_held_at_exit.append(_counter(1, func(): return keepsake))
	GDLisp.coroutine(func(resumed): return [keepsake, await resumed])
	_held_at_exit.append(GDLisp.coroutine(func(resumed): return [keepsake, await resumed]))
	GDLisp.start(func(): return [keepsake, await get_tree().create_timer(1000).timeout])
	GDLisp.start(func(): return await GDLisp.settle(GDLisp.start(_wait_for_bell)))
	_await_for_ever()
	check(_held_at_exit[0].is_valid())


func _await_for_ever():
	var state = GDLisp.start(_wait_for_bell)
	await GDLisp.settle(state)
