// SPDX-License-Identifier: GPL-2.0
/* Part of bindings/helpers.c. */

#include "debugfs.c"
#include "device.c"
#include "inlines.c"
#include "suppliers.c"
#include "panel.c"
