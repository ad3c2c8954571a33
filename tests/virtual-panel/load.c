// SPDX-License-Identifier: GPL-2.0
/* Other drivers' work. Writing to "busy-queues" blocks the shared work queues for so many ms. */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/workqueue.h>

#include "board.h"

struct hog {
	struct work_struct work;
	struct workqueue_struct *queue;
	unsigned int ms;
};

static struct hog hogs[3];

static void hog_work(struct work_struct *work)
{
	struct hog *hog = container_of(work, struct hog, work);

	msleep(hog->ms);
	workqueue_set_max_active(hog->queue, WQ_DFL_ACTIVE);
}

static int block_queues(void *unused, u64 ms)
{
	struct workqueue_struct *queues[] = { system_percpu_wq, system_highpri_wq, system_dfl_wq };

	for (int i = 0; i < ARRAY_SIZE(hogs); i++) {
		hogs[i].queue = queues[i];
		hogs[i].ms = ms;
		workqueue_set_max_active(queues[i], 1);
		queue_work(queues[i], &hogs[i].work);
	}
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(busy_fops, NULL, block_queues, "%llu\n");

void load_init(struct dentry *root)
{
	for (int i = 0; i < ARRAY_SIZE(hogs); i++)
		INIT_WORK(&hogs[i].work, hog_work);
	debugfs_create_file_unsafe("busy-queues", 0200, root, NULL, &busy_fops);
}
