// SPDX-License-Identifier: GPL-2.0
/* Panels that a display driver can still call after their driver has been unbound. */

#include <linux/kmemleak.h>
#include <linux/kref.h>

#ifdef HAS_COUNTED_BRIDGES

void *backport_drm_panel_alloc(struct device *dev, size_t size, size_t offset,
			       const struct drm_panel_funcs *funcs, int connector_type)
{
	link_to_suppliers(dev);
	return __devm_drm_panel_alloc(dev, size, offset, funcs, connector_type);
}

void backport_drm_panel_add(struct drm_panel *panel)
{
	drm_panel_add(panel);
}

void backport_drm_panel_get(struct drm_panel *panel)
{
	drm_panel_get(panel);
}

void backport_drm_panel_put(struct drm_panel *panel)
{
	drm_panel_put(panel);
}

#else

/*
 * The DRM core allocates a panel's bridge and connector as managed memory of panel->dev. Unbinding
 * that device would free them under the display driver. So a panel that display drivers can find
 * names a double of its device, which has the same name and node but is never registered or bound.
 *
 * Nothing says when the last display driver is done, so the caller keeps a reference for ever on a
 * panel that it has added. The double and its memory stay with it.
 */
struct lasting_panel {
	struct kref references;
	struct device double_dev;
	/* The caller's structure starts here. */
	struct drm_panel panel;
};

#define to_lasting_panel(inner) container_of(inner, struct lasting_panel, panel)

static void release_double(struct device *double_dev)
{
	of_node_put(double_dev->of_node);
	kfree(container_of(double_dev, struct lasting_panel, double_dev));
}

static void release_panel(struct kref *references)
{
	put_device(&container_of(references, struct lasting_panel, references)->double_dev);
}

void backport_drm_panel_get(struct drm_panel *panel)
{
	kref_get(&to_lasting_panel(panel)->references);
}

void backport_drm_panel_put(struct drm_panel *panel)
{
	kref_put(&to_lasting_panel(panel)->references, release_panel);
}

static void put_first_reference(void *panel)
{
	backport_drm_panel_put(panel);
}

/* The panel must be the first member of the caller's structure. */
void *backport_drm_panel_alloc(struct device *dev, size_t size, size_t offset,
			       const struct drm_panel_funcs *funcs, int connector_type)
{
	struct lasting_panel *lasting;
	int err;

	if (offset || size < sizeof(struct drm_panel))
		return ERR_PTR(-EINVAL);

	link_to_suppliers(dev);
	lasting = kzalloc(offsetof(struct lasting_panel, panel) + size, GFP_KERNEL);
	if (!lasting)
		return ERR_PTR(-ENOMEM);

	kref_init(&lasting->references);
	device_initialize(&lasting->double_dev);
	lasting->double_dev.release = release_double;
	lasting->double_dev.of_node = of_node_get(dev->of_node);
	drm_panel_init(&lasting->panel, dev, funcs, connector_type);

	err = devm_add_action_or_reset(dev, put_first_reference, &lasting->panel) ?:
	      dev_set_name(&lasting->double_dev, "%s", dev_name(dev));
	return err ? ERR_PTR(err) : &lasting->panel;
}

/* Until now the panel names its real device, so that a DPCD backlight goes when that is unbound. */
void backport_drm_panel_add(struct drm_panel *panel)
{
	struct lasting_panel *lasting = to_lasting_panel(panel);

	kmemleak_not_leak(lasting);
	panel->dev = &lasting->double_dev;
	drm_panel_add(panel);
}

#endif
