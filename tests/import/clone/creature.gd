class_name Creature
extends Node

@export var health: int = 1


func describe() -> String:
	return "creature"
