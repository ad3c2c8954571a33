// SPDX-License-Identifier: GPL-2.0

//! Undoes what JSON, a web page, a system log or a mail does to the text that it carries.
//!
//! The text is seldom a whole document of its kind, so no parser of one would take it.

/// A line break comes out as `\r`, which ends a row but leaves the file's line numbers alone.
const ESCAPES: [(&str, &str); 27] = [
    ("\\n", "\r"),
    ("\\r", "\r"),
    ("\\t", "\t"),
    ("\\/", "/"),
    ("\\\\", "\\"),
    ("\\u002b", "+"),
    ("\\u003c", "<"),
    ("\\u003d", "="),
    ("\\u003e", ">"),
    ("<b>", ""),
    ("</b>", ""),
    ("<br>", "\r"),
    ("<br/>", "\r"),
    ("<br />", "\r"),
    ("&#10;", "\r"),
    ("&#13;", "\r"),
    ("&#xa;", "\r"),
    ("&#xd;", "\r"),
    ("&nbsp;", " "),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("#011", "\t"),
    ("#012", "\r"),
    ("=\n", ""),
    ("=09", "\t"),
    ("=20", " "),
    ("=3d", "="),
];

pub(crate) fn undo(text: &str) -> String {
    let unquoted: String = text.split_inclusive('\n').map(without_quote).collect();
    let mut plain = String::with_capacity(unquoted.len());
    let mut rest = &unquoted[..];

    while let Some(at) = rest.find(['\\', '<', '&', '#', '=']) {
        plain.push_str(&rest[..at]);
        rest = &rest[at..];
        let begins = |(escape, _): &(&str, &str)| {
            let start = rest.get(..escape.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(escape))
        };
        let found = ESCAPES.into_iter().find(begins);
        let (escape, meaning) = found.unwrap_or((&rest[..1], &rest[..1]));
        plain.push_str(meaning);
        rest = &rest[escape.len()..];
    }
    plain + rest
}

/// A line without the marks by which a reply quotes it.
fn without_quote(line: &str) -> &str {
    if line.starts_with('>') {
        line.trim_start_matches(['>', ' '])
    } else {
        line
    }
}
