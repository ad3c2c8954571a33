// SPDX-License-Identifier: GPL-2.0

//! Finds the runs of hex groups in one line of text.

/// Groups of this many digits or more count as one width: unbroken hex, wrapped anywhere.
const UNBROKEN: usize = 16;

/// What stands between an offset and the data, or between the data and a remark.
const FENCES: [&str; 10] = [": ", ":\t", "|", ">", "]", "=", "#", "//", "/*", "*/"];

/// What begins a comment.
pub(crate) const COMMENTS: [&str; 4] = ["#", "//", "/*", ";"];

/// The most bytes in a line that has a column of characters, which is `xxd`'s limit.
const WIDEST_ROW: usize = 256;

/// Adjacent hex groups of one width.
pub(crate) struct Run<'a> {
    /// Where in the line it begins.
    pub column: usize,
    /// The digits in a group.
    pub width: usize,
    /// The value of each digit.
    pub nibbles: Vec<u8>,
    /// The first group, as written.
    pub first: &'a str,
    /// The number just before the run, if there is one.
    pub offset: Option<&'a str>,
    /// Whether no word but that number precedes it.
    pub leads: bool,
    /// Whether no word follows it, but for a column of characters.
    pub ends: bool,
    /// Whether a comment follows it.
    pub remarked: bool,
}

/// Packs digits into bytes. An odd one at the end is lost.
pub(crate) fn pack(nibbles: &[u8]) -> impl Iterator<Item = u8> + '_ {
    nibbles.chunks_exact(2).map(|pair| (pair[0] << 4) | pair[1])
}

pub(crate) fn runs(line: &str) -> Vec<Run<'_>> {
    let mut runs: Vec<Run<'_>> = Vec::new();
    let mut previous: Option<Group<'_>> = None;
    let mut previous_end = 0;

    for (index, (column, word)) in words(line).enumerate() {
        let gap = &line[previous_end..column];
        previous_end = column + word.len();
        let group = Group::parse(word);
        let before = std::mem::replace(&mut previous, group);

        if let Some(run) = runs.last_mut().filter(|run| run.ends) {
            if gap.starts_with("  ") && spells(&line[column - gap.len()..], &run.nibbles) {
                break;
            }
            let fenced = gap != " " && FENCES.iter().any(|fence| gap.contains(fence));
            match group.filter(|group| !fenced && run.takes(group)) {
                Some(group) => {
                    run.nibbles.extend(group.nibbles());
                    continue;
                }
                None => {
                    run.ends = false;
                    run.remarked = COMMENTS.iter().any(|mark| gap.contains(mark));
                }
            }
        }
        if let Some(group) = group.filter(|group| group.width % 2 == 0) {
            runs.push(Run {
                column,
                width: group.width,
                nibbles: group.nibbles().collect(),
                first: group.digits,
                offset: before.map(|group| group.digits),
                leads: index == usize::from(before.is_some()),
                ends: true,
                remarked: false,
            });
        }
    }
    runs
}

impl Run<'_> {
    fn takes(&self, group: &Group<'_>) -> bool {
        // `xxd` ends an odd number of bytes with half a group.
        let half = self.width == 4 && group.width == 2 && self.nibbles.len() > 4;
        group.width == self.width || half
    }
}

/// The words of a line with their columns. A full stop inside a word, as in a time, belongs to it.
pub(crate) fn words(line: &str) -> impl Iterator<Item = (usize, &str)> {
    line.split(|c: char| !c.is_alphanumeric() && c != '.' && c != '_')
        .map(|word| word.trim_matches('.'))
        .filter(|word| !word.is_empty())
        .map(move |word| (word.as_ptr().addr() - line.as_ptr().addr(), word))
}

/// Whether `rest` is the column in which a dump repeats its bytes as characters.
fn spells(rest: &str, nibbles: &[u8]) -> bool {
    if nibbles.len() > 2 * WIDEST_ROW {
        return false;
    }
    let bytes: Vec<u8> = pack(nibbles).collect();
    let rest = rest.trim_ascii();
    let framed = rest.strip_prefix(['|', '>']);
    let framed = framed.and_then(|rest| rest.strip_suffix(['|', '<']));
    let spaces = |end: &mut dyn Iterator<Item = &u8>| end.take_while(|&&b| b == b' ').count();
    let bytes = &bytes[spaces(&mut bytes.iter())..];
    let bytes = &bytes[..bytes.len() - spaces(&mut bytes.iter().rev())];

    let shows = |(shown, &byte): (u8, &u8)| match byte {
        b' '..=b'~' => shown == byte,
        _ => shown == b'.' || shown == b'?',
    };
    let spelt = |text: &str| text.len() == bytes.len() && text.bytes().zip(bytes).all(shows);
    spelt(rest) || framed.map(str::trim_ascii).is_some_and(spelt)
}

/// The digits of a word that is marked as hex: `0xff`, `\xff` or `ffh`.
pub(crate) fn marked(word: &str) -> Option<&str> {
    let prefixed = ["0x", "0X", "x"].iter().find_map(|p| word.strip_prefix(p));
    prefixed.or(word.strip_suffix(['h', 'H']))
}

/// The value of a word in `radix`. Hex may be marked as such.
pub(crate) fn number(word: &str, radix: u32) -> Option<usize> {
    let digits = marked(word).filter(|_| radix == 16).unwrap_or(word);
    usize::from_str_radix(digits, radix).ok()
}

/// One word of hex digits.
#[derive(Clone, Copy)]
struct Group<'a> {
    digits: &'a str,
    width: usize,
}

impl<'a> Group<'a> {
    /// Takes `ff`, `0xff`, `\xff` and `ffh`.
    fn parse(word: &'a str) -> Option<Self> {
        // `i2cdump` prints this for a byte that got no answer; an idle bus reads as 0xff.
        let word = if word == "XX" { "ff" } else { word };
        let marked = marked(word);
        let digits = marked.unwrap_or(word);
        let width = match digits.len() {
            0 => return None,
            1 if marked.is_some() => 2,
            length => length.min(UNBROKEN),
        };
        let hex = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        hex.then_some(Self { digits, width })
    }

    fn nibbles(self) -> impl Iterator<Item = u8> + 'a {
        let padding = (self.digits.len() == 1).then_some(0);
        let digits = self.digits.chars().filter_map(|c| c.to_digit(16));
        padding.into_iter().chain(digits.map(|digit| digit as u8))
    }
}
