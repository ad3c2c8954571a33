// SPDX-License-Identifier: GPL-2.0

//! A part that several nodes name. The module has one handle for it, and counts the panels that have
//! switched it on.

use super::switch::Switch;
use crate::abstractions::{
    fwnode,
    global::Global, //
};
use core::ptr;
use kernel::{
    device::property::FwNode,
    new_mutex,
    prelude::*,
    sync::{
        Arc,
        Mutex, //
    }, //
};

/// The provider's phandle and, for a pin, the cells that choose it. Flags are left out.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Key([u32; 3]);

impl Key {
    fn of(node: &FwNode, property: &CStr) -> Option<Self> {
        match node.property_count_elem::<u32>(property).ok()? {
            4 => cells(node, property).map(|[a, b, c, _]| [a, b, c]),
            3 => cells(node, property).map(|[a, b, _]| [a, b, 0]),
            2 => cells(node, property).map(|[a, b]| [a, b, 0]),
            _ => cells(node, property).map(|[a]| [a, 0, 0]),
        }
        .map(Self)
    }

    /// That of the part which `own` names as `property`, if another node has it in any of `names`.
    pub(super) fn if_shared(own: &FwNode, property: &CStr, names: &[&CStr]) -> Option<Self> {
        let key = Self::of(own, property)?;
        // A node that is no device, such as `__symbols__`, may have a string of the same name.
        let is_other = |node: &FwNode| !ptr::eq(node, own) && node.property_present(c"compatible");
        let is_shared = |name: &&CStr| {
            fwnode::all_with(name).any(|node| is_other(&node) && Self::of(&node, name) == Some(key))
        };
        names.iter().any(is_shared).then_some(key)
    }
}

fn cells<const N: usize>(node: &FwNode, property: &CStr) -> Option<[u32; N]>
where
    [u32; N]: Default,
{
    node.property_read(property).optional()
}

struct Common {
    /// `None` once the last share has gone.
    switch: Option<Switch>,
    /// How many panels have switched it on.
    users: usize,
}

struct Entry {
    key: Key,
    shares: usize,
    common: Arc<Mutex<Common>>,
}

static ENTRIES: Global<KVec<Entry>> = Global::new(KVec::new());

/// One panel's share of such a part.
pub(in super::super) struct Share {
    key: Key,
    on: bool,
    common: Arc<Mutex<Common>>,
}

impl Share {
    /// Takes a share. If this panel is the first to come, `get` acquires the part.
    pub(super) fn take(
        key: Key,
        get: impl FnOnce() -> Result<Option<Switch>>,
    ) -> Result<Option<Self>> {
        ENTRIES.with(|entries| {
            let common = if let Some(entry) = entries.iter_mut().find(|entry| entry.key == key) {
                entry.shares += 1;
                entry.common.clone()
            } else {
                let switch @ Some(_) = get()? else {
                    return Ok(None);
                };
                let common = Arc::pin_init(new_mutex!(Common { switch, users: 0 }), GFP_KERNEL)?;
                let entry = Entry {
                    key,
                    shares: 1,
                    common: common.clone(),
                };
                entries.push(entry, GFP_KERNEL)?;
                common
            };
            Ok(Some(Self {
                key,
                on: false,
                common,
            }))
        })
    }

    /// Switches the part on, or off if no other panel has switched it on.
    pub(super) fn set(&mut self, on: bool) -> Result {
        let Common { switch, users } = &mut *self.common.lock();
        *users = *users + usize::from(on) - usize::from(self.on);
        self.on = on;

        let switch = switch.as_mut().filter(|_| on || *users == 0);
        switch.map_or(Ok(()), |switch| switch.set(on))
    }

    pub(super) fn with<R>(&self, f: impl FnOnce(&Switch) -> R) -> Option<R> {
        self.common.lock().switch.as_ref().map(f)
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        ENTRIES.with(|entries| {
            entries.retain(|entry| {
                entry.shares -= usize::from(entry.key == self.key);
                if entry.shares == 0 {
                    // A panel that no longer finds the entry must find the pin free.
                    entry.common.lock().switch = None;
                }
                entry.shares > 0
            });
            // Nothing else would free the list's own memory.
            if entries.is_empty() {
                *entries = KVec::new();
            }
        });
    }
}
