// SPDX-License-Identifier: GPL-2.0

//! Modules that are pinned, and that name their authors in a list.

use native::prelude::*;

/// A module that is initialised where it stays.
#[cfg(not(has_in_place_module))]
pub trait InPlaceModule: Send + Sync + Sized {
    /// The initialiser that runs when the module is loaded.
    fn init(module: &'static ThisModule) -> impl PinInit<Self, Error>;
}

/// `module!` for an [`InPlaceModule`] with one author. The module lives on the heap.
macro_rules! in_place_module {
    (type: $type:ty, name: $name:tt, authors: [$author:tt], $($rest:tt)*) => {
        struct BoxedModule {
            _module: Pin<KBox<$type>>,
        }

        impl ::native::Module for BoxedModule {
            fn init(module: &'static ThisModule) -> Result<Self> {
                let init = <$type as ::kernel::InPlaceModule>::init(module);
                KBox::pin_init(init, GFP_KERNEL).map(|_module| Self { _module })
            }
        }

        ::native::prelude::module! { type: BoxedModule, name: $name, author: $author, $($rest)* }
    };
}
pub(crate) use in_place_module;
