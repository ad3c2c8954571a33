// SPDX-License-Identifier: GPL-2.0

//! What the user has a say in: the module's parameters, and what to do about the EDID.

use crate::{
    abstractions::param::{
        Choice,
        Flag, //
    },
    auo_core::identify::{
        Absence,
        Finding,
        Verdict, //
    }, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Policy {
    /// Bind whatever the EDID says, since a failed panel takes the other outputs with it.
    #[default]
    Warn,
    /// Bind only if the EDID confirms the device tree.
    Strict,
    /// Read nothing.
    Ignore,
}

pub(crate) static EDID_POLICY: Choice<Policy> = Choice::new(&[
    ("warn", Policy::Warn),
    ("strict", Policy::Strict),
    ("ignore", Policy::Ignore),
]);

/// Whether VDD may linger after `unprepare`, on a panel that allows it.
pub(crate) static EDP_LINGER: Flag = Flag::new(true);

impl Policy {
    /// Logs `finding` in one line, and says whether the panel may be used.
    ///
    /// If the driver is `bound` already, all that it can do about a refusal is to stay dark.
    pub(super) fn admit(
        self,
        dev: &Device,
        finding: &Finding<'_>,
        overridden: bool,
        bound: bool,
    ) -> Result {
        let verdict = finding.verdict;
        let refused = self == Self::Strict && !verdict.is_confirmed();
        let no_modes = !overridden && finding.modes().preferred().is_none();

        let action = match finding.panel {
            _ if refused && bound => "leaving the panel dark, as edid_policy is strict",
            _ if refused => "not binding, as edid_policy is strict",
            _ if no_modes => {
                "the compatible names no model, so the modes must come from drm.edid_firmware or \
                 edid_override"
            }
            _ if overridden => "using panel-timing",
            Some(_) if finding.uses_own_timings() => "using its timings",
            Some(_) => "using the datasheet's timings",
            None => "using its timings and the most cautious delays",
        };
        let log = match (verdict, finding.absence()) {
            _ if refused || finding.is_stray() => Device::pr_err,
            _ if no_modes => Device::pr_warn,
            (Verdict::Match, _) | (_, Some(Absence::NoBus | Absence::Ignored)) => Device::pr_info,
            (Verdict::Compatible | Verdict::Unknown, _) => Device::pr_notice,
            (Verdict::Corrupt | Verdict::Absent, _) => Device::pr_warn,
            (Verdict::Mismatch, _) => Device::pr_err,
        };
        log(
            dev,
            format_args!("EDID {}: {finding}; {action}\n", verdict.name()),
        );

        (!refused).then_some(()).ok_or(ENODEV)
    }
}
