// SPDX-License-Identifier: GPL-2.0

//! Module parameters that take a word or a truth value, and can be changed at run time. The
//! `module!` macro has only fixed numbers.
//!
//! C header: [`include/linux/moduleparam.h`](srctree/include/linux/moduleparam.h)

use crate::bindings;
use core::ptr;
use kernel::{
    module_param::KernelParam,
    prelude::*,
    sync::atomic::{
        Atomic,
        Relaxed, //
    },
    types::Opaque, //
};

/// The entry for the `__param` section of a parameter whose `ops` take `value`.
const fn entry<T>(
    name: &'static CStr,
    module: &ThisModule,
    ops: *const bindings::kernel_param_ops,
    value: &'static T,
) -> KernelParam {
    KernelParam::new(bindings::kernel_param {
        name: kernel::str::as_char_ptr_in_const_context(name),
        mod_: module.as_ptr(),
        ops,
        perm: 0o644,
        level: -1,
        flags: 0,
        __bindgen_anon_1: bindings::kernel_param__bindgen_ty_1 {
            arg: ptr::from_ref(value).cast_mut().cast(),
        },
    })
}

/// A parameter that is on or off, in the kernel's usual spellings.
#[repr(transparent)]
pub struct Flag(Opaque<bool>);

// SAFETY: The C side stores to the byte as a whole, and `value` reads it once, as `READ_ONCE` does.
unsafe impl Sync for Flag {}

impl Flag {
    /// One that is at first `value`.
    pub const fn new(value: bool) -> Self {
        Self(Opaque::new(value))
    }

    /// The present value.
    pub fn value(&self) -> bool {
        // SAFETY: It is initialised, and only ever holds a `bool`.
        unsafe { self.0.get().read_volatile() }
    }

    /// The entry for the `__param` section.
    pub const fn entry(&'static self, name: &'static CStr, module: &ThisModule) -> KernelParam {
        entry(name, module, &raw const bindings::param_ops_bool, self)
    }
}

/// A parameter that takes one of a few words.
pub struct Choice<T: 'static> {
    choices: &'static [(&'static str, T)],
    index: Atomic<usize>,
}

impl<T: Copy + Default + Sync> Choice<T> {
    const OPS: &bindings::kernel_param_ops = &bindings::kernel_param_ops {
        flags: 0,
        set: Some(Self::set),
        get: Some(Self::show),
        free: None,
    };

    /// One of `choices`, at first the first.
    pub const fn new(choices: &'static [(&'static str, T)]) -> Self {
        Self {
            choices,
            index: Atomic::new(0),
        }
    }

    /// The present value.
    pub fn value(&self) -> T {
        self.chosen().1
    }

    /// The entry for the `__param` section.
    pub const fn entry(&'static self, name: &'static CStr, module: &ThisModule) -> KernelParam {
        entry(name, module, Self::OPS, self)
    }

    fn chosen(&self) -> (&'static str, T) {
        let chosen = self.choices.get(self.index.load(Relaxed));
        chosen.copied().unwrap_or_default()
    }

    /// # Safety
    ///
    /// `param` was made by [`Self::entry`].
    unsafe fn from_param(param: *const bindings::kernel_param) -> &'static Self {
        // SAFETY: `entry` stored a `&'static Self` there.
        unsafe { &*(*param).__bindgen_anon_1.arg.cast() }
    }

    /// # Safety
    ///
    /// `text` is a C string, and `param` was made by [`Self::entry`].
    unsafe extern "C" fn set(text: *const c_char, param: *const bindings::kernel_param) -> c_int {
        // SAFETY: Both are guaranteed by the caller. Without `KERNEL_PARAM_OPS_FL_NOARG`, the
        // core refuses a parameter that has no value.
        let (this, text) = unsafe { (Self::from_param(param), CStr::from_char_ptr(text)) };
        let word = text.to_bytes().trim_ascii();

        let mut names = this.choices.iter().map(|(name, _)| name.as_bytes());
        let Some(index) = names.position(|name| name == word) else {
            return EINVAL.to_errno();
        };
        this.index.store(index, Relaxed);
        0
    }

    /// # Safety
    ///
    /// `page` is writable for a page, and `param` was made by [`Self::entry`].
    unsafe extern "C" fn show(page: *mut c_char, param: *const bindings::kernel_param) -> c_int {
        // SAFETY: Guaranteed by the caller.
        let (name, _) = unsafe { Self::from_param(param) }.chosen();

        // SAFETY: At most a page is written, and at most `name.len()` bytes are read.
        unsafe {
            bindings::scnprintf(
                page,
                kernel::page::PAGE_SIZE,
                c"%.*s\n".as_char_ptr(),
                name.len() as c_int,
                name.as_ptr(),
            )
        }
    }
}

/// Makes the static [`Flag`] or [`Choice`] `$value` the parameter `$name` of `$module`.
///
/// In a driver that is built in, the parameter's name and its description start with `$prefix`.
#[macro_export]
macro_rules! param {
    (@declare $module:expr, $prefix:literal, $name:literal, $value:path, $text:literal) => {
        const _: () = {
            const NAME: &CStr =
                match CStr::from_bytes_with_nul(concat!($prefix, $name, "\0").as_bytes()) {
                    Ok(name) => name,
                    Err(_) => panic!("a parameter's name cannot contain a NUL"),
                };

            #[link_section = "__param"]
            #[cfg_attr(has_used_compiler, used(compiler))]
            #[cfg_attr(not(has_used_compiler), used)]
            static ENTRY: ::kernel::module_param::KernelParam = $value.entry(NAME, $module);

            const INFO: &[u8] = concat!($prefix, "parm=", $name, ":", $text, "\0").as_bytes();

            #[link_section = ".modinfo"]
            #[cfg_attr(has_used_compiler, used(compiler))]
            #[cfg_attr(not(has_used_compiler), used)]
            static MODINFO: [u8; INFO.len()] = *INFO.first_chunk().unwrap();
        };
    };
    ($module:expr, $prefix:literal, $name:literal, $value:path, $description:literal $(,)?) => {
        #[cfg(MODULE)]
        $crate::param!(@declare $module, "", $name, $value, $description);
        #[cfg(not(MODULE))]
        $crate::param!(@declare $module, $prefix, $name, $value, $description);
    };
}
