//! Makes a faulty program as small as it can be while it shows the same kind of fault.

use crate::judge::{Judge, Verdict, outline};
use crate::tree::{Edit, Tree};

/// The programs to try in one run of Godot.
const BATCH: usize = 64;

/// The smallest program found, with its fault.
pub fn shrink(judge: &mut Judge, mut program: Tree, kind: &str) -> String {
    let needs_godot = judge.verdict_of_compiling(&program.to_string()) == Verdict::Agreed;
    let mut still_faulty = |programs: &[Tree]| faulty(judge, programs, kind, needs_godot);
    let mut details = still_faulty(std::slice::from_ref(&program)).pop().unwrap_or_default().1;
    // The steps before this one have failed since the last pass began.
    let (mut start, mut has_shrunk) = (0, false);
    loop {
        let mut edits = program.simplifications();
        edits.sort_by_key(Edit::depth);
        let batch: Vec<&Edit> = edits.iter().skip(start).take(BATCH).collect();
        if batch.is_empty() && !std::mem::take(&mut has_shrunk) {
            return format!("{program}--- {details}");
        }
        let singles: Vec<Tree> = batch.iter().map(|edit| program.edited(edit)).collect();
        let harmless = still_faulty(&singles);
        let Some((first, _)) = harmless.first() else {
            start = if batch.is_empty() { 0 } else { start + BATCH };
            continue;
        };
        // Steps that work alone mostly work together, which saves a run of Godot for each.
        let (mut made, mut together): (Vec<&Edit>, Vec<Tree>) = (Vec::new(), Vec::new());
        for edit in harmless.iter().map(|(index, _)| batch[*index]) {
            if made.iter().all(|other| edit.is_apart_from(other)) {
                together.push(together.last().unwrap_or(&program).edited(edit));
                made.push(edit);
            }
        }
        let most = if together.len() > 1 { still_faulty(&together).pop() } else { None };
        let (index, found) = most.unwrap_or((0, harmless[0].1.clone()));
        (program, details, start, has_shrunk) = (together.swap_remove(index), found, start + first, true);
    }
}

pub fn refusal_kind(why: &str) -> String {
    format!("refused: {}", outline(why))
}

/// The positions of the programs that have the fault, each with its details.
fn faulty(judge: &mut Judge, programs: &[Tree], kind: &str, needs_godot: bool) -> Vec<(usize, String)> {
    let programs: Vec<String> = programs.iter().map(Tree::to_string).collect();
    let verdicts = if needs_godot {
        judge.verdicts(&programs)
    } else {
        programs.iter().map(|program| judge.verdict_of_compiling(program)).collect()
    };
    let faulty = verdicts.into_iter().enumerate().filter_map(|(index, verdict)| match verdict {
        Verdict::Fault { kind: found, details } if found == kind => Some((index, details)),
        Verdict::Refused(why) if refusal_kind(&why) == kind => Some((index, why)),
        _ => None,
    });
    faulty.collect()
}
