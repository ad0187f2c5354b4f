extends Node
## What every suite checks with. A failure prints a line that starts with FAILED.


class Listener:
	extends Logger
	var messages = []

	func _log_error(_function, _file, _line, code, rationale, _notify, _type, _backtraces):
		messages.append(code + rationale)


var test = ""
var checks = 0
var expected_errors = 0


func check(condition, detail = ""):
	checks += 1
	if not condition:
		var callers = get_stack().filter(func(frame): return frame.source != "res://suite.gd")
		print("FAILED %s %s: %s" % [test, callers.slice(0, 1), detail])


## The same type, and equal.
func same(actual, expected):
	var is_equal = typeof(actual) == typeof(expected) and actual == expected
	check(is_equal, "expected %s, got %s" % [var_to_str(expected), actual])


func shows(value, text):
	same(str(value), text)


## `action` raises exactly one error, which contains `text`, and then gives `result`.
func fails(action, text, result = null):
	var listener = Listener.new()
	OS.add_logger(listener)
	var actual = action.call()
	OS.remove_logger(listener)
	expected_errors += 1
	var messages = listener.messages
	check(messages.size() == 1 and text in messages[0], "expected '%s', got %s" % [text, messages])
	same(actual, result)


func ring(items):
	var xs = GDLisp.array_to_list(items)
	GDLisp.list_tail(xs, items.size() - 1).cdr = xs
	return xs


func numbers(count):
	return GDLisp.array_to_list(range(count))
