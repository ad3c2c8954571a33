// SPDX-License-Identifier: GPL-2.0

//! Repairs what sigrok writes into a VCD file beyond the format.

/// Returns the file as a VCD parser can read it, with its line numbers kept.
pub(super) fn tidy(bytes: &[u8]) -> Vec<u8> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let mut tidy = Vec::with_capacity(bytes.len() + 1);
    for line in bytes.split(|&byte| byte == b'\n') {
        let line = line.trim_ascii();
        if let Some(joined) = join_channel_name(line) {
            tidy.extend(joined);
        } else if !is_chatter(line) {
            tidy.extend(line);
        }
        tidy.push(b'\n');
    }
    tidy
}

/// Whether sigrok-cli printed this line for a packet that VCD cannot express, such as the
/// analogue sample `A1: 3.0902 V DC`.
fn is_chatter(line: &[u8]) -> bool {
    let word = line.split(|&byte| byte == b' ').next().unwrap_or(line);
    // A colon is also a valid identifier, as in the value change `1:`.
    let sample = word.ends_with(b":") && !b"01xXzZ".contains(&word[0]);
    let notice = matches!(word, b"META" | b"FRAME-BEGIN" | b"FRAME-END");
    (sample || notice) && !line.contains(&b'$')
}

/// A channel's name is written as the user typed it. Its spaces become underscores.
fn join_channel_name(line: &[u8]) -> Option<Vec<u8>> {
    let inside = line.strip_prefix(b"$var ")?.strip_suffix(b" $end")?;
    let words: Vec<_> = inside
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty())
        .collect();
    let (declaration, name) = words.split_at_checked(3)?;
    if name.iter().any(|w| w.starts_with(b"[") || *w == b"$end") {
        return None;
    }
    let (declaration, name) = (declaration.join(&b' '), name.join(&b'_'));
    Some([b"$var", &declaration[..], &name, b"$end"].join(&b' '))
}
