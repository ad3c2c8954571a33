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
        let refusal = if self == Self::Strict && !verdict.is_confirmed() {
            Some(", as edid_policy is strict")
        } else if finding.modes().preferred().is_none() {
            Some(", as the compatible names no model to fall back on")
        } else {
            None
        };

        let action = match finding.panel {
            _ if refusal.is_some() && bound => "leaving the panel dark",
            _ if refusal.is_some() => "not binding",
            _ if overridden => "using panel-timing",
            Some(_) if finding.uses_own_timings() => "using its timings",
            Some(_) => "using the datasheet's timings",
            None => "using its preferred timing and the most cautious delays",
        };
        let reason = refusal.unwrap_or_default();
        let log = match (verdict, finding.absence()) {
            _ if refusal.is_some() => Device::pr_err,
            (Verdict::Match, _) | (_, Some(Absence::NoBus | Absence::Ignored)) => Device::pr_info,
            (Verdict::Compatible | Verdict::Unknown, _) => Device::pr_notice,
            (Verdict::Corrupt | Verdict::Absent, _) => Device::pr_warn,
            (Verdict::Mismatch, _) => Device::pr_err,
        };
        log(
            dev,
            format_args!("EDID {}: {finding}; {action}{reason}\n", verdict.name()),
        );

        refusal.map_or(Ok(()), |_| Err(ENODEV))
    }
}
