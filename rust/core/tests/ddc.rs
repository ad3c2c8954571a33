// SPDX-License-Identifier: GPL-2.0

//! Reading an EDID over a model bus.

mod common;

use auo_core::{
    ddc::{self, Bus, NoAnswer, MAX_BLOCKS},
    edid::{self, Block},
    time::{Clock, Instant},
};

const US: u64 = 1000;

struct Eeprom {
    bytes: Vec<u8>,
    max_read: usize,
    byte_us: u64,
    /// The transfers, counted from 0, that get no answer, and those that deliver a wrong bit.
    nacks: Vec<usize>,
    flips: Vec<usize>,
    transfers: usize,
    now: Instant,
}

impl Clock for Eeprom {
    fn now(&self) -> Instant {
        self.now
    }

    fn sleep_until(&mut self, deadline: Instant) {
        self.now = self.now.max(deadline);
    }
}

impl Bus for Eeprom {
    fn max_read(&self) -> usize {
        self.max_read
    }

    fn read(&mut self, segment: u8, offset: u8, buffer: &mut [u8]) -> Result<(), NoAnswer> {
        let number = self.transfers;
        self.transfers += 1;
        assert!(buffer.len() <= self.max_read.max(1));

        let start = usize::from(segment) * 256 + usize::from(offset);
        let stored = self
            .bytes
            .get(start..start + buffer.len())
            .filter(|_| !self.nacks.contains(&number));
        buffer.copy_from_slice(stored.ok_or(NoAnswer)?);
        buffer[0] ^= u8::from(self.flips.contains(&number));
        self.now = self
            .now
            .plus_ns((buffer.len() as u64 + 3) * self.byte_us * US);
        Ok(())
    }
}

fn base(extensions: u8) -> Block {
    let mut block = common::datasheet("b133xw04-v2");
    edid::set_extension_count(&mut block, extensions);
    block
}

fn extension(number: u8) -> Block {
    let mut block = [number; 128];
    block[127] = edid::checksum(&block);
    block
}

fn eeprom(blocks: &[Block]) -> Eeprom {
    Eeprom {
        bytes: blocks.concat(),
        max_read: 65535,
        byte_us: 90,
        nacks: vec![],
        flips: vec![],
        transfers: 0,
        now: Instant(0),
    }
}

fn read_within(bus: &mut Eeprom, us: u64) -> Result<Vec<Block>, NoAnswer> {
    let mut blocks = [[0; 128]; MAX_BLOCKS];
    let count = ddc::read(bus, Instant(us * US), &mut blocks)?;
    Ok(blocks[..count].into())
}

fn read(bus: &mut Eeprom) -> Result<Vec<Block>, NoAnswer> {
    read_within(bus, 1_000_000)
}

#[test]
fn any_transfer_limit_gives_the_exact_bytes() {
    let blocks = [base(3), extension(1), extension(2), extension(3)];
    for max_read in [0, 1, 7, 16, 127, 128, 129] {
        let mut bus = Eeprom {
            max_read,
            ..eeprom(&blocks)
        };
        assert_eq!(read(&mut bus).unwrap(), blocks);
        assert_eq!(bus.transfers, 4 * 128usize.div_ceil(max_read.max(1)));
    }
}

#[test]
fn a_block_gets_four_attempts() {
    let mut bus = Eeprom {
        nacks: vec![0, 2],
        flips: vec![1],
        ..eeprom(&[base(0)])
    };
    assert_eq!(read(&mut bus).unwrap(), [base(0)]);

    let mut bus = eeprom(&[]);
    assert_eq!(read(&mut bus), Err(NoAnswer));
    assert_eq!(
        (bus.transfers, bus.now),
        (4, Instant(9000 * US)),
        "3 ms between attempts"
    );
}

#[test]
fn a_corrupt_block_is_kept_even_if_the_bus_then_dies() {
    let mut bus = Eeprom {
        flips: vec![0],
        nacks: vec![1, 2, 3],
        ..eeprom(&[base(1), extension(1)])
    };
    let blocks = read(&mut bus).unwrap();
    assert_eq!((blocks.len(), blocks[0][0], bus.transfers), (1, 1, 4));
}

#[test]
fn bad_extensions_are_dropped_and_a_missing_one_ends_the_read() {
    let mut bus = eeprom(&[base(255), [1; 128], base(255), extension(3)]);
    assert_eq!(read(&mut bus).unwrap(), [base(255), extension(3)]);
    assert_eq!(bus.transfers, 1 + 4 + 4 + 1 + 4);
}

#[test]
fn no_more_blocks_are_read_than_are_announced_or_fit() {
    for (announced, read_in_all) in [(0, 1), (2, 3), (255, MAX_BLOCKS)] {
        let blocks: Vec<Block> = [base(announced)]
            .into_iter()
            .chain((1..20).map(extension))
            .collect();
        let mut bus = eeprom(&blocks);
        assert_eq!(read(&mut bus).unwrap(), blocks[..read_in_all]);
        assert_eq!(bus.transfers, read_in_all);
    }
    assert_eq!(
        ddc::read(&mut eeprom(&[base(0)]), Instant(u64::MAX), &mut []),
        Err(NoAnswer)
    );
}

#[test]
fn no_transfer_starts_that_would_end_late() {
    const BLOCK_US: u64 = 131 * 90;
    let blocks = [base(2), extension(1), extension(2)];
    assert_eq!(
        read_within(&mut eeprom(&blocks), BLOCK_US - 1),
        Err(NoAnswer)
    );
    assert_eq!(
        read_within(&mut eeprom(&blocks), BLOCK_US).unwrap().len(),
        1
    );
    assert_eq!(
        read_within(&mut eeprom(&blocks), 3 * BLOCK_US - 1)
            .unwrap()
            .len(),
        2
    );

    let mut slow = Eeprom {
        byte_us: 180,
        ..eeprom(&blocks)
    };
    assert_eq!(read_within(&mut slow, 4 * BLOCK_US - 1).unwrap().len(), 1);
    assert_eq!(
        slow.now,
        Instant(2 * BLOCK_US * US),
        "no pause before a retry that cannot be made"
    );
}

#[test]
fn one_transfer_tells_whether_an_eeprom_is_there() {
    // One that is there, none, and one that only holds the bus low.
    for (blocks, answers) in [(&[base(0)][..], true), (&[], false), (&[[0; 128]], false)] {
        let mut eeprom = eeprom(blocks);
        assert_eq!((ddc::answers(&mut eeprom), eeprom.transfers), (answers, 1));
    }
}
