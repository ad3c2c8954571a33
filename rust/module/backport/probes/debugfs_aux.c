// SPDX-License-Identifier: GPL-2.0
/* Builds if a debugfs file can carry a second pointer. */

#include <linux/debugfs.h>

typeof(debugfs_get_aux) *probe;
