// SPDX-License-Identifier: GPL-2.0
/* The display controller as a DSI host. It has a DRM device while a peripheral is attached. */

#include <linux/of.h>

#include <drm/drm_mipi_dsi.h>

#include "display.h"

struct dsi {
	struct display display;
	struct mipi_dsi_host host;
};

static int dsi_detach(struct mipi_dsi_host *host, struct mipi_dsi_device *peripheral)
{
	kms_unplug(dev_get_drvdata(host->dev));
	devres_release_group(host->dev, host);
	return 0;
}

static int dsi_attach(struct mipi_dsi_host *host, struct mipi_dsi_device *peripheral)
{
	int err;

	if (!devres_open_group(host->dev, host, GFP_KERNEL))
		return -ENOMEM;

	err = kms_attach(dev_get_drvdata(host->dev));
	devres_close_group(host->dev, host);
	if (err)
		dsi_detach(host, peripheral);
	return err;
}

static const struct mipi_dsi_host_ops dsi_ops = {
	.attach = dsi_attach,
	.detach = dsi_detach,
};

static int dsi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dsi *dsi;

	if (board_withholds(dev))
		return -ENODEV;

	dsi = devm_kzalloc(dev, sizeof(*dsi), GFP_KERNEL);
	if (!dsi)
		return -ENOMEM;

	dsi->display.dev = dev;
	dsi->display.board = board_of(dev);
	dsi->host.dev = dev;
	dsi->host.ops = &dsi_ops;
	platform_set_drvdata(pdev, &dsi->display);

	return mipi_dsi_host_register(&dsi->host);
}

static void dsi_remove(struct platform_device *pdev)
{
	struct display *display = platform_get_drvdata(pdev);

	mipi_dsi_host_unregister(&container_of(display, struct dsi, display)->host);
}

static void dsi_complete(struct device *dev)
{
	WARN_ON(kms_resume(dev));
}

/* The bridge chip is on another bus, and must be awake for as long as the picture is up. */
static const struct dev_pm_ops dsi_pm = {
	.prepare = kms_suspend,
	.complete = dsi_complete,
};

static const struct of_device_id dsi_ids[] = {
	{ .compatible = "virtual,dsi-host" },
	{}
};

struct platform_driver dsi_driver = {
	.driver = { .name = "virtual-dsi", .of_match_table = dsi_ids, .pm = &dsi_pm },
	.probe = dsi_probe,
	.remove = dsi_remove,
	.shutdown = kms_shutdown,
};
