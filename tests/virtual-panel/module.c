// SPDX-License-Identifier: GPL-2.0
/* Registers the parts of the virtual board. */

#include <linux/debugfs.h>
#include <linux/module.h>

#include "chip.h"

struct dentry *virtual_debugfs;

static struct platform_driver *const drivers[] = {
	&rail_driver, &gpio_driver, &pwm_driver, &ddc_driver,
	&anx7625_driver, &ps8640_driver, &sn65dsi83_driver, &sn65dsi86_driver,
	&neighbour_driver, &display_driver, &dsi_driver, &board_driver,
};

static int __init virtual_panel_init(void)
{
	int err;

	virtual_debugfs = debugfs_create_dir("virtual-panel", NULL);
	defects_init(virtual_debugfs);
	load_init(virtual_debugfs);

	err = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (err) {
		debugfs_remove(virtual_debugfs);
		return err;
	}

	suspend_init();
	return 0;
}
module_init(virtual_panel_init);

MODULE_DESCRIPTION("Virtual panel and display controller, for testing panel drivers");
MODULE_LICENSE("GPL");
