@tool
extends CodeEdit
## Hands a tab's completion to gdlisp. Only a script can override these methods on a control that
## the engine has made.

var request: Callable
var filter: Callable
var confirm: Callable


func _request_code_completion(force: bool) -> void:
	request.call(force)


func _filter_code_completion_candidates(_candidates: Array[Dictionary]) -> Array[Dictionary]:
	return Array(filter.call(), TYPE_DICTIONARY, &"", null)


func _confirm_code_completion(replace: bool) -> void:
	confirm.call(replace)
