extends SceneTree
## Runs the compiled programs that `programs.txt` lists, and frames the output of each.


class Problems:
	extends Logger

	var messages: PackedStringArray = []

	func _log_error(_function, _file, line, code, rationale, _notify, _type, _backtraces) -> void:
		messages.append("%s (line %d)" % [rationale if rationale else code, line])


func _initialize() -> void:
	for property in ProjectSettings.get_property_list():
		var setting: String = property.name
		if setting.begins_with("debug/gdscript/warnings/") and is_same(ProjectSettings.get(setting), 1):
			ProjectSettings.set(setting, 2)
	# The parser takes up changed settings at the end of a frame.
	await process_frame
	await process_frame
	var problems := Problems.new()
	OS.add_logger(problems)
	for path in FileAccess.get_file_as_string("res://programs.txt").split("\n", false):
		var script: GDScript = load(path)
		if problems.messages.is_empty():
			await script.call("__gdlisp_main")
		printraw("\u0001", "".join(problems.messages.slice(0, 1)), "\u0002\n")
		problems.messages.clear()
	OS.remove_logger(problems)
	quit()
