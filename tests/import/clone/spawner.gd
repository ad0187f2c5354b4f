extends Node

# Godot loads an autoload before it imports anything, and this one names a Lisp class.
var favourite: Hero


func wave() -> int:
	return Score.points + 1
