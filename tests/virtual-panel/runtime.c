// SPDX-License-Identifier: GPL-2.0
/* The display controller's runtime power management. Each transition leaves a mark. */

#include <linux/pm_runtime.h>

#include "display.h"

#define AUTOSUSPEND_MS	100

int runtime_suspend(struct device *dev)
{
	trace_mark(board_of(dev), "host-suspend");
	return 0;
}

int runtime_resume(struct device *dev)
{
	struct display *display = dev_get_drvdata(dev);

	display->aux_off = false;
	trace_mark(display->board, "host-resume");
	return 0;
}

/* Ends a transfer, or a wait for HPD. */
void runtime_put_later(struct display *display)
{
	if (has(display, M(AUTOSUSPENDS)))
		pm_runtime_put_autosuspend(display->dev);
	else
		pm_runtime_put_sync(display->dev);
}

int runtime_init(struct display *display)
{
	if (has(display, M(AUTOSUSPENDS))) {
		pm_runtime_use_autosuspend(display->dev);
		pm_runtime_set_autosuspend_delay(display->dev, AUTOSUSPEND_MS);
	}
	return has(display, M(RUNTIME_PM)) ? devm_pm_runtime_enable(display->dev) : 0;
}
