class_name Knight
extends Hero

@export var armour: int = 1


func describe() -> String:
	return "knight, " + super()
