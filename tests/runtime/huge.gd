extends "suite.gd"


func test_ten_million_cells():
	var bytes = PackedByteArray()
	bytes.resize(10_000_000)
	var xs = GDLisp.array_to_list(bytes)
	var ys = GDLisp.list_reverse(xs)
	same(GDLisp.len(ys), 10_000_000)
	check(GDLisp.is_equal(xs, ys))
	same(str(ys).length(), 20_000_001)


func test_deep_nesting_through_car():
	var left = null
	var right = null
	for i in 500_000:
		left = GDLisp.cons(left, null)
		right = GDLisp.cons(right, null)
	check(GDLisp.is_equal(left, right))
	same(str(left).length(), 1_000_002)
