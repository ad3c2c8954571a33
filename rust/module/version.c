// SPDX-License-Identifier: GPL-2.0
/* The version for modinfo and sysfs, which Rust's module! macro has no field for. */

#include <linux/module.h>

MODULE_VERSION(AUO_VERSION);
