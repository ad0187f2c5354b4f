extends Node
## The project's only GDScript, and no part of the game: it shows that lists work from this side too.


func _ready() -> void:
	var words: Cons = GDLisp.list("collect", "the", "garbage")
	print(GDLisp.list_map(func(word: String) -> String: return word.capitalize(), words))
