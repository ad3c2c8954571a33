// SPDX-License-Identifier: GPL-2.0
/* Builds if modules can ask for the device of a node. */

#include <linux/device.h>

typeof(get_dev_from_fwnode) *probe;
