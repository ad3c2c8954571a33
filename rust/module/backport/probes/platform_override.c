// SPDX-License-Identifier: GPL-2.0
/* Builds if the platform bus keeps driver_override itself, and not the driver core. */

#include <linux/platform_device.h>

struct platform_device probe = { .driver_override = NULL };
