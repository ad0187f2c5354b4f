@tool
extends EditorPlugin

var files := EditorInterface.get_resource_filesystem()
var game_output := ""


func _enter_tree() -> void:
	_run.call_deferred()


func _run() -> void:
	await _settle()
	await _file_that_never_compiled()
	EditorInterface.open_scene_from_path("res://main.tscn")
	await _new_export_and_broken_file()
	await _rename_in_dock()
	await _running_game()
	await _autoload_by_uid()
	await _delete()
	# What the editor does when its window gets the focus includes asking about changed scenes.
	get_tree().root.propagate_notification(NOTIFICATION_APPLICATION_FOCUS_IN)
	await _settle()
	var dialogs := _all(get_tree().root, "AcceptDialog").filter(func(dialog): return dialog.visible)
	_see("dialogs", dialogs.map(func(dialog): return dialog.title + dialog.dialog_text))
	get_tree().quit()


func _file_that_never_compiled() -> void:
	EditorInterface.open_scene_from_path("res://never.tscn")
	EditorInterface.save_scene_as("res://never.tscn", false)
	await _change("res://never.lisp", "(never-defined)", "1")
	_see("kept before it ever compiled", "depth = 9" in _read("res://never.tscn"))


func _new_export_and_broken_file() -> void:
	var player := EditorInterface.get_edited_scene_root()
	await _change("res://player.lisp", '(defvar said "")', '(defvar said "") (defvar lives 3 (export))')
	_see("new export", player.get("lives"))
	await _change("res://player.lisp", "lives 3", "lives (typo)")
	EditorInterface.save_scene_as("res://main.tscn", false)
	_see("kept while broken", "speed = 7" in _read("res://main.tscn"))
	await _change("res://player.lisp", "lives (typo)", "lives 3")


func _rename_in_dock() -> void:
	var uid := ResourceLoader.get_resource_uid("res://player.gd")
	var dock := EditorInterface.get_file_system_dock()
	dock.navigate_to_path("res://player.lisp")
	await _settle()
	var tree: Tree = _visible(dock, "Tree")
	tree.grab_focus()
	var key := InputEventKey.new()
	key.keycode = KEY_F2
	key.pressed = true
	tree.gui_input.emit(key)
	await _settle()
	var field: LineEdit = _visible(tree, "LineEdit")
	field.text = "hero.lisp"
	field.text_submitted.emit(field.text)
	await _until(func(): return FileAccess.file_exists("res://hero.lisp"))
	await _settle()
	_see("old script", FileAccess.file_exists("res://player.gd") or files.get_file_type("res://player.gd") != "")
	_see("uid leads to", ResourceUID.get_id_path(uid))
	_see("open scene has", EditorInterface.get_edited_scene_root().get_script().resource_path)
	_see("saved scene has it", "res://hero.gd" in _read("res://main.tscn"))


func _running_game() -> void:
	var panel: Node = _all(EditorInterface.get_base_control(), "ScriptEditorDebugger")[0]
	panel.output.connect(func(text, _level): game_output += text + "\n")
	EditorInterface.play_main_scene()
	await _until(func(): return "game: hello" in game_output)
	# Saved by another program: nothing tells the editor.
	_replace("res://words.lisp", "hello", "again")
	await _until(func(): return "game: again" in game_output)
	_see("game", Array(game_output.split("\n")).filter(func(line): return "game: " in line))

	_replace("res://words.lisp", "again", "fail")
	await _until(func(): return _row(panel, "1 - ") and _row(panel, "hero.lisp:4 @"))
	_see("stack", [_row(panel, "0 - ").get_text(0), _row(panel, "1 - ").get_text(0)])
	_see("stopped at", _caret())
	_row(panel, "hero.lisp:15 @").select(0)
	await _settle()
	_see("click on the error's caller", _caret())
	EditorInterface.stop_playing_scene()


func _autoload_by_uid() -> void:
	ProjectSettings.set_setting("autoload/Deep", "*" + ResourceUID.path_to_uid("res://never.gd"))
	ProjectSettings.save()
	await _scan()
	_see("autoload", 'Deep="*res://never.gd"' in _read("res://project.godot"))


func _delete() -> void:
	DirAccess.remove_absolute("res://other.lisp")
	await _scan()
	_see("left of other.lisp", Array(DirAccess.get_files_at("res://")).filter(func(f): return "other" in f))
	_see("still listed", files.get_file_type("res://other.gd") != "")


func _see(what, value) -> void:
	print("seen: ", what, ": ", value)


func _caret() -> String:
	var editor := EditorInterface.get_script_editor()
	var line: int = editor.get_current_editor().get_base_editor().get_caret_line()
	return "%s:%d" % [editor.get_current_script().resource_path, line + 1]


func _row(panel, text) -> TreeItem:
	for tree in _all(panel, "Tree"):
		var item: TreeItem = tree.get_root()
		while item:
			if item.get_text(0).begins_with(text) or item.get_text(tree.columns - 1).begins_with(text):
				return item
			item = item.get_next_in_tree()
	return null


func _all(ancestor, type) -> Array:
	return ancestor.find_children("*", type, true, false)


func _visible(ancestor, type) -> Control:
	return _all(ancestor, type).filter(func(control): return control.is_visible_in_tree())[0]


func _read(path) -> String:
	return FileAccess.get_file_as_string(path)


func _replace(path, old, new) -> void:
	var file := FileAccess.open(path + ".new", FileAccess.WRITE)
	file.store_string(_read(path).replace(old, new))
	file.close()
	DirAccess.rename_absolute(path + ".new", path)


func _change(path, old, new) -> void:
	_replace(path, old, new)
	await _scan()


## What the editor does when its window gets the focus.
func _scan() -> void:
	await _settle()
	files.scan_sources()
	await files.sources_changed
	await _settle()


func _settle() -> void:
	for _frame in 3:
		await get_tree().process_frame
	await _until(func(): return not files.is_scanning())


func _until(condition) -> void:
	while not condition.call():
		await get_tree().process_frame
