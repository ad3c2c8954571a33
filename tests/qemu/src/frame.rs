// SPDX-License-Identifier: GPL-2.0

//! The picture on a virtual panel.

use anyhow::{bail, ensure, Context, Result};

#[derive(Clone, PartialEq)]
pub struct Frame {
    pub width: u32,
    pub height: u32,
    /// Three bytes a pixel.
    pub rgb: Vec<u8>,
}

impl Frame {
    pub fn black(width: u32, height: u32) -> Self {
        Self {
            width,
            height,
            rgb: vec![0; width as usize * height as usize * 3],
        }
    }

    /// Decodes the virtual display's file `frame`, which is empty if the panel is dark.
    pub fn parse(bytes: &[u8]) -> Result<Option<Self>> {
        let mut frame = Self::black(0, 0);
        let mut row = Vec::new();

        for line in std::str::from_utf8(bytes)?.lines() {
            if !line.is_empty() {
                row.clear();
            }
            for run in line.split_whitespace() {
                let (count, colour) = run.split_once('*').context("a bad run")?;
                row.extend(
                    u32::from_str_radix(colour, 16)?.to_be_bytes()[1..].repeat(count.parse()?),
                );
            }

            let width = u32::try_from(row.len() / 3)?;
            ensure!(
                frame.height == 0 || width == frame.width,
                "the rows differ in length"
            );
            frame.width = width;
            frame.height += 1;
            frame.rgb.extend(&row);
        }
        Ok((frame.height > 0).then_some(frame))
    }

    /// Decodes QEMU's `screendump`: three lines, of which the second has the size, and the pixels.
    pub(crate) fn from_ppm(bytes: &[u8]) -> Result<Self> {
        let parts: Vec<&[u8]> = bytes.splitn(4, |&byte| byte == b'\n').collect();
        let [b"P6", size, b"255", rgb] = parts[..] else {
            bail!("not a screendump");
        };
        let (width, height) = std::str::from_utf8(size)?
            .split_once(' ')
            .context("no size")?;
        let (width, height): (u32, u32) = (width.parse()?, height.parse()?);

        // QEMU pads each row to four bytes.
        let row = width as usize * 3;
        let stride = row.next_multiple_of(4);
        ensure!(
            row > 0 && rgb.len() == stride * height as usize,
            "a screendump of another size"
        );
        let rows = rgb.chunks(stride).flat_map(|padded| &padded[..row]);

        Ok(Self {
            width,
            height,
            rgb: rows.copied().collect(),
        })
    }

    /// Decodes a framebuffer's pixels, each of which is blue, green, red and a spare byte.
    pub(crate) fn from_xrgb(width: u32, height: u32, pixels: &[u8]) -> Self {
        let mut frame = Self::black(width, height);
        let (mut from, mut to) = (pixels, &mut frame.rgb[..]);
        // Without optimisation, iterators are much slower than these patterns.
        while let ([blue, green, red, _, rest @ ..], [r, g, b, others @ ..]) = (from, to) {
            (*r, *g, *b, from, to) = (*red, *green, *blue, rest, others);
        }
        frame
    }

    pub fn pixel(&self, x: u32, y: u32) -> &[u8] {
        &self.rgb[(y * self.width + x) as usize * 3..][..3]
    }

    /// How many pixels have this colour.
    pub fn count(&self, colour: [u8; 3]) -> usize {
        self.rgb.chunks(3).filter(|&pixel| pixel == colour).count()
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header()?.write_image_data(&self.rgb)?;
        Ok(bytes)
    }
}
