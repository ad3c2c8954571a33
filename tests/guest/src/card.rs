// SPDX-License-Identifier: GPL-2.0

//! A DRM client for a device with one connector.

use anyhow::{Context, Result};
use drm::{
    buffer::DrmFourcc,
    control::{
        atomic::AtomicModeReq, connector, crtc, framebuffer, property, AtomicCommitFlags,
        Device as _, ModeFlags, ModeTypeFlags, ResourceHandle,
    },
    ClientCapability, Device as _,
};
use std::{
    ffi::CStr,
    fmt::Write,
    fs::File,
    os::fd::{AsFd, BorrowedFd},
    path::Path,
    sync::Mutex,
};

/// Each byte of the framebuffer, which makes it grey.
const GREY: u8 = 0x80;

struct Node(File);

impl AsFd for Node {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

impl drm::Device for Node {}
impl drm::control::Device for Node {}

impl Node {
    fn property(&self, object: impl ResourceHandle, name: &CStr) -> Result<property::Handle> {
        let all = self.get_properties(object)?;
        let named = |&handle: &property::Handle| {
            self.get_property(handle)
                .is_ok_and(|info| info.name() == name)
        };
        let found = all.as_props_and_values().0.iter().copied().find(named);
        found.with_context(|| format!("no property {name:?}"))
    }
}

pub struct Card {
    node: Node,
    connector: connector::Handle,
    crtc: crtc::Handle,
    active: property::Handle,
    on: AtomicModeReq,
    size: (u32, u32),
    framebuffer: Mutex<Option<framebuffer::Handle>>,
}

impl Card {
    /// Opens the device, and chooses the first mode, which is the preferred one.
    pub fn open(path: &Path) -> Result<Self> {
        let node = Node(File::options().read(true).write(true).open(path)?);
        node.set_client_capability(ClientCapability::Atomic, true)?;

        let resources = node.resource_handles()?;
        let connector = *resources.connectors().first().context("no connector")?;
        let crtc = *resources.crtcs().first().context("no CRTC")?;
        let info = node.get_connector(connector, true)?;
        let mode = info.modes().first().context("no mode")?;
        let (width, height) = mode.size();
        let mode = node.create_property_blob(mode)?;

        // Without a framebuffer, so that allocating one is no part of what is measured.
        let active = node.property(crtc, c"ACTIVE")?;
        let crtc_id = node.property(connector, c"CRTC_ID")?;
        let mut on = AtomicModeReq::new();
        on.add_property(connector, crtc_id, property::Value::CRTC(Some(crtc)));
        on.add_property(crtc, node.property(crtc, c"MODE_ID")?, mode);
        on.add_property(crtc, active, property::Value::Boolean(true));

        Ok(Self {
            node,
            connector,
            crtc,
            active,
            on,
            size: (width.into(), height.into()),
            framebuffer: Mutex::default(),
        })
    }

    pub fn connector_id(&self) -> u32 {
        self.connector.into()
    }

    pub fn switch(&self, on: bool) -> Result<()> {
        let mut request = if on {
            self.on.clone()
        } else {
            AtomicModeReq::new()
        };
        request.add_property(self.crtc, self.active, property::Value::Boolean(on));
        Ok(self
            .node
            .atomic_commit(AtomicCommitFlags::ALLOW_MODESET, request)?)
    }

    /// Switches on with a grey framebuffer on the primary plane, or flips to it again.
    pub fn show(&self) -> Result<()> {
        let mut held = self.framebuffer.lock().ok().context("poisoned")?;
        let framebuffer = match *held {
            Some(framebuffer) => framebuffer,
            None => *held.insert(self.paint()?),
        };

        let plane = *self.node.plane_handles()?.first().context("no plane")?;
        let (width, height) = (u64::from(self.size.0), u64::from(self.size.1));
        let mut request = self.on.clone();
        for (name, value) in [
            (c"FB_ID", u32::from(framebuffer).into()),
            (c"CRTC_ID", u32::from(self.crtc).into()),
            (c"CRTC_W", width),
            (c"CRTC_H", height),
            (c"SRC_W", width << 16),
            (c"SRC_H", height << 16),
        ] {
            request.add_raw_property(plane.into(), self.node.property(plane, name)?, value);
        }
        Ok(self
            .node
            .atomic_commit(AtomicCommitFlags::ALLOW_MODESET, request)?)
    }

    /// Removes the framebuffer, as a program does when it exits.
    pub fn hide(&self) -> Result<()> {
        let framebuffer = self.framebuffer.lock().ok().context("poisoned")?.take();
        Ok(self
            .node
            .destroy_framebuffer(framebuffer.context("nothing is shown")?)?)
    }

    fn paint(&self) -> Result<framebuffer::Handle> {
        let node = &self.node;
        let mut buffer = node.create_dumb_buffer(self.size, DrmFourcc::Xrgb8888, 32)?;
        node.map_dumb_buffer(&mut buffer)?.fill(GREY);
        Ok(node.add_framebuffer(&buffer, 24, 32)?)
    }

    /// Probes the connector, and describes it in lines of `key: value`.
    pub fn describe(&self) -> Result<String> {
        let info = self.node.get_connector(self.connector, true)?;
        let (width, height) = info.size().unwrap_or_default();
        let mut text = format!(
            "connector: {}\nwidth_mm: {width}\nheight_mm: {height}\n",
            info.interface().as_str()
        );

        for mode in info.modes() {
            let ((width, height), h, v) = (mode.size(), mode.hsync(), mode.vsync());
            let sign = |flag: ModeFlags| {
                if mode.flags().contains(flag) {
                    '+'
                } else {
                    '-'
                }
            };
            let preferred = mode.mode_type().contains(ModeTypeFlags::PREFERRED);
            writeln!(
                text,
                "mode: {} {width} {} {} {} {height} {} {} {} {}h {}v{}",
                mode.clock(),
                h.0,
                h.1,
                h.2,
                v.0,
                v.1,
                v.2,
                sign(ModeFlags::PHSYNC),
                sign(ModeFlags::PVSYNC),
                if preferred { " preferred" } else { "" },
            )?;
        }

        for (&handle, &value) in self.node.get_properties(self.connector)?.iter() {
            let property = self.node.get_property(handle)?;
            match (
                property.name().to_bytes(),
                property.value_type().convert_value(value),
            ) {
                (b"EDID", property::Value::Blob(blob)) if blob != 0 => {
                    text.push_str("edid: ");
                    for byte in self.node.get_property_blob(blob)? {
                        write!(text, "{byte:02x}")?;
                    }
                    text.push('\n');
                }
                (b"panel orientation", property::Value::Enum(Some(side))) => {
                    writeln!(text, "orientation: {}", side.name().to_string_lossy())?;
                }
                _ => (),
            }
        }
        Ok(text)
    }
}
