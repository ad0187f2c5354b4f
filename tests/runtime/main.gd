extends Node
## Runs each `test_` method of the suites named after `--` on the command line.


func _ready():
	var checks = 0
	var errors = 0
	for suite_name in OS.get_cmdline_user_args():
		var suite = load("res://%s.gd" % suite_name).new()
		add_child(suite)
		for method in suite.get_script().get_script_method_list():
			if method.name.begins_with("test_"):
				suite.test = method.name
				await suite.call(method.name)
		checks += suite.checks
		errors += suite.expected_errors
	print("done: %d checks, %d expected errors" % [checks, errors])
	get_tree().quit()
