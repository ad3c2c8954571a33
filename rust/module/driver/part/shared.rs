// SPDX-License-Identifier: GPL-2.0

//! The parts that several panels name. The module has one handle for each, behind its own lock.

use super::{
    super::clock,
    naming::{
        Key,
        Namings, //
    },
    switch::Switch, //
};
use crate::{
    abstractions::global::Global,
    auo_core::{
        handover::Level,
        sequencer::Lamp,
        sharing::{
            Seat,
            Users,
            Want, //
        },
        time::Instant, //
    }, //
};
use kernel::{
    device::Device,
    new_mutex,
    prelude::*,
    sync::{
        aref::ARef,
        Arc,
        Mutex, //
    }, //
};

pub(super) struct Common {
    pub(super) switch: Switch,
    pub(super) users: Users,
    /// It is on at the request of one of the panels.
    on: bool,
    /// When the last of them let it go.
    pub(super) fell_at: Instant,
    /// The device that the handle was made for, which a regulator's points to.
    _requester: ARef<Device>,
}

struct Entry {
    key: Key,
    /// How many bound panels have a [`Share`] of it.
    shares: usize,
    common: Arc<Mutex<Common>>,
}

static ENTRIES: Global<KVec<Entry>> = Global::new(KVec::new());

/// Lets go of the parts that were kept on for a panel that never came, when it is dropped.
pub(crate) struct Registry;

impl Drop for Registry {
    fn drop(&mut self) {
        ENTRIES.with(core::mem::take);
    }
}

/// One panel's seat at a shared part.
pub(super) struct Share {
    key: Key,
    seat: Seat,
    pub(super) common: Arc<Mutex<Common>>,
}

impl Share {
    /// Takes the seat. If `dev` is the first to come, `get` acquires the part.
    pub(super) fn take(
        dev: &Device,
        Namings { key, seats, seat }: Namings,
        get: impl FnOnce() -> Result<Option<Switch>>,
    ) -> Result<Option<Self>> {
        ENTRIES.with(|entries| {
            if let Some(entry) = entries.iter_mut().find(|entry| entry.key == key) {
                entry.shares += 1;
                let common = entry.common.clone();
                return Ok(Some(Self { key, seat, common }));
            }

            let Some(switch) = get()? else {
                return Ok(None);
            };
            let found = match switch.lamp() {
                Lamp::Locked => switch.found(),
                // The user can light it at any moment.
                _ => Level::Unknown,
            };
            let common = Common {
                users: Users::new(seats, found),
                switch,
                on: false,
                fell_at: Instant::default(),
                _requester: dev.into(),
            };
            let common = Arc::pin_init(new_mutex!(common), GFP_KERNEL)?;
            let entry = Entry {
                key,
                shares: 1,
                common: common.clone(),
            };
            entries.push(entry, GFP_KERNEL)?;
            Ok(Some(Self { key, seat, common }))
        })
    }

    pub(super) fn want(&self, want: Want) -> Result {
        let common = &mut *self.common.lock();
        let Some(want) = common.users.want(self.seat, want, common.switch.level()) else {
            return Ok(());
        };
        common.switch.want(want)?;

        let on = want != Want::Off;
        if common.on && !on {
            common.fell_at = clock::now();
        }
        common.on = on;
        Ok(())
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        ENTRIES.with(|entries| {
            entries.retain(|entry| {
                entry.shares -= usize::from(entry.key == self.key);

                // Dropping the handle would switch a rail off under a panel that is still to come.
                entry.shares > 0 || {
                    let common = entry.common.lock();
                    common.on && common.switch.rail().is_some()
                }
            })
        });
    }
}
