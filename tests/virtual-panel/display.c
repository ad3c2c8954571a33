// SPDX-License-Identifier: GPL-2.0
/* The display controller as a platform device: finding its panel, or its LVDS encoder. */

#include <linux/kmod.h>
#include <linux/of.h>

#include <drm/display/drm_dp_aux_bus.h>

#include "display.h"

/* Like real controllers, it keeps the first panel that it got until it is unbound itself. */
static int display_panel_probed(struct drm_dp_aux *aux)
{
	struct display *display = container_of(aux, struct display, aux);

	if (display->kms)
		return 0;

	if (has(display, M(LOADS_MODULE)))
		request_module("governor_simpleondemand");

	/* It stays open, and so takes in all that the DRM device consists of. */
	if (!devres_open_group(display->dev, display, GFP_KERNEL))
		return -ENOMEM;
	return kms_attach(display);
}

static int display_notify(struct notifier_block *notifier, unsigned long action, void *dev)
{
	struct display *display = container_of(notifier, struct display, aux_bus_notifier);

	board_note_probe(display->board, action, dev);
	return NOTIFY_DONE;
}

/* The DRM device's minor may be a child by now too, and is on no bus. */
static int note_aux_bus(struct device *child, void *data)
{
	struct display *display = data;

	display->aux_bus = child->bus;
	return !!child->bus;
}

static int display_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct display *display;
	int err;

	if (board_withholds(dev))
		return -ENODEV;

	display = devm_kzalloc(dev, sizeof(*display), GFP_KERNEL);
	if (!display)
		return -ENOMEM;

	display->dev = dev;
	display->board = board_of(dev);
	display->edp = display->board->knobs.wired & L(AUX);
	platform_set_drvdata(pdev, display);

	if (!display->edp)
		return kms_attach(display);

	err = aux_init(display);
	if (err)
		return err;

	err = of_dp_aux_populate_bus(&display->aux, display_panel_probed);
	if (err)
		return err == -ENODEV ? kms_attach(display) : err;

	/* The bus is not exported, but its device knows it. */
	device_for_each_child(dev, display, note_aux_bus);

	display->aux_bus_notifier.notifier_call = display_notify;
	bus_register_notifier(display->aux_bus, &display->aux_bus_notifier);
	return 0;
}

static void display_remove(struct platform_device *pdev)
{
	struct display *display = platform_get_drvdata(pdev);
	/* In such a kernel, the bridge of a C panel driver is freed with its panel. */
	bool drm_first = !__is_defined(HAS_drm_bridge_put) && display->aux_bus && display->kms;

	kms_unplug(display);
	if (drm_first)
		devres_release_group(display->dev, display);

	if (display->aux_bus) {
		of_dp_aux_depopulate_bus(&display->aux);
		bus_unregister_notifier(display->aux_bus, &display->aux_bus_notifier);
	}
}

static int display_prepare(struct device *dev)
{
	return has(dev_get_drvdata(dev), M(RESUMES_LAST)) ? kms_suspend(dev) : 0;
}

static void display_complete(struct device *dev)
{
	if (has(dev_get_drvdata(dev), M(RESUMES_LAST)))
		kms_resume(dev);
}

/* A panel on the AUX bus is a child, so it is suspended all the while. panel-edp cannot bear that. */
static int display_suspend(struct device *dev)
{
	return has(dev_get_drvdata(dev), M(NEVER_SUSPENDS) | M(RESUMES_LAST)) ? 0 : kms_suspend(dev);
}

static int display_resume(struct device *dev)
{
	return has(dev_get_drvdata(dev), M(NEVER_SUSPENDS) | M(RESUMES_LAST)) ? 0 : kms_resume(dev);
}

static const struct dev_pm_ops display_pm = {
	.prepare = display_prepare,
	.complete = display_complete,
	SYSTEM_SLEEP_PM_OPS(display_suspend, display_resume)
	RUNTIME_PM_OPS(runtime_suspend, runtime_resume, NULL)
};

static const struct of_device_id display_ids[] = {
	{ .compatible = "virtual,display" },
	{}
};

struct platform_driver display_driver = {
	.driver = { .name = "virtual-display", .of_match_table = display_ids, .pm = &display_pm },
	.probe = display_probe,
	.remove = display_remove,
	.shutdown = kms_shutdown,
};
