extends "base.gd"
## Serves the REPL. Each message on standard input is a line with a verb and a length, then that many bytes.

@warning_ignore_start("return_value_discarded")

const Evaluator = preload("evaluator.gd")

var _evaluator: Evaluator = Evaluator.new()
var _reader: Thread = Thread.new()
var _lock: Mutex = Mutex.new()
var _request: String = ""
var _changed: Array[String] = []
var _is_quitting: bool = false


func _initialize() -> void:
	logger.set(&"stops", false)
	_evaluator.open(_folder.path_join("repl"))
	_evaluator.replied.connect(_reply)
	# By the first frame, the root and the autoloads are in the tree.
	await process_frame
	process_frame.connect(_serve)
	_reader.start(_read)


func _finalize() -> void:
	_is_quitting = true
	report(["quitting"])
	if _reader.is_started():
		_reader.wait_to_finish()
	_evaluator.abandon()
	super()


func _read() -> void:
	while true:
		var words: PackedStringArray = OS.read_string_from_stdin().split(" ")
		if words.size() != 2:
			break
		var length: int = words[1].to_int()
		var text: String = OS.read_buffer_from_stdin(length).get_string_from_utf8() if length > 0 else ""
		match words[0]:
			"evaluate":
				_lock.lock()
				_request = text
				_lock.unlock()
			"reload":
				_lock.lock()
				_changed.append(text)
				_lock.unlock()
			"fail":
				_evaluator.interrupt(text)
			"interrupt":
				_evaluator.interrupt()
	# Unlike `quit()`, this keeps an exit code that the program has set.
	_leave.call_deferred()


func _reply(reply: String) -> void:
	report(["reply", reply])


## One request a frame, so that none follows a form that has asked to quit.
func _serve() -> void:
	_lock.lock()
	var request: String = _request
	var changed: Array[String] = _changed
	_request = ""
	_changed = []
	_lock.unlock()
	for path: String in changed:
		_reload(path)
	if not request.is_empty():
		_evaluator.evaluate(request)


func _leave() -> void:
	if not _is_quitting:
		auto_accept_quit = true
		root.close_requested.emit()


func _reload(path: String) -> void:
	var script: Script = ResourceLoader.get_cached_ref(path)
	if script:
		script.source_code = FileAccess.get_file_as_string(path)
		script.reload(true)
