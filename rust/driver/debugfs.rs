// SPDX-License-Identifier: GPL-2.0

//! The folder `panel-auo-<device>` in debugfs.

use super::{
    board::Feature,
    panel::AuoPanel, //
};
use crate::abstractions::debugfs::{
    Contents,
    Dir,
    File, //
};
use kernel::{
    device::Device,
    fmt::Write,
    prelude::*,
    str::CString,
    sync::Arc, //
};

static STATUS: File<AuoPanel> = File {
    name: c"status",
    show: status,
    store: None,
};

static EDID: File<AuoPanel> = File {
    name: c"edid",
    show: |panel, out| out.extend(panel.reading.lock().blocks.as_flattened()),
    store: None,
};

static SELF_TEST: File<AuoPanel> = File {
    name: c"self_test",
    show: |panel, out| feature(panel, Feature::SelfTest, out),
    store: Some(|panel, on| panel.power.lock().board.set_feature(Feature::SelfTest, on)),
};

static DCR: File<AuoPanel> = File {
    name: c"dcr",
    show: |panel, out| feature(panel, Feature::DynamicContrast, out),
    store: Some(|panel, on| {
        panel
            .power
            .lock()
            .board
            .set_feature(Feature::DynamicContrast, on)
    }),
};

pub(super) fn create(dev: &Device, panel: &Arc<AuoPanel>) -> Result<Dir<AuoPanel>> {
    let name = CString::try_from_fmt(fmt!("panel-auo-{}", dev.name()))?;
    let dir = Dir::new(&name, panel.clone());

    dir.add(&STATUS);
    dir.add(&EDID);
    for (feature, file) in [
        (Feature::SelfTest, &SELF_TEST),
        (Feature::DynamicContrast, &DCR),
    ] {
        let wired = panel.power.lock().board.feature(feature).is_some();
        if wired {
            dir.add(file);
        }
    }
    Ok(dir)
}

fn status(panel: &AuoPanel, out: &mut Contents) -> Result {
    let (delays, state) = {
        let power = panel.power.lock();
        (power.sequencer.delays(), power.sequencer.state())
    };
    let reading = panel.reading.lock();
    let finding = reading.finding();
    let model = finding.panel.or(reading.expected.panel());

    write!(
        out,
        "panel: {}\nlink: {}\nverdict: {}\nreason: {finding}\npower: {state}\n\
         ready_ms: {}\nvideo_to_light_ms: {}\ndark_to_video_off_ms: {}\noff_ms: {}\n\
         led_gap_ms: {}\n",
        model.map_or("unknown", |model| model.model),
        panel.link.name(),
        finding.verdict.name(),
        delays.ready,
        delays.video_to_light,
        delays.dark_to_video_off,
        delays.off,
        delays.led_gap,
    )
    .map_err(|_| ENOMEM)
}

fn feature(panel: &AuoPanel, feature: Feature, out: &mut Contents) -> Result {
    let on = panel.power.lock().board.feature(feature) == Some(true);
    out.extend(if on { b"1\n" } else { b"0\n" })
}
