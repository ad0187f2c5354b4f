extends "suite.gd"

signal rang(value)


class Animal:
	pass


class Cat:
	extends Animal


func test_arithmetic():
	same([GDLisp.add(), GDLisp.add(1, 2, 3), GDLisp.multiply(), GDLisp.multiply(2, 3)], [0, 6, 1, 6])
	same(GDLisp.add(Vector2.ONE, Vector2.ONE), Vector2(2, 2))
	same(GDLisp.add(1, 0.5), 1.5)
	same([GDLisp.subtract(3), GDLisp.subtract(9, 1, 2), GDLisp.divide(-7, 2)], [-3, 6, -3])
	same([GDLisp.divide(2), GDLisp.divide(4.0), GDLisp.mod(-7, 2)], [0, 0.25, -1])
	same(GDLisp.divide(1 << 63, -1), 1 << 63)
	same([GDLisp.min(), GDLisp.max()], [INF, -INF])
	same(GDLisp.min(2.5, 1, 3), 1)
	same(GDLisp.max(1, 2.5), 2.5)
	same([GDLisp.gcd(), GDLisp.gcd(-12, 18), GDLisp.lcm(), GDLisp.lcm(4, -6), GDLisp.lcm(0, 0)], [0, 6, 1, 12, 0])
	fails(func(): return GDLisp.divide(1, 0), "GDLisp.divide (`/`): division by zero")
	fails(func(): return GDLisp.divide(Vector2i.ONE, 0), "division by zero")
	fails(func(): return GDLisp.mod(1, 0), "division by zero")
	fails(func(): return GDLisp.mod(1.5, 1), "`fmod`")
	fails(func(): return GDLisp.add(1, "a"), '`+` does not work on the int 1 and the String "a"')
	fails(func(): return GDLisp.gcd(1.5), "expected an integer", 0)


func test_comparison():
	check(GDLisp.eq(1) and GDLisp.eq(1, 1.0, 1) and not GDLisp.eq(1, 1, 2))
	check(GDLisp.ne(1, 2, 3) and not GDLisp.ne(1, 2, 1))
	check(GDLisp.lt(1, 2, 3) and not GDLisp.lt(1, 1) and GDLisp.le(1, 1, 2.5))
	check(GDLisp.gt("b", "a") and GDLisp.ge(2, 2, 1) and not GDLisp.ge(1, 2))
	var symbol = GDLisp.intern("a")
	for other in [0, "a", false, [], numbers(1), Vector2()]:
		check(GDLisp.ne(symbol, other, null) and not GDLisp.eq(other, symbol))
	check(GDLisp.eq(symbol, GDLisp.intern(&"a")) and not GDLisp.eq(numbers(1), numbers(1)))
	fails(func(): return GDLisp.eq(1, "a"), "`is_equal`", false)
	for falsy in [null, false, 0, 0.0, "", [], {}, Vector2()]:
		same([GDLisp._not(falsy), GDLisp.bool(falsy)], [true, false])
	check(GDLisp.bool(symbol) and GDLisp.bool(numbers(1)))


func test_arrays():
	var double = func(x): return x * 2
	same(GDLisp.array(1, "a"), [1, "a"])
	same(GDLisp.array_map(double, PackedInt32Array([1, 2])), [2, 4])
	same(GDLisp.array_filter(double, [0, 1, 2]), [1, 2])
	same([GDLisp.array_fold(GDLisp.add, [1, 2]), GDLisp.array_fold(GDLisp.add, [], 0)], [3, 0])
	same([GDLisp.array_find(double, [0, 5]), GDLisp.array_find(double, [0], -1)], [5, -1])
	same(GDLisp.array_reverse(PackedStringArray(["a", "b"])), ["b", "a"])
	same(GDLisp.array_concat([1], PackedByteArray([2]), []), [1, 2])
	var items = [1, 2, 3]
	var shrink = func(x):
		items.pop_back()
		return x
	same(GDLisp.array_map(shrink, items), [1, 2])
	var sized = [null, [1], {1: 2, 3: 4}, "λλλ", &"abcd", PackedByteArray([1]), numbers(5)]
	same(sized.map(GDLisp.len), [0, 1, 2, 3, 4, 1, 5])
	fails(func(): return GDLisp.len(self), "but got a Node", 0)
	fails(func(): return GDLisp.array_map(double, numbers(1)), "expected an array, but got a Cons", [])


func test_elements():
	var items = [1, 2]
	var packed = PackedInt32Array([1])
	same([GDLisp.set_elt(5, items, -1), GDLisp.elt(items, 1), GDLisp.elt("ab", 1)], [5, 5, "b"])
	GDLisp.set_elt(7, packed, 0)
	same(packed[0], 7)
	var table = GDLisp.dict("a", 1, "b", 2)
	same([GDLisp.set_dict_elt(3, table, "c"), GDLisp.dict_elt(table, "c")], [3, 3])
	same(GDLisp.dict_find(func(_key, value): return value > 1, table), "b")
	same(GDLisp.dict_find(func(_key, _value): return false, table, 0), 0)
	check(GDLisp.is_member(5, items) and GDLisp.is_member("a", table) and GDLisp.is_member("b", "abc"))
	check(GDLisp.is_member(1, numbers(2)) and not GDLisp.is_member(1, null))
	fails(func(): return GDLisp.elt(items, 2), "the index 2 is out of range for an array of length 2")
	fails(func(): return GDLisp.set_elt(0, items, 2), "out of range")
	fails(func(): return GDLisp.dict_elt(table, "z"), '"z" is not a key')
	fails(func(): return GDLisp.dict(1), "no value", {})
	fails(func(): return GDLisp.is_member(1, 2), "cannot look for", false)
	items.make_read_only()
	fails(func(): return GDLisp.set_elt(0, items, 0), "read-only")


func test_vectors():
	same([GDLisp.vector(1, 2), GDLisp.vector(1, 2.5, 0)], [Vector2(1, 2), Vector3(1, 2.5, 0)])
	same(GDLisp.vector_map(GDLisp.max, Vector2(1, 5), Vector2(3, 2)), Vector2(3, 5))
	same(GDLisp.vector_map(GDLisp.subtract, Vector3i(1, 2, 3)), Vector3i(-1, -2, -3))
	same(GDLisp.vector_map(func(x): return x / 2.0, Vector2i(1, 2)), Vector2(0.5, 1))
	fails(func(): return GDLisp.vector(1, "a"), "expected a number")
	fails(func(): return GDLisp.vector_map(GDLisp.add, Vector2(), Vector3()), "differ in size")


func test_calling():
	same(GDLisp.funcall(GDLisp.add, 1, 2), 3)
	same([GDLisp.apply(GDLisp.add, 1, 2, null), GDLisp.apply(GDLisp.add, 1, numbers(4))], [3, 7])
	same(GDLisp.apply(GDLisp.add, [1, 2]), 3)
	var add = GDLisp.callable(&"add")
	check(add.is_valid() and add == GDLisp.callable("add"))
	same(add.bind(10).call(1), 11)
	same(GDLisp.callable(&"cons").get_argument_count(), 2)
	fails(func(): return GDLisp.funcall(GDLisp.callable(&"cons"), 1), "`GDLisp.cons` takes at least 2")
	fails(func(): return GDLisp.callable(&"nope"), "no method `nope`", Callable())
	fails(func(): return GDLisp.funcall(func(x: int): return x, []), "cannot take an Array as argument 1")
	fails(func(): return GDLisp.apply(add, range(200000)), "at most 100000 arguments")
	var version = Engine.get_version_info()
	same(GDLisp.godot_version(), version.major * 1000000 + version.minor * 10000 + version.patch * 100)


func test_function():
	var f: Function = GDLisp.function(func(a, b): return a - b, "minus")
	var untyped = f
	same([f.call(5, 1), untyped.call(5, 2), f.callv([5, 3]), untyped.callv([5, 4])], [4, 3, 2, 1])
	same([f.apply(GDLisp.list(5, 1)), f.apply(5, [2]), f.callable.call(1, 1)], [4, 3, 0])
	same([f.name, f.arity, str(f)], ["minus", 2, "<Function minus/2>"])
	same([Function.of(f).name, Function.of(numbers).name], ["minus", "numbers"])
	fails(func(): return f.call(1), "at least 2 arguments")
	var blank = Function.new()
	shows(blank, "<Function /0>")
	fails(func(): return blank.call(), "it is empty")
	blank.callable = GDLisp.callable(&"add")
	same([blank.call(1, 2), blank.name], [3, "GDLisp.add"])
	blank.callable = Callable(blank, "call")
	fails(func(): return blank.call(), "stack overflow")


func test_cell_and_symbol():
	var cell = GDLisp.cell(1)
	var bump = func(): cell.contents += 1
	bump.call()
	same([cell.contents, Cell.new().contents, Cell.of("a").contents], [2, null, "a"])
	var symbol: Symbol = GDLisp.intern("λ-x")
	same([symbol.name, symbol.contents, str(symbol)], ["λ-x", "λ-x", "λ-x"])
	check(symbol == GDLisp.intern(&"λ-x") and GDLisp.intern("") == GDLisp.intern(&""))
	var fresh = GDLisp.gensym("tmp")
	check(fresh.name.begins_with("tmp") and fresh != GDLisp.intern(fresh.name))
	check(Symbol.new().name != GDLisp.gensym().name)
	symbol.set("name", "other")
	same(symbol.name, "λ-x")
	fails(func(): return GDLisp.intern(5), "expected a name")


func test_types():
	var belongs = {
		"Null": [null],
		"Int": [1],
		"Number": [1, 1.5],
		"Array": [[]],
		"BaseArray": [[], PackedByteArray()],
		"Function": [numbers, Function.new()],
		"Nothing": [],
	}
	var values = [null, 1, 1.5, [], PackedByteArray(), "a", self] + belongs.Function
	for type_name in belongs:
		var type = GDLisp.type(type_name)
		shows(type, type_name)
		same(values.filter(func(value): return GDLisp.is_instance(value, type)), belongs[type_name])
	for value in values:
		check(GDLisp.is_instance(value, GDLisp.typeof(value)) and GDLisp.is_instance(value, GDLisp.type(&"Any")))
		same(GDLisp.is_instance(value, GDLisp.type(&"AnyRef")), value is Object)
		same(GDLisp.is_instance(value, GDLisp.type(&"AnyVal")), value is not Object)
	same(GDLisp.typeof(Vector2i()), GDLisp.type(&"Vector2i"))
	same(GDLisp.typeof(Function.new()), GDLisp.type(&"Callable"))
	same(GDLisp.typeof(numbers), GDLisp.type(&"Function"))
	fails(func(): return GDLisp.type(&"Node"), "no type is named `Node`")


func test_classes():
	var sprite = Sprite2D.new()
	same([GDLisp.typeof(sprite), GDLisp.typeof(numbers(1)), GDLisp.typeof(Cat.new())], [Sprite2D, Cons, Cat])
	check(GDLisp.is_instance(sprite, Node) and not GDLisp.is_instance(sprite, Node3D))
	check(GDLisp.is_instance(Cat.new(), Animal) and not GDLisp.is_instance(Animal.new(), Cat))
	check(GDLisp.is_instance(GDLisp.intern("a"), RefCounted) and not GDLisp.is_instance(1, Object))
	check(GDLisp.is_instance(numbers, Function) and not GDLisp.is_instance(null, Cat))
	var space = get_viewport().world_2d.direct_space_state
	for object in [Input, OS, DisplayServer, Node, Cat, space, Animal.new().get_script()]:
		check(GDLisp.is_instance(object, GDLisp.typeof(object)))
		check(not GDLisp.is_instance(1, GDLisp.typeof(object)))
	fails(func(): return GDLisp.is_instance(1, 1), "expected a type, a class or a script", false)
	fails(func(): return GDLisp.is_instance(1, self), "but got a Node", false)
	var holder = [sprite]
	sprite.free()
	same(GDLisp.typeof(holder[0]), GDLisp.type(&"Null"))
	check(not GDLisp.is_instance(holder[0], Node))


func test_convert():
	same([GDLisp.convert("12", GDLisp.type(&"Int")), GDLisp.convert(3.7, TYPE_INT)], [12, 3])
	same([GDLisp.convert(1, TYPE_STRING), GDLisp.convert(numbers(1), TYPE_STRING)], ["1", "(0)"])
	same(GDLisp.convert([1], TYPE_PACKED_BYTE_ARRAY), PackedByteArray([1]))
	same(GDLisp.convert(1.5, GDLisp.type(&"Number")), 1.5)
	fails(func(): return GDLisp.convert([], TYPE_INT), "cannot convert an Array to Int")
	fails(func(): return GDLisp.convert(1, 99), "expected a type")


func test_keyed_connections():
	var heard = []
	var listen = func(value): heard.append(value)
	var first = GDLisp.connect_keyed(self, "rang", listen)
	var second = GDLisp.connect_keyed(self, &"rang", listen)
	var once = GDLisp.connect_once(self, "rang", Function.of(listen))
	rang.emit(1)
	same([GDLisp.disconnect_keyed(self, "rang", first), GDLisp.disconnect_keyed(self, "rang", once)], [true, false])
	rang.emit(2)
	GDLisp.disconnect_keyed(self, "rang", second)
	rang.emit(3)
	same(heard, [1, 1, 1, 2])
	var node = Node.new()
	GDLisp.connect_keyed(self, "rang", node.set_name)
	rang.emit("Bell")
	same(node.name, &"Bell")
	node.free()
	check(not rang.has_connections())
	fails(func(): return GDLisp.connect_keyed(self, "rung", listen), "a Node has no signal `rung`")
	fails(func(): return GDLisp.connect_keyed(self, "rang", Callable()), "the function is empty")
