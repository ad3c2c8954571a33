// SPDX-License-Identifier: GPL-2.0

//! Reading an EDID over a bus that may be slow, flaky or dead, in bounded time.

use super::{
    edid::{
        self,
        Block,
        Edid,
        BLOCK, //
    },
    time::{
        Clock,
        Instant, //
    },
};

/// The most blocks that are read, whatever the base block announces.
pub const MAX_BLOCKS: usize = 8;

/// How often a block is tried.
const ATTEMPTS: u32 = 4;

/// The pause after an unanswered transfer. It also gives the EEPROM time to start up.
const RETRY_MS: u32 = 3;

/// Nine bits at the 100 kHz that DDC runs at.
const BYTE_NS: u64 = 90_000;

/// The two addresses and the offset that precede the data.
const OVERHEAD_BYTES: usize = 3;

/// A transfer failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoAnswer;

/// The bus to the EEPROM. It has no way to write to it.
pub trait Bus: Clock {
    /// The most bytes that one transfer can read.
    fn max_read(&self) -> usize;

    /// Fills `buffer` from `offset` of the 256-byte `segment`.
    fn read(&mut self, segment: u8, offset: u8, buffer: &mut [u8]) -> Result<(), NoAnswer>;
}

/// Whether an EEPROM answers, by one transfer of one byte.
///
/// An unpowered one can hold the bus low, which reads as an answer of zeroes, so the byte is one of
/// the header's that are all ones.
pub fn answers(bus: &mut impl Bus) -> bool {
    let mut byte = [0];
    bus.read(0, 1, &mut byte).is_ok() && byte == [0xff]
}

/// Reads the EDID into `blocks`, starting no transfer that is likely to end after `deadline`.
///
/// Returns how many blocks were kept: the base block, corrupt or not, and then the intact
/// extension blocks. The base block is left as it was read, so it may announce more.
pub fn read(
    bus: &mut impl Bus,
    deadline: Instant,
    blocks: &mut [Block],
) -> Result<usize, NoAnswer> {
    let (base, extensions) = blocks.split_first_mut().ok_or(NoAnswer)?;
    let chunk = bus.max_read().clamp(1, BLOCK);
    let mut reader = Reader {
        bus,
        deadline,
        chunk,
        transfer_ns: (chunk + OVERHEAD_BYTES) as u64 * BYTE_NS,
    };

    *base = reader.block(0, |block| Edid::parse(block).is_ok())?;
    let announced = Edid::parse(base).map_or(0, |edid| edid.extension_count());

    let mut kept = 0;
    for index in (1..=announced).take(extensions.len()) {
        let Ok(block) = reader.block(index, edid::is_extension) else {
            break;
        };
        if let (true, Some(slot)) = (edid::is_extension(&block), extensions.get_mut(kept)) {
            *slot = block;
            kept += 1;
        }
    }
    Ok(1 + kept)
}

struct Reader<'a, B> {
    bus: &'a mut B,
    deadline: Instant,
    /// Bytes to a transfer.
    chunk: usize,
    /// How long the next transfer is expected to take: as long as the slowest so far.
    transfer_ns: u64,
}

impl<B: Bus> Reader<'_, B> {
    /// Reads a block until it is `good`, or else returns the last complete reading.
    fn block(&mut self, index: u8, good: fn(&Block) -> bool) -> Result<Block, NoAnswer> {
        let mut last = Err(NoAnswer);

        for attempt in 1..=ATTEMPTS {
            match self.block_once(index) {
                Ok(block) if good(&block) => return Ok(block),
                Ok(block) => last = Ok(block),
                Err(NoAnswer) => {
                    let retry = self.bus.now().plus_ms(RETRY_MS);
                    if attempt == ATTEMPTS || !self.has_time(retry) {
                        break;
                    }
                    self.bus.sleep_until(retry);
                }
            }
        }
        last
    }

    fn block_once(&mut self, index: u8) -> Result<Block, NoAnswer> {
        let mut block = [0; BLOCK];
        let mut address = usize::from(index) * BLOCK;

        for buffer in block.chunks_mut(self.chunk) {
            let start = self.bus.now();
            if !self.has_time(start) {
                return Err(NoAnswer);
            }

            let [segment, offset] = (address as u16).to_be_bytes();
            let result = self.bus.read(segment, offset, buffer);
            self.transfer_ns = self.transfer_ns.max(self.bus.now().since(start));
            result?;
            address += buffer.len();
        }
        Ok(block)
    }

    fn has_time(&self, start: Instant) -> bool {
        start.plus_ns(self.transfer_ns) <= self.deadline
    }
}
