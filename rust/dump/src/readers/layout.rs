// SPDX-License-Identifier: GPL-2.0

//! What the rows of a hex listing show about how well it was read.

/// One line of a listing.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub column: usize,
    /// The number before the data, which need not be an address.
    pub offset: Option<&'a str>,
    pub digits: usize,
    /// The digits that a `*` after it has added.
    pub repeats: usize,
    /// Whether no word but the offset precedes the data.
    pub leads: bool,
    /// Whether nothing follows the data but its characters or a comment.
    pub ends: bool,
}

impl Row<'_> {
    /// How far `offset` is from this row's.
    pub fn step(&self, offset: Option<&str>, radix: u32) -> Option<usize> {
        let parse = |text| usize::from_str_radix(text, radix).ok();
        parse(offset?)?.checked_sub(parse(self.offset?)?)
    }
}

/// Offsets that count the data.
pub(super) struct Addresses {
    /// That of the first row.
    pub start: usize,
    /// The digits before the first row that is not at its address, if there is one.
    pub gap: Option<usize>,
}

/// The addresses of `rows`, if most of them step by one for each `unit` of digits.
pub(super) fn addresses(rows: &[Row<'_>], unit: usize) -> Option<Addresses> {
    let steps = |radix| {
        rows.windows(2).map(move |pair| {
            let step = pair[0].step(pair[1].offset, radix);
            pair[0].repeats > 0 || step == Some(pair[0].digits / unit)
        })
    };
    let right = |radix| steps(radix).filter(|&right| right).count();
    // Of equals, the last.
    let radix = [10, 8, 16].into_iter().max_by_key(|&radix| right(radix))?;
    if 2 * right(radix) < rows.len() {
        return None;
    }

    let digits = |rows: &[Row<'_>]| rows.iter().map(|row| row.digits + row.repeats).sum();
    let wrong = steps(radix).position(|right| !right);
    Some(Addresses {
        start: usize::from_str_radix(rows[0].offset?, radix).ok()?,
        gap: wrong.map(|index| digits(&rows[..=index])),
    })
}

/// Whether the rows are of one length, but for a shorter last one.
pub(super) fn is_even(rows: &[Row<'_>]) -> bool {
    let [first, middle @ .., last] = rows else {
        return true;
    };
    middle.iter().all(|row| row.digits == first.digits) && last.digits <= first.digits
}

/// Whether the rows stand in one column. The first may follow a name.
pub(super) fn is_aligned(rows: &[Row<'_>]) -> bool {
    rows[1..]
        .windows(2)
        .all(|two| two[0].column == two[1].column)
}

/// Whether the rows hold data and nothing else, between what opens and closes the listing.
pub(super) fn is_clean(rows: &[Row<'_>]) -> bool {
    let starts_clean = |row: &Row<'_>| row.leads && row.offset.is_none();
    rows.windows(2)
        .all(|pair| pair[0].ends && starts_clean(&pair[1]))
}
