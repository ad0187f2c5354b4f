@tool
extends EditorPlugin


func _process(_delta):
	if EditorInterface.get_resource_filesystem().is_scanning() or Engine.get_process_frames() < 5:
		return
	set_process(false)
	var editor = EditorInterface.get_script_editor()
	for type in ["GDLisp", "Cons", "Symbol", "Cell", "Function", "GDLispState", "GDLispType"]:
		editor.goto_help("class_name:" + type)
	await get_tree().process_frame
	for page in editor.find_children("*", "EditorHelp", true, false):
		print(page.find_children("*", "RichTextLabel", true, false)[0].get_parsed_text().replace("\u00a0", " "))
	get_tree().quit()
