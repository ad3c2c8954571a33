// SPDX-License-Identifier: GPL-2.0
/* Deliberate defects, to show that the harness notices what the kernel's checkers report. */

#include <linux/debugfs.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "board.h"

static int use_after_free(void *data, u64 value)
{
	u64 *object = kmalloc_obj(*object);
	u64 *stale = object;

	if (!object)
		return -ENOMEM;

	OPTIMIZER_HIDE_VAR(stale);
	kfree(object);
	return READ_ONCE(*stale) == value ? -EINVAL : 0;
}

static int leak(void *data, u64 count)
{
	/* Several, as a stale copy of a pointer can hide one from the scan. */
	while (count--) {
		void *object = kzalloc(200, GFP_KERNEL);

		barrier_data(object);
	}
	return 0;
}

static int hang(void *data, u64 value)
{
	set_current_state(TASK_UNINTERRUPTIBLE);
	schedule();
	return 0;
}

static int complain(void *data, u64 value)
{
	WARN(value, "deliberate warning\n");
	return 0;
}

DEFINE_DEBUGFS_ATTRIBUTE(use_after_free_fops, NULL, use_after_free, "%llu\n");
DEFINE_DEBUGFS_ATTRIBUTE(leak_fops, NULL, leak, "%llu\n");
DEFINE_DEBUGFS_ATTRIBUTE(hang_fops, NULL, hang, "%llu\n");
DEFINE_DEBUGFS_ATTRIBUTE(warning_fops, NULL, complain, "%llu\n");

void defects_init(struct dentry *root)
{
	debugfs_create_file_unsafe("use-after-free", 0200, root, NULL, &use_after_free_fops);
	debugfs_create_file_unsafe("leak", 0200, root, NULL, &leak_fops);
	debugfs_create_file_unsafe("hang", 0200, root, NULL, &hang_fops);
	debugfs_create_file_unsafe("warning", 0200, root, NULL, &warning_fops);
}
