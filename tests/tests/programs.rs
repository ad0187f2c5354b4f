//! Every case of `tests/programs/*.cases`. [`gdlisp_tests::cases`] has the format, and the ways to pick some.

use std::{env, fs};

use gdlisp_host::files;
use gdlisp_tests::{cases, repository};

#[test]
fn programs_have_their_results() {
    let folder =
        env::var_os("GDLISP_PROGRAMS").map_or(repository("tests/programs"), |folder| repository("").join(folder));
    let names = files::list(&folder).unwrap().into_iter().filter(|name| name.ends_with(".cases"));
    let all = names.flat_map(|name| cases::parse(&name, &fs::read_to_string(folder.join(&name)).unwrap()));
    cases::assert_all(&all.collect::<Vec<_>>());
}
