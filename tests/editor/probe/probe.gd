# gdlint: disable=max-public-methods
@tool
extends EditorPlugin
## Answers a test's questions. Each is the file N.question in $PROBE_FOLDER: an expression over
## this object. Its value goes to N.answer, as JSON. There, `and` evaluates both of its sides.

const SETTINGS := {
	"interface/editor/unfocused_low_processor_mode_sleep_usec": 10000,
	"text_editor/appearance/caret/caret_blink": false,
	"text_editor/appearance/minimap/show_minimap": false,
	"text_editor/completion/idle_parse_delay": 0.2,
	"text_editor/completion/idle_parse_delay_with_errors_found": 0.2,
	"run/window_placement/game_embed_mode": -1,
	"run/bottom_panel/action_on_play": 0,
	"filesystem/file_dialog/display_mode": 1,
}

var editor := EditorInterface
var _next := 0
var _is_answering := false


func _enter_tree():
	var settings := EditorInterface.get_editor_settings()
	for setting in SETTINGS:
		if settings.get_setting(setting) != SETTINGS[setting]:
			settings.set_setting(setting, SETTINGS[setting])


func _process(_delta):
	var path := OS.get_environment("PROBE_FOLDER").path_join(str(_next))
	if _is_answering or not FileAccess.file_exists(path + ".question"):
		return
	_is_answering = true
	var expression := Expression.new()
	var value = null
	if expression.parse(FileAccess.get_file_as_string(path + ".question")) == OK:
		value = expression.execute([], self)
	var failure := "failed: " + expression.get_error_text()
	var is_failed := expression.has_execute_failed() or not expression.get_error_text().is_empty()
	var file := FileAccess.open(path + ".part", FileAccess.WRITE)
	file.store_string(failure if is_failed else JSON.stringify(value))
	file.close()
	DirAccess.rename_absolute(path + ".part", path + ".answer")
	_next += 1
	_is_answering = false


func is_idle():
	var file_system := EditorInterface.get_resource_filesystem()
	return (
		not file_system.is_scanning()
		and file_system.get_filesystem().get_file_count() > 0
		and shown("ProgressDialog").is_empty()
	)


func draw():
	RenderingServer.force_draw()


func resource(path):
	return load(path)


## The visible controls and windows of a class, in the whole editor or under a node.
func shown(type, under = null):
	var ancestor = under if under else get_tree().root
	return ancestor.find_children("*", type, true, false).filter(_is_shown)


func tab():
	return EditorInterface.get_script_editor().get_current_editor()


func code():
	return tab().get_base_editor()


func tab_path():
	var script := EditorInterface.get_script_editor().get_current_script()
	return script.resource_path if script and tab().is_visible_in_tree() else ""


func tab_paths():
	var scripts := EditorInterface.get_script_editor().get_open_scripts()
	return scripts.map(func(script): return script.resource_path)


func is_saved():
	return code().get_version() == code().get_saved_version()


func caret_line():
	return code().get_line(code().get_caret_line())


## The line under the text, and the lists of errors and warnings.
func messages():
	var labels: Array = tab().find_children("*", "RichTextLabel", true, false)
	return "\n".join(labels.map(func(label): return label.get_parsed_text()))


func options():
	if code().get_code_completion_selected_index() < 0:
		return []
	return code().get_code_completion_options().map(func(option): return option.display_text)


func first_option():
	return options()[0] if options() else ""


func is_editing(path):
	return tab_path() == path and code().has_focus()


func lists():
	var texts := []
	for list in shown("ItemList", EditorInterface.get_script_editor()):
		texts.append_array(range(list.item_count).map(list.get_item_text))
	return texts


func preview():
	var others: Array = shown("CodeEdit", tab()).filter(func(other): return other != code())
	return others[0].text if others else ""


func labels():
	return "\n".join(shown("Label", tab()).map(func(label): return label.text))


## Whether a piece of text has the colour of this setting.
func has_color(text, key):
	var at: Vector2i = code().search(text, TextEdit.SEARCH_MATCH_CASE, 0, 0)
	var changes: Dictionary = code().syntax_highlighter.get_line_syntax_highlighting(at.y)
	var settings := EditorInterface.get_editor_settings()
	return changes[at.x].color == settings.get_setting("text_editor/theme/highlighting/" + key)


## Whether the first character of a piece of text has another background than its second.
func is_marked(text):
	draw()
	var picture := get_tree().root.get_texture().get_image()
	var at: Vector2i = code().search(text, TextEdit.SEARCH_MATCH_CASE, 0, 0)
	var colors := []
	for column in [at.x + 1, at.x + 2]:
		var corner: Vector2i = code().get_rect_at_line_column(at.y, column).position
		colors.append(picture.get_pixelv(Vector2i(code().global_position) + corner + Vector2i(3, 1)))
	return colors[0] != colors[1]


func has_slot_icon(text):
	var line: int = code().search(text, TextEdit.SEARCH_MATCH_CASE, 0, 0).y
	var icons := range(code().get_gutter_count()).map(func(i): return code().get_line_gutter_icon(line, i))
	return code().get_theme_icon("Slot", "EditorIcons") in icons


func dialogs():
	return shown("AcceptDialog").map(func(dialog): return dialog.title + " " + dialog.dialog_text)


func node(path):
	return EditorInterface.get_edited_scene_root().get_node(path)


func script_of(path):
	return node(path).get_script().resource_path if node(path).get_script() else ""


func inspected():
	var properties: Array = shown("EditorProperty", EditorInterface.get_inspector())
	return properties.map(func(property): return property.get_edited_property())


func icon_of(text):
	var icon: Texture2D = _row(text).get_icon(0) if _row(text) else null
	return icon == EditorInterface.get_editor_theme().get_icon("GDLispScript", "EditorIcons")


func at_text(text):
	var at: Vector2i = code().search(text, TextEdit.SEARCH_MATCH_CASE, 0, 0)
	return _on_screen(code(), code().get_rect_at_line_column(at.y, at.x + 2).get_center())


func at_button(text):
	for button in shown("Button"):
		if button.text == text and not button.disabled:
			return _on_screen(button, button.size / 2)
	return null


## A row of a tree, by the start of its text.
func at_row(text):
	var row := _row(text)
	if not row:
		return null
	var tree := row.get_tree()
	row.uncollapse_tree()
	tree.scroll_to_item(row)
	var area := tree.get_item_area_rect(row, 0)
	return _on_screen(tree, Vector2(100, area.get_center().y))


func at_script_icon(text):
	var row := _row(text)
	var area := row.get_tree().get_item_area_rect(row, 0)
	for x in range(area.end.x, 0, -2):
		var point := Vector2(x - 4, area.get_center().y)
		var button := row.get_button_by_id(0, row.get_tree().get_button_id_at_position(point))
		if button >= 0 and "Open Script" in row.get_button_tooltip_text(0, button):
			return _on_screen(row.get_tree(), point - Vector2(4, 0))
	return null


func at_dock_tab(title):
	for bar in shown("TabBar"):
		for index in bar.tab_count:
			if bar.get_tab_title(index) == title:
				bar.ensure_tab_visible(index)
				return _on_screen(bar, bar.get_tab_rect(index).get_center())
	return null


## Picks an item of the open popup menu, or of a closed one that has it under a visible control.
func choose(text, under = null):
	var menus: Array = (
		under.find_children("*", "PopupMenu", true, false) if under else shown("PopupMenu")
	)
	for menu in menus:
		for index in menu.item_count:
			if menu.get_item_text(index) == text:
				menu.hide()
				menu.id_pressed.emit(menu.get_item_id(index))
				menu.index_pressed.emit(index)
				return true
	return false


## Follows the "[Ignore]" link of a warning.
func ignore_warning():
	for label in tab().find_children("*", "RichTextLabel", true, false):
		if "[Ignore]" in label.get_parsed_text():
			label.meta_clicked.emit({"line": 1, "code": "warning"})
			return true
	return false


## As the Editor Settings dialog does.
func change_setting(key, value):
	EditorInterface.get_editor_settings().set_setting(key, value)
	get_parent().propagate_notification.call_deferred(EditorSettings.NOTIFICATION_EDITOR_SETTINGS_CHANGED)


## What the editor does when one comes back to its window.
func regain_focus():
	get_tree().root.propagate_notification(NOTIFICATION_APPLICATION_FOCUS_IN)


func request_quit():
	# Quitting frees the editor's plugins, so it must not happen inside this one's `_process`.
	get_parent().notification.call_deferred(NOTIFICATION_WM_CLOSE_REQUEST)


func _row(text) -> TreeItem:
	var dialogs_shown: Array = shown("AcceptDialog")
	for tree in shown("Tree", dialogs_shown.back() if dialogs_shown else null):
		var row: TreeItem = tree.get_root()
		while row:
			if row.get_text(0).begins_with(text):
				return row
			row = row.get_next_in_tree()
	return null


func _is_shown(item):
	if item is Window:
		return item.visible
	return item.is_visible_in_tree() and item.get_window().visible


func _on_screen(control, point):
	var at: Vector2 = control.get_global_transform() * Vector2(point)
	if control.get_window() != get_tree().root:
		at += Vector2(control.get_window().position)
	at += Vector2(get_tree().root.position)
	return [int(at.x), int(at.y)]
