// SPDX-License-Identifier: GPL-2.0

//! DRM panels.
//!
//! A `drm_panel` is reference counted and holds no reference on its module, so a display driver
//! can call it after its driver is unbound or unloaded. The C core also frees it without any
//! callback. The driver's data therefore lives apart from it, behind a gate.
//!
//! C header: [`include/drm/drm_panel.h`](srctree/include/drm/drm_panel.h)

use super::{
    backlight::Backlight,
    bus::Shutdown,
    compat,
    connector::{
        self,
        Connector,
        Orientation, //
    },
    device,
    display,
    dp_aux,
    gate::Gate,
    mode::TimingRange,
    output::Output, //
};
use crate::bindings;
use core::{
    mem,
    ptr::{
        self,
        NonNull, //
    }, //
};
use kernel::{
    device::{
        Bound,
        Device, //
    },
    error::{
        from_err_ptr,
        from_result,
        to_result, //
    },
    new_mutex,
    prelude::*,
    sync::{
        aref::ARef,
        Arc,
        Mutex, //
    }, //
};

/// What a panel driver does for a display driver.
pub trait Operations: Send + Sync + 'static {
    /// Powers the panel, before video starts. If this fails, `enable` is still called, but
    /// `unprepare` is not.
    ///
    /// If the panel is `followed`, other drivers start to use its parts as soon as this returns.
    fn prepare(&self, followed: bool) -> Result;

    /// Lights the panel, after video has started. If this fails, `disable` is not called.
    fn enable(&self) -> Result;

    /// Darkens the panel, before video ends. It cannot fail, as the core would then skip the next
    /// `enable`.
    fn disable(&self);

    /// Powers the panel down, after video has ended. It cannot fail, as the core would then skip
    /// the next `prepare`.
    fn unprepare(&self);

    /// The panel is fed by the driver of `display`. This comes before `get_modes`, or before
    /// `enable` under a driver that does not call that, and may come again.
    fn attach(&self, display: &Device);

    /// Describes the panel to `connector`. Modes added before a failure still count.
    fn get_modes(&self, connector: &mut Connector) -> Result;

    /// The panel's timing number `index`, if it has that many.
    fn timing(&self, index: usize) -> Option<TimingRange>;
}

/// What the C core allocates, zeroed, and frees after its last reference.
#[repr(C)]
struct Container<T> {
    base: bindings::helper_panel,
    /// A table without callbacks that outlives the module.
    inert: bindings::drm_panel_funcs,
    gate: Gate,
    /// Valid inside the gate.
    shared: *const Shared<T>,
}

#[pin_data]
struct Shared<T> {
    data: Arc<T>,
    dev: ARef<Device>,
    kind: connector::Type,
    orientation: Orientation,
    /// The connector that feeds the panel, once that is known.
    #[pin]
    output: Mutex<Option<Output>>,
}

impl<T: Operations> Shared<T> {
    fn attach(&self, output: Option<Output>) {
        let display = output.as_ref().map(Output::owner);
        *self.output.lock() = output;
        if let Some(display) = display {
            self.data.attach(&display);
        }
    }
}

/// A panel that display drivers cannot find yet.
///
/// # Invariants
///
/// - This holds a reference on the panel in `container`, whose device is that in `shared`.
/// - The container points to `shared`, and its gate is open until `drop`.
pub struct Panel<T: Operations> {
    container: NonNull<Container<T>>,
    shared: Pin<KBox<Shared<T>>>,
}

// SAFETY: Any task may remove a panel and drop a reference on it, and `T` is `Send + Sync`.
unsafe impl<T: Operations> Send for Panel<T> {}

// SAFETY: No method that takes `&self` writes to the container.
unsafe impl<T: Operations> Sync for Panel<T> {}

impl<T: Operations> Panel<T> {
    const FUNCS: &bindings::drm_panel_funcs = &bindings::drm_panel_funcs {
        prepare: Some(Self::prepare),
        enable: Some(Self::enable),
        disable: Some(Self::disable),
        unprepare: Some(Self::unprepare),
        get_modes: Some(Self::get_modes),
        #[cfg(has_panel_get_timings)]
        get_timings: Some(Self::get_timings),
        #[cfg(has_panel_get_orientation)]
        get_orientation: Some(bindings::helper_panel_get_orientation),
        // SAFETY: The table has only optional function pointers, for which zero is `None`.
        ..unsafe { mem::zeroed() }
    };

    /// Allocates the panel of `dev`, which is mounted with this `orientation`.
    pub fn new(
        dev: &Device<Bound>,
        kind: connector::Type,
        orientation: Orientation,
        data: Arc<T>,
    ) -> Result<Self> {
        let shared = pin_init!(Shared {
            data,
            dev: dev.into(),
            kind,
            orientation,
            output <- new_mutex!(None),
        });
        let shared = KBox::pin_init(shared, GFP_KERNEL)?;

        // SAFETY: The device is bound, as devres requires, and the size and offset are those of
        // the container. The table is in use only until `drop` replaces it.
        let container = from_err_ptr(unsafe {
            bindings::__devm_drm_panel_alloc(
                device::as_raw(dev),
                size_of::<Container<T>>(),
                mem::offset_of!(Container<T>, base.panel),
                Self::FUNCS,
                kind as c_int,
            )
        })?;
        let container = NonNull::new(container.cast::<Container<T>>()).ok_or(ENOMEM)?;

        // SAFETY: devres holds the first reference, and nobody else knows the panel yet.
        unsafe {
            (*container.as_ptr()).base.orientation = orientation as bindings::drm_panel_orientation;
            (*container.as_ptr()).shared = ptr::from_ref(&*shared);
            bindings::drm_panel_get(container.as_ptr().cast());
        }

        // INVARIANT: The reference and the pointer were just set up, and a zeroed gate is open.
        Ok(Self { container, shared })
    }

    /// Registers a device for the backlight that the panel's DPCD controls, if there is one.
    ///
    /// The panel must have power. Switching the backlight is left to the caller.
    pub fn dpcd_backlight(
        &mut self,
        dev: &Device<Bound>,
        aux: &dp_aux::Channel,
    ) -> Result<Option<Backlight>> {
        // The backlight device keeps a pointer to the channel until `dev` is unbound.
        if device::as_raw(dev) != device::as_raw(&self.shared.dev) || !aux.leads_to(dev) {
            return Err(EINVAL);
        }

        let panel = self.as_raw();
        // SAFETY: The panel and the channel are valid. The panel's device is bound, as devres
        // requires, and the channel outlives that binding.
        let register = |aux| unsafe { bindings::drm_panel_dp_aux_backlight(panel, aux) };
        to_result(aux.with_raw(register)?)?;

        // The core would keep using the field after the backlight device is gone.
        // SAFETY: Nobody else knows the panel yet, and devres holds the backlight device.
        Ok(unsafe {
            Backlight::from_raw(ptr::replace(&raw mut (*panel).backlight, ptr::null_mut()))
        })
    }

    /// Lets display drivers find the panel. This consumes it, so it is added only once.
    pub fn register(self) -> Registration<T> {
        // SAFETY: The panel is valid and on no list.
        unsafe { bindings::drm_panel_add(self.as_raw()) };

        // Where there is no telling when the last user is done, the container is never freed.
        if !compat::PANEL_USERS_ARE_COUNTED {
            // SAFETY: The panel is valid.
            unsafe { bindings::drm_panel_get(self.as_raw()) };
        }

        // INVARIANT: It was just added.
        Registration(self)
    }

    fn as_raw(&self) -> *mut bindings::drm_panel {
        // CAST: The panel is at the start of the container, which is `repr(C)`.
        self.container.as_ptr().cast()
    }

    /// Runs `f` unless the driver is gone.
    ///
    /// # Safety
    ///
    /// `panel` was allocated by [`Self::new`], and the caller holds a reference on it.
    unsafe fn enter<R>(
        panel: *mut bindings::drm_panel,
        f: impl FnOnce(&Shared<T>) -> R,
    ) -> Option<R> {
        let container = panel.cast::<Container<T>>();

        // SAFETY: The caller's reference keeps the container allocated.
        let gate = unsafe { &(*container).gate };
        // SAFETY: `shared` is freed only after the gate is closed and empty.
        gate.pass(|| f(unsafe { &*(*container).shared }))
    }
}

// The callbacks in `FUNCS`.
impl<T: Operations> Panel<T> {
    /// # Safety
    ///
    /// As for [`Self::enter`].
    unsafe extern "C" fn prepare(panel: *mut bindings::drm_panel) -> c_int {
        // SAFETY: The panel is valid, and this reads the list's head once, which needs no lock.
        let followed = unsafe { !bindings::helper_list_empty(&raw const (*panel).followers) };
        // SAFETY: Guaranteed by the caller.
        let result = unsafe { Self::enter(panel, |shared| shared.data.prepare(followed)) };
        from_result(|| result.ok_or(ENODEV)?.map(|()| 0))
    }

    /// # Safety
    ///
    /// As for [`Self::enter`], and the caller is the panel's display driver in a modeset.
    unsafe extern "C" fn enable(panel: *mut bindings::drm_panel) -> c_int {
        let enable = |shared: &Shared<T>| {
            let known = shared
                .output
                .lock()
                .as_ref()
                .is_some_and(Output::is_registered);
            if !known {
                // SAFETY: Guaranteed by the caller.
                shared.attach(unsafe { display::output_of(&shared.dev, shared.kind) });
            }
            shared.data.enable()
        };

        // SAFETY: Guaranteed by the caller.
        let result = unsafe { Self::enter(panel, enable) };
        from_result(|| result.ok_or(ENODEV)?.map(|()| 0))
    }

    /// # Safety
    ///
    /// As for [`Self::enter`].
    unsafe extern "C" fn disable<R: compat::Success>(panel: *mut bindings::drm_panel) -> R {
        // SAFETY: Guaranteed by the caller.
        unsafe { Self::enter(panel, |shared| shared.data.disable()) };
        R::SUCCESS
    }

    /// # Safety
    ///
    /// As for [`Self::enter`].
    unsafe extern "C" fn unprepare<R: compat::Success>(panel: *mut bindings::drm_panel) -> R {
        // SAFETY: Guaranteed by the caller.
        unsafe { Self::enter(panel, |shared| shared.data.unprepare()) };
        R::SUCCESS
    }

    /// # Safety
    ///
    /// As for [`Self::enter`], and `raw` is a connector whose modes the caller is probing.
    unsafe extern "C" fn get_modes(
        panel: *mut bindings::drm_panel,
        raw: *mut bindings::drm_connector,
    ) -> c_int {
        let describe = |shared: &Shared<T>| {
            // SAFETY: `raw` is the argument of `get_modes`, and `connector` ends within this call.
            let (mut connector, output) = unsafe { (Connector::new(raw), Output::new(raw)) };
            shared.attach(output);

            // The core has no use for an error, only for the count.
            let _ = shared.data.get_modes(&mut connector);
            // Some display drivers never call `get_orientation`.
            let _ = connector.set_orientation(shared.orientation);
            connector.mode_count()
        };

        // SAFETY: Guaranteed by the caller.
        unsafe { Self::enter(panel, describe) }.unwrap_or(0)
    }

    /// # Safety
    ///
    /// As for [`Self::enter`], and `timings` is null or has `room` entries.
    #[cfg_attr(not(has_panel_get_timings), allow(dead_code))]
    unsafe extern "C" fn get_timings(
        panel: *mut bindings::drm_panel,
        room: c_uint,
        timings: *mut bindings::display_timing,
    ) -> c_int {
        let list = |shared: &Shared<T>| {
            let mut count = 0;
            while let Some(timing) = shared.data.timing(count) {
                if !timings.is_null() && count < room as usize {
                    // SAFETY: The caller provides an array of `room` entries, if any.
                    unsafe { timings.add(count).write(timing.to_raw()) };
                }
                count += 1;
            }
            count as c_int
        };

        // SAFETY: Guaranteed by the caller.
        unsafe { Self::enter(panel, list) }.unwrap_or(0)
    }
}

impl<T: Operations> Drop for Panel<T> {
    fn drop(&mut self) {
        let container = self.container.as_ptr();

        // SAFETY: The container is valid by the type invariant. The core reads `funcs` without a
        // lock, so it is replaced in a single store, and either table is good to use. The
        // reference is ours, and the container is not used after it is dropped.
        unsafe {
            (&raw mut (*container).base.panel.funcs).write_volatile(&raw const (*container).inert);
            (*container).gate.close();
            bindings::drm_panel_put(self.as_raw());
        }
    }
}

/// A panel that display drivers can find.
///
/// Dropping it stops the video to the panel. After that, no callback runs or will run.
///
/// # Invariants
///
/// The panel has been added.
pub struct Registration<T: Operations>(Panel<T>);

impl<T: Operations> Registration<T> {
    /// Has the display driver stop the video, in a shutdown.
    pub fn shut_down(&self, shutdown: &Shutdown<'_>) {
        self.switch_off(Some(shutdown));
    }

    fn switch_off(&self, shutdown: Option<&Shutdown<'_>>) {
        // Taken out of the lock, as `get_modes` takes that under the modeset locks.
        let output = self.0.shared.output.lock().take();

        let Shared { dev, kind, .. } = &*self.0.shared;
        match output.map(|output| output.switch_off(shutdown)) {
            // An eDP link does not train without its panel, and so carries no video.
            Some(Ok(true)) if shutdown.is_none() && matches!(kind, connector::Type::Lvds) => {
                dev_warn!(
                dev,
                "the console may send video to the unpowered panel; unbind the display driver too\n"
            )
            }
            None | Some(Ok(_)) => (),
            Some(Err(error)) => dev_warn!(dev, "cannot stop the video: {error:?}\n"),
        }
    }
}

impl<T: Operations> Drop for Registration<T> {
    fn drop(&mut self) {
        // SAFETY: The panel has been added by the type invariant, and our reference remains.
        unsafe { bindings::drm_panel_remove(self.0.as_raw()) };
        self.switch_off(None);
    }
}
