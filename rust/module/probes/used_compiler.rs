// SPDX-License-Identifier: GPL-2.0

//! Builds if a static can be kept without marking its section to be retained, which would keep the
//! linker from merging it with the sections of that name from C.

#[used(compiler)]
static PROBE: () = ();
