extends "base.gd"
## Runs a program's top-level expressions, then quits.

@warning_ignore_start("return_value_discarded")


func _run(path: String, main: StringName) -> void:
	# By the first frame, the root and the autoloads are in the tree.
	await process_frame
	var script: Script = load(path)
	if script.has_method(main):
		await script.call(main)
	# Unlike `quit()`, this keeps an exit code that the program has set.
	auto_accept_quit = true
	root.close_requested.emit()
