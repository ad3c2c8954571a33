// SPDX-License-Identifier: GPL-2.0

//! Takes off what stands beside the bytes in source code: line numbers and comments.

/// So many lines in a row that count up are numbered.
const NUMBERED: usize = 3;

/// The text without them. It keeps its lines.
pub(crate) fn strip(text: &str) -> String {
    let lines = Vec::from_iter(
        text.split_inclusive('\n')
            .map(|line| (numbered(line), line)),
    );
    let counts = |a: &(Option<(u32, _)>, _), b: &(Option<(u32, _)>, _)| match (a.0, b.0) {
        (Some((a, _)), Some((b, _))) => a.checked_add(1) == Some(b),
        _ => false,
    };
    let bare = lines.chunk_by(counts).flat_map(|run| {
        run.iter().map(|&(number, line)| match number {
            Some((_, rest)) if run.len() >= NUMBERED => rest,
            _ => line,
        })
    });
    without_comments(&String::from_iter(bare))
}

/// The number of a line as `cat -n`, `grep -n` or an editor writes it, and the rest of the line.
fn numbered(line: &str) -> Option<(u32, &str)> {
    let line = line.trim_start_matches([' ', '\t']);
    let file = line
        .split_once(':')
        .filter(|(name, _)| name.contains('.') && !name.contains(' '));
    let line = file.map_or(line, |(_, rest)| rest);
    let (number, rest) = line.split_at(line.find(|c: char| !c.is_ascii_digit())?);
    let apart = !rest.starts_with(char::is_alphanumeric);
    Some((
        number.parse().ok()?,
        rest.trim_start_matches([':', '|', '.', ' ']),
    ))
    .filter(|_| apart)
}

fn without_comments(mut rest: &str) -> String {
    let mut bare = String::with_capacity(rest.len());
    while let Some((code, opened)) = rest.split_once("/*") {
        let Some((comment, after)) = opened.split_once("*/") else {
            break;
        };
        bare.extend([code, " "].into_iter().chain(comment.matches('\n')));
        rest = after;
    }
    bare + rest
}
