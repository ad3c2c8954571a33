// SPDX-License-Identifier: GPL-2.0
/*
 * A camera for the pictures of users' programs, which may be too detailed for the guest's UART.
 *
 * The parameter "film" is the address of memory that the kernel has been told to leave alone, and
 * that the host can read. Reading the parameter "photograph" copies the picture there, at four
 * bytes a pixel, and gives its width and height. It gives nothing if the panel is dark.
 */

#include <linux/io.h>
#include <linux/iosys-map.h>
#include <linux/module.h>
#include <linux/sched.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "display.h"

static unsigned long film;
module_param(film, ulong, 0444);
MODULE_PARM_DESC(film, "The physical address of 64 MB for a photograph");

static int expose(struct drm_plane_state *state, char *size)
{
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	unsigned int row = state->crtc_w * sizeof(u32);
	struct drm_framebuffer *fb = state->fb;
	void *from, *to;
	int err;

	err = drm_gem_fb_vmap(fb, map, data);
	if (err)
		return err;

	from = data[0].vaddr + (state->src_y >> 16) * fb->pitches[0] +
	       (state->src_x >> 16) * sizeof(u32);
	to = memremap(film, row * state->crtc_h, MEMREMAP_WB);
	if (to) {
		for (unsigned int y = 0; y < state->crtc_h; y++)
			memcpy(to + y * row, from + y * fb->pitches[0], row);
		memunmap(to);
	}

	drm_gem_fb_vunmap(fb, map);
	return to ? sysfs_emit(size, "%u %u", state->crtc_w, state->crtc_h) : -ENOMEM;
}

static int photograph_display(struct device *dev, char *size)
{
	struct display *display;
	struct drm_plane *plane;
	struct kms *kms;
	int length = 0;

	guard(device)(dev);
	display = dev_get_drvdata(dev);
	kms = display ? READ_ONCE(display->kms) : NULL;
	if (!kms)
		return 0;

	plane = &kms->plane;

	/* Be the first after a modeset, as the program may end its picture at once. */
	sched_set_fifo(current);
	drm_modeset_lock(&plane->mutex, NULL);
	sched_set_normal(current, 0);

	if (plane->state->fb && plane->state->visible && line_get(display->board, LINE_LIT))
		length = expose(plane->state, size);
	drm_modeset_unlock(&plane->mutex);
	return length;
}

static int photograph(char *size, const struct kernel_param *unused)
{
	struct device *dev;
	int length;

	if (!film)
		return -ENODEV;

	dev = driver_find_next_device(&display_driver.driver, NULL) ?:
	      driver_find_next_device(&dsi_driver.driver, NULL);
	length = dev ? photograph_display(dev, size) : 0;
	put_device(dev);
	return length;
}
module_param_call(photograph, NULL, photograph, NULL, 0400);
