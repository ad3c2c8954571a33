// SPDX-License-Identifier: GPL-2.0

//! Base64, bare or in a document, and broken into lines anywhere.

use base64::{
    alphabet,
    engine::{general_purpose::NO_PAD, GeneralPurpose},
    Engine,
};

use crate::{
    image::{self, BLOCK},
    listing::{Listing, Trust},
};

/// What the header becomes at the start of the data.
const HEADER: &str = "AP///////w";

/// The data may be cut off anywhere, or run on into a sentence.
const DECODER: GeneralPurpose = GeneralPurpose::new(
    &alphabet::STANDARD,
    NO_PAD.with_decode_allow_trailing_bits(true),
);

pub(crate) fn read(text: &str) -> Vec<Listing> {
    let is_part = |c: char| c.is_ascii_alphanumeric() || c.is_whitespace() || c == '+' || c == '/';
    let mut listings = Vec::new();
    let mut line = 1;
    for stretch in text.split(|c| !is_part(c)) {
        if stretch.len() >= HEADER.len() {
            read_stretch(stretch, line, &mut listings);
        }
        line += stretch.matches('\n').count();
    }
    listings
}

/// Reads text that has only base64's characters and spaces, as a sentence may have too.
fn read_stretch(stretch: &str, first_line: usize, listings: &mut Vec<Listing>) {
    let mut digits = String::new();
    let mut words = Vec::new();
    for (line, text) in (first_line..).zip(stretch.split('\n')) {
        for word in text.split_whitespace() {
            words.push((digits.len(), line));
            digits.push_str(word);
        }
    }
    let Some(&(_, line)) = words.first() else {
        return;
    };
    words.retain(|&(at, _)| digits[at..].starts_with(HEADER));

    let all = Listing::new(decode(&digits), line, Trust::Counted);
    let blank = all.bytes.len() >= BLOCK && all.is_blocks() && image::is_blank(&all.bytes);
    if blank || image::is_headed(&all.bytes) && (all.is_blocks() || words.is_empty()) {
        return listings.push(all);
    }

    let ends = words.iter().skip(1).map(|&(at, _)| at);
    for (&(start, line), end) in words.iter().zip(ends.chain([digits.len()])) {
        let mut bytes = decode(&digits[start..end]);
        // Without padding, only the EDID itself says where it ends.
        let length = image::announced(&bytes);
        let intact = |edid: &[u8]| edid.chunks(BLOCK).all(image::sums_to_zero);
        if bytes.get(..length).is_some_and(intact) {
            bytes.truncate(length);
        }
        listings.push(Listing::new(bytes, line, Trust::Counted));
    }
}

fn decode(digits: &str) -> Vec<u8> {
    // One digit alone holds no byte.
    let usable = digits.len() - usize::from(digits.len() % 4 == 1);
    DECODER.decode(&digits[..usable]).unwrap_or_default()
}
