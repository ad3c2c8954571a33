// SPDX-License-Identifier: GPL-2.0

//! The members of a session's zip archive, unpacked as they are read.

use std::{
    collections::BTreeMap,
    fmt::Display,
    io::{self, Read},
};

use flate2::{read::DeflateDecoder, CrcReader};
use rawzip::{CompressionMethod, ReaderAt, ZipArchive, ZipArchiveEntryWayfinder};

use super::unusable;
use crate::{import::text::string, Error};

const MOST_MEMBERS: usize = 500_000;
/// The most that a session may unpack to. 16 billion samples of 32 channels fit.
const MOST_GIB: u64 = 64;

struct Member {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    crc: u32,
}

pub(super) struct Archive<R> {
    zip: ZipArchive<R>,
    members: BTreeMap<String, Member>,
}

impl<R: ReaderAt> Archive<R> {
    pub fn new(zip: ZipArchive<R>, buffer: &mut [u8]) -> Result<Self, Error> {
        let mut members = BTreeMap::new();
        let (mut packed, mut unpacked) = (0_u64, 0_u64);
        let mut entries = zip.entries(buffer);
        while let Some(entry) = entries.next_entry().map_err(unusable)? {
            packed = packed.saturating_add(entry.compressed_size_hint());
            unpacked = unpacked.saturating_add(entry.uncompressed_size_hint());
            let member = Member {
                place: entry.wayfinder(),
                method: entry.compression_method(),
                crc: entry.crc32(),
            };
            let path = entry.file_path();
            let name: &[u8] = path.as_ref();
            members.insert(string(&name[..name.len().min(64)]), member);
            if members.len() > MOST_MEMBERS {
                return Err(unusable(format!("it has over {MOST_MEMBERS} members")));
            }
        }
        if unpacked > MOST_GIB << 30 {
            let size = unpacked >> 30;
            return Err(unusable(format!(
                "it unpacks to {size} GiB, and the limit is {MOST_GIB} GiB"
            )));
        }
        if packed > zip.directory_offset() {
            return Err(unusable("its members overlap, or their sizes are damaged"));
        }
        Ok(Self { zip, members })
    }

    pub fn has(&self, name: &str) -> bool {
        self.members.contains_key(name)
    }

    /// The member `name`, or else its chunks `name-1`, `name-2` and so on.
    fn chunks(&self, name: &str) -> Result<Vec<&Member>, Error> {
        if let Some(whole) = self.members.get(name) {
            return Ok(vec![whole]);
        }
        let prefix = format!("{name}-");
        let count = self
            .members
            .keys()
            .filter(|key| key.starts_with(&prefix))
            .count();
        let chunks = (1..=count).map(|number| {
            let name = format!("{prefix}{number}");
            let chunk = self.members.get(&name);
            chunk.ok_or_else(|| unusable(format!("its member {name:?} is missing")))
        });
        chunks.collect()
    }

    /// Hands `take` the contents of `name`, in whole samples of `size` bytes.
    pub fn samples(
        &self,
        name: &str,
        size: usize,
        mut take: impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let damaged = |cause: &dyn Display| unusable(format!("{name:?} is damaged: {cause}"));
        let (mut buffer, mut filled) = (vec![0; 1 << 17], 0);
        for member in self.chunks(name)? {
            let entry = self
                .zip
                .get_entry(member.place)
                .map_err(|error| damaged(&error))?;
            let mut contents: CrcReader<Box<dyn Read>> = CrcReader::new(match member.method {
                CompressionMethod::STORE => Box::new(entry.reader()),
                CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.reader())),
                other => return Err(unusable(format!("{name:?} is packed with {other}"))),
            });
            let mut left = member.place.uncompressed_size_hint();
            loop {
                match contents.read(&mut buffer[filled..]) {
                    Ok(0) => break,
                    Ok(count) if count as u64 > left => {
                        return Err(damaged(&"it is longer than it says"))
                    }
                    Ok(count) => (filled, left) = (filled + count, left - count as u64),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    Err(error) => return Err(damaged(&error)),
                }
                let whole = filled - filled % size;
                take(&buffer[..whole])?;
                buffer.copy_within(whole..filled, 0);
                filled -= whole;
            }
            if contents.crc().sum() != member.crc {
                return Err(damaged(&"its checksum is wrong"));
            }
        }
        match filled {
            0 => Ok(()),
            _ => Err(damaged(&"it ends within a sample")),
        }
    }
}
