extends Node
## Plays the demo with key presses alone: two waves to win, then hands off until it is lost, then again.

const Game = preload("res://game/game.gd")

var game: Game


func _ready() -> void:
	await get_tree().process_frame
	game = get_tree().current_scene
	await frames(30)
	report(game.state)
	game.state_changed.connect(report)
	await tap(KEY_SPACE)
	hold(KEY_SPACE, true)
	while game.wave < 3 and game.state != Game.State.GAME_OVER:
		aim()
		await frames(1)
	for key in [KEY_SPACE, KEY_LEFT, KEY_RIGHT]:
		hold(key, false)
	# Into a corner, where nothing runs into the ship.
	hold(KEY_A, true)
	while game.state != Game.State.GAME_OVER:
		await frames(1)
	hold(KEY_A, false)
	await tap(KEY_SPACE)
	print("a hasty press leaves ", Game.State.find_key(game.state))
	await frames(90)
	print("enemies left: ", game.get_node("Enemies").get_child_count())
	await tap(KEY_ENTER)
	print("the ship is back: ", game.ship.visible and game.ship.position == game.ship.HOME)
	get_tree().quit()


func report(state):
	var hud = game.hud
	print("%s wave %d score %d best %d lives %d" % [Game.State.find_key(state), game.wave, hud.score, hud.best, hud.lives])


## Steers under the lowest enemy, ahead of where it drifts.
func aim():
	var enemies = game.get_node("Enemies").get_children()
	enemies.sort_custom(func(a, b): return a.position.y > b.position.y)
	var gap = 0.0
	if enemies:
		var enemy = enemies[0]
		gap = enemy.path.call(enemy.age + (game.ship.position.y - enemy.position.y) / 850).x - game.ship.position.x
	gap -= game.ship.velocity.x * 0.06
	hold(KEY_LEFT, gap < -8)
	hold(KEY_RIGHT, gap > 8)


func hold(key, pressed):
	var event = InputEventKey.new()
	event.physical_keycode = key
	event.pressed = pressed
	Input.parse_input_event(event)


func tap(key):
	hold(key, true)
	await frames(3)
	hold(key, false)
	await frames(3)


func frames(count):
	for frame in count:
		await get_tree().process_frame
