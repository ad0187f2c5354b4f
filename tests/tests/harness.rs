//! The harness must notice what the engine's exit code hides.

use gdlisp_tests::Project;

#[test]
fn errors_warnings_and_leaks_are_problems_whatever_the_exit_code() {
    let project = Project::without_addon();
    project.run_gdscript("await process_frame\nprint(root.name)").assert_prints("root");
    let run = project.run_gdscript("push_warning(\"odd\")\nObject.new()\nvar nothing = null\nnothing.go()");
    run.assert_code(0).assert_problems(&["odd", "Nonexistent function 'go'", "leaked"]);
}
