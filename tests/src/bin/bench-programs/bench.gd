extends Node
## Times each program in both languages, in turns. Rounds are short, so that some run undisturbed.

const LANGUAGES: Array[String] = ["lisp", "gdscript"]
const SIZES: Dictionary[String, int] = {
	"recursion": 18,
	"integers": 600,
	"physics": 80,
	"grid": 36,
	"grid_annotated": 36,
	"words": 2000,
	"closures": 500,
	"pipeline": 10000,
}
const ROUNDS: int = 200
const NODES: int = 5000
const CROWDS: int = 12
const FRAMES: int = 20


func _ready() -> void:
	for program: String in SIZES:
		time_program(program)
	await time_nodes("mover")
	await time_nodes("mover_annotated")
	get_tree().quit()


func time_program(program: String) -> void:
	var scripts: Array = LANGUAGES.map(func(language: String) -> GDScript: return find(language, program))
	var results: Array = [null, null]
	for turn: int in 2 * ROUNDS:
		var side: int = side_of(turn)
		var start: int = Time.get_ticks_usec()
		results[side] = scripts[side].run(SIZES[program])
		record(side, program, start)
	compare(program, results)


## Whole frames, with a new crowd at each turn: where the nodes lie in memory matters.
func time_nodes(program: String) -> void:
	var results: Array = [null, null]
	for turn: int in 2 * CROWDS:
		var side: int = side_of(turn)
		await get_tree().process_frame
		var crowd: Node = gather(find(LANGUAGES[side], program))
		for frame: int in FRAMES:
			var start: int = Time.get_ticks_usec()
			await get_tree().process_frame
			record(side, program, start)
		results[side] = crowd.get_children().map(func(node: Node2D) -> Vector2: return node.position)
		crowd.free()
	compare(program, results)


func gather(mover: GDScript) -> Node:
	var crowd: Node = Node.new()
	for index: int in NODES:
		var node: Node2D = mover.new()
		node.position.x = index % 500
		crowd.add_child(node)
	add_child(crowd)
	return crowd


func find(language: String, program: String) -> GDScript:
	return load("res://%s/%s.gd" % [language, program])


## 0 1 1 0, so that each goes first as often as the other.
func side_of(turn: int) -> int:
	return (turn ^ (turn >> 1)) & 1


func record(side: int, program: String, start: int) -> void:
	var elapsed: int = Time.get_ticks_usec() - start
	print("measured %s %s %d" % [LANGUAGES[side], program, elapsed])


func compare(program: String, results: Array) -> void:
	if not results[0] or results[0] != results[1]:
		push_error("%s: Lisp gave %s and GDScript %s" % [program, results[0], results[1]])
