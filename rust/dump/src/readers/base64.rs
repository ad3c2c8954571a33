// SPDX-License-Identifier: GPL-2.0

//! Base64, bare or in a document, and broken into lines anywhere.

use base64::{
    alphabet,
    engine::{general_purpose::NO_PAD, GeneralPurpose},
    Engine,
};

use crate::{
    error::Error,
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

pub(crate) fn read(text: &str) -> Result<Vec<Listing>, Error> {
    let is_part = |c: char| c.is_ascii_alphanumeric() || c.is_whitespace() || c == '+' || c == '/';
    let mut listings = Vec::new();
    let mut line = 1;
    for stretch in text.split(|c| !is_part(c)) {
        if stretch.len() >= HEADER.len() {
            listings.extend(read_stretch(stretch, line)?);
            image::limit(listings.len())?;
        }
        line += stretch.matches('\n').count();
    }
    Ok(listings)
}

/// Reads text that has only base64's characters and spaces, as a sentence may have too.
fn read_stretch(stretch: &str, first_line: usize) -> Result<Vec<Listing>, Error> {
    let digits = String::from_iter(stretch.split_whitespace());
    // Where each word with a header begins, and on which line.
    let (mut words, mut at) = (Vec::new(), 0);
    for (line, text) in (first_line..).zip(stretch.split('\n')) {
        for word in text.split_whitespace() {
            words.extend(digits[at..].starts_with(HEADER).then_some((at, line)));
            at += word.len();
        }
    }
    image::limit(words.len())?;

    let indent = &stretch[..stretch.len() - stretch.trim_start().len()];
    let line = first_line + indent.matches('\n').count();
    let all = Listing::new(decode(&digits), line, Trust::Counted);
    let blank = all.bytes.len() >= BLOCK && all.is_blocks() && image::is_blank(&all.bytes);
    if blank || image::is_headed(&all.bytes) && (all.is_blocks() || words.is_empty()) {
        return Ok(vec![all]);
    }

    let mut listings = Vec::new();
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
    Ok(listings)
}

fn decode(digits: &str) -> Vec<u8> {
    // One digit alone holds no byte.
    let usable = digits.len() - usize::from(digits.len() % 4 == 1);
    DECODER.decode(&digits[..usable]).unwrap_or_default()
}
