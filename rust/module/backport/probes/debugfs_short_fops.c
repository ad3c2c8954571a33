// SPDX-License-Identifier: GPL-2.0
/* Builds if debugfs has its short table of operations. */

#include <linux/debugfs.h>

struct debugfs_short_fops probe = {};
