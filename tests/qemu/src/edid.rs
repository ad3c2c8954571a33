// SPDX-License-Identifier: GPL-2.0

//! The datasheets' EDIDs, and ways to make others from them.

/// The contents of `tests/edid/<name>.hex`.
pub fn datasheet(name: &str) -> Vec<u8> {
    from_file(&crate::top().join(format!("tests/edid/{name}.hex")))
}

/// Every byte of a file of plain hex.
pub fn from_file(path: &std::path::Path) -> Vec<u8> {
    let text =
        std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    text.split_whitespace()
        .map(|byte| u8::from_str_radix(byte, 16).expect("a hex byte"))
        .collect()
}

/// `block` with bytes replaced at these offsets, and its checksum put right.
pub fn patched(mut block: Vec<u8>, patches: &[(usize, &[u8])]) -> Vec<u8> {
    for (offset, bytes) in patches {
        block[*offset..][..bytes.len()].copy_from_slice(bytes);
    }
    block[127] = block[..127]
        .iter()
        .fold(0, |sum: u8, &byte| sum.wrapping_sub(byte));
    block
}

/// As the guest prints an EDID property.
pub fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .fold(String::new(), |text, byte| text + &format!("{byte:02x}"))
}
