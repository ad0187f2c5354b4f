//! "Did you mean".

/// The candidate that `name` is most likely a slip for, whatever their order.
///
/// One that differs only in case, or in `-` for `_`, comes first. Otherwise one edit is allowed for every three
/// characters, up to three; an edit adds, drops or changes a character, or swaps two neighbours.
pub fn suggest(name: &str, candidates: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    const MAX_LENGTH: usize = 200;
    let wanted: Vec<char> = fold(name).take(MAX_LENGTH + 1).collect();
    if wanted.len() > MAX_LENGTH {
        return None;
    }
    // Every short name is within one edit of a host of others.
    let limit = (wanted.len() / 3).min(3);

    let mut best: Option<((usize, bool, usize), String)> = None;
    let mut folded = Vec::new();
    let mut rows = Rows::default();
    for candidate in candidates {
        let candidate = candidate.as_ref();
        if candidate == name || candidate.chars().count().abs_diff(wanted.len()) > limit {
            continue;
        }
        folded.clear();
        folded.extend(fold(candidate));
        let Some(edits) = rows.distance(&wanted, &folded, limit) else { continue };
        let shared_start = name.chars().zip(candidate.chars()).take_while(|(a, b)| a == b).count();
        let rank = (edits, !is_anagram(&wanted, &folded), usize::MAX - shared_start);
        if best.as_ref().is_none_or(|(best_rank, best)| (rank, candidate) < (*best_rank, best.as_str())) {
            best = Some((rank, candidate.to_owned()));
        }
    }
    best.map(|(_, candidate)| candidate)
}

fn fold(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_lowercase).map(|character| if character == '_' { '-' } else { character })
}

fn is_anagram(a: &[char], b: &[char]) -> bool {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    a.sort_unstable();
    b.sort_unstable();
    a == b
}

/// The last three rows of the table of distances between prefixes, kept to spare allocations.
#[derive(Default)]
struct Rows {
    older: Vec<usize>,
    last: Vec<usize>,
    next: Vec<usize>,
}

impl Rows {
    /// The optimal string alignment distance, unless it is over `limit`.
    fn distance(&mut self, a: &[char], b: &[char], limit: usize) -> Option<usize> {
        self.last.clear();
        self.last.extend(0..=b.len());
        let mut before_a = None;
        for (row, &in_a) in a.iter().enumerate() {
            let mut cell = row + 1;
            self.next.clear();
            self.next.push(cell);
            let mut before_b = None;
            for (column, (&in_b, (diagonal, above))) in
                b.iter().zip(self.last.iter().zip(self.last.iter().skip(1))).enumerate()
            {
                cell = (cell + 1).min(above + 1).min(diagonal + usize::from(in_a != in_b));
                if before_a == Some(in_b) && before_b == Some(in_a) {
                    cell = cell.min(self.older.get(column - 1)? + 1);
                }
                self.next.push(cell);
                before_b = Some(in_b);
            }
            if self.next.iter().all(|&cell| cell > limit) {
                return None;
            }
            std::mem::swap(&mut self.older, &mut self.last);
            std::mem::swap(&mut self.last, &mut self.next);
            before_a = Some(in_a);
        }
        self.last.last().copied().filter(|&edits| edits <= limit)
    }
}
