// SPDX-License-Identifier: GPL-2.0
/*
 * The atomic KMS device, which attaches the panel through the panel bridge or a bridge chip. If the
 * display's node has the property "console", the kernel's console lights the panel at once.
 */

#include <linux/debugfs.h>
#include <linux/of.h>

#ifdef HAS_drm_clients_folder
#include <drm/clients/drm_client_setup.h>
#elif defined(HAS_drm_client_setup)
#include <drm/drm_client_setup.h>
#endif
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#include "crtc.h"

static void encoder_enable(struct drm_encoder *encoder)
{
	source_start(container_of(encoder, struct kms, encoder));
}

static void encoder_disable(struct drm_encoder *encoder)
{
	source_stop(container_of(encoder, struct kms, encoder));
}

static const struct drm_encoder_helper_funcs encoder_helper_funcs = {
	.enable = encoder_enable,
	.disable = encoder_disable,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(kms_fops);

static const struct drm_driver kms_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "virtual-panel",
	.desc = "Virtual display controller",
	.fops = &kms_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
#ifdef HAS_drm_client_setup
	DRM_FBDEV_SHMEM_DRIVER_OPS,
#endif
};

static int kms_init_pipe(struct kms *kms)
{
	struct drm_device *drm = &kms->drm;
	int type = source_is_bridged(kms->display) ? DRM_MODE_ENCODER_NONE :
		   kms->display->edp ? DRM_MODE_ENCODER_TMDS : DRM_MODE_ENCODER_LVDS;
	int err;

	err = drmm_mode_config_init(drm) ?: crtc_init(kms) ?:
	      drmm_encoder_init(drm, &kms->encoder, NULL, type, NULL);
	if (err)
		return err;

	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.max_width = 4096;
	drm->mode_config.max_height = 4096;
	drm_encoder_helper_add(&kms->encoder, &encoder_helper_funcs);
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);
	return 0;
}

static void put_panel(void *panel)
{
	/* Before Linux 7.3, finding a panel takes no reference. */
#ifdef HAS_counted_panels
	drm_panel_put(panel);
#endif
}

static struct drm_bridge *find_bridge(struct display *display, struct drm_panel **panel)
{
	struct device *dev = display->dev;
	int err;

	if (source_is_bridged(display))
		return devm_drm_of_get_bridge(dev, dev->of_node, 0, 0);

	err = drm_of_find_panel_or_bridge(dev->of_node, 0, 0, panel, NULL) ?:
	      devm_add_action_or_reset(dev, put_panel, *panel);
	return err ? ERR_PTR(err) : devm_drm_panel_bridge_add(dev, *panel);
}

/* The panel bridge makes a connector of its own. For a longer chain, that is the controller's job. */
static int connect(struct kms *kms, struct drm_bridge *bridge)
{
	int err;

	if (kms->display->board->knobs.manners >= M(DIRECT))
		return direct_connect(kms);

	err = drm_bridge_attach(&kms->encoder, bridge, NULL,
				kms->panel ? 0 : DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (err)
		return err;

	if (kms->panel) {
		kms->connector = drm_panel_bridge_connector(bridge);
		return 0;
	}

	kms->connector = drm_bridge_connector_init(&kms->drm, &kms->encoder);
	if (IS_ERR(kms->connector))
		return PTR_ERR(kms->connector);

	/* Newer kernels have done this already, and doing it again changes nothing. */
	return drm_connector_attach_encoder(kms->connector, &kms->encoder);
}

static void start_console(struct drm_device *drm)
{
#ifdef HAS_drm_client_setup
	drm_client_setup(drm, NULL);
#else
	drm_fbdev_shmem_setup(drm, 0);
#endif
}

/* Registers the DRM device, or defers if the panel or the bridge chip is not there. */
int kms_attach(struct display *display)
{
	struct drm_panel *panel = NULL;
	struct drm_bridge *bridge;
	struct kms *kms;
	int err;

	bridge = find_bridge(display, &panel);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	kms = devm_drm_dev_alloc(display->dev, &kms_driver, struct kms, drm);
	if (IS_ERR(kms))
		return PTR_ERR(kms);

	kms->display = display;
	kms->panel = panel;
	err = kms_init_pipe(kms) ?: connect(kms, bridge);
	if (err)
		return err;

	drm_mode_config_reset(&kms->drm);

	err = drm_dev_register(&kms->drm, 0);
	if (err)
		return err;

	display->kms = kms;
	inspect_init(display);
	if (kms_is_set(kms, "console"))
		start_console(&kms->drm);
	complete_all(&display->board->display_up);
	return 0;
}

void kms_unplug(struct display *display)
{
	if (!display->kms)
		return;

	reinit_completion(&display->board->display_up);
	debugfs_remove(display->debugfs);
	drm_dev_unplug(&display->kms->drm);
	drm_atomic_helper_shutdown(&display->kms->drm);
	display->kms = NULL;
}

static struct drm_device *display_drm(struct device *dev)
{
	struct display *display = dev_get_drvdata(dev);

	return display->kms ? &display->kms->drm : NULL;
}

/* Some display drivers leave their outputs running at shutdown. */
void kms_shutdown(struct platform_device *pdev)
{
	if (!of_property_read_bool(pdev->dev.of_node, "no-shutdown"))
		drm_atomic_helper_shutdown(display_drm(&pdev->dev));
}

int kms_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(display_drm(dev));
}

int kms_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(display_drm(dev));
}
