// SPDX-License-Identifier: GPL-2.0
/* The debugfs folder "display": what only the display driver, or an eye on the panel, can see. */

#include <linux/debugfs.h>
#include <linux/iosys-map.h>
#include <linux/seq_file.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_panel.h>

#include <video/display_timing.h>

#include "display.h"

#define MAX_TIMINGS	4

static void show_entry(struct seq_file *file, const struct timing_entry *entry)
{
	seq_printf(file, " %u/%u/%u", entry->min, entry->typ, entry->max);
}

/* What the panel driver told the connector, and its answer to get_timings */
static int info_show(struct seq_file *file, void *unused)
{
	struct kms *kms = ((struct display *)file->private)->kms;
	const struct drm_display_info *info = &kms->connector->display_info;
	const struct drm_panel_funcs *funcs;
	struct display_timing timings[MAX_TIMINGS];
	int count = 0;

	scoped_guard(mutex, &kms->drm.mode_config.mutex) {
		seq_printf(file, "bpc: %u\nbus_flags: %#x\n", info->bpc, info->bus_flags);
		for (int i = 0; i < info->num_bus_formats; i++)
			seq_printf(file, "bus_format: %#x\n", info->bus_formats[i]);
	}

	funcs = kms->panel ? READ_ONCE(kms->panel->funcs) : NULL;
	if (funcs && funcs->get_timings)
		count = funcs->get_timings(kms->panel, MAX_TIMINGS, timings);

	for (struct display_timing *t = timings; t < timings + min(count, MAX_TIMINGS); t++) {
		const struct timing_entry *entries[] = {
			&t->pixelclock, &t->hactive, &t->hfront_porch, &t->hsync_len,
			&t->hback_porch, &t->vactive, &t->vfront_porch, &t->vsync_len,
			&t->vback_porch,
		};

		seq_puts(file, "timing:");
		for (int i = 0; i < ARRAY_SIZE(entries); i++)
			show_entry(file, entries[i]);
		seq_putc(file, '\n');
	}
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(info);

/* One row, as runs of "count*rrggbb" */
static void show_row(struct seq_file *file, const u32 *pixels, unsigned int width)
{
	for (unsigned int x = 0, run; x < width; x += run) {
		for (run = 1; x + run < width && pixels[x + run] == pixels[x]; run++)
			;
		seq_printf(file, "%u*%06x ", run, pixels[x] & 0xffffff);
	}
}

static int show_buffer(struct seq_file *file, struct drm_framebuffer *fb)
{
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	int err = drm_gem_fb_vmap(fb, map, data);

	if (err)
		return err;

	for (unsigned int y = 0; y < fb->height; y++) {
		const void *row = data[0].vaddr + y * fb->pitches[0];

		if (!y || memcmp(row, row - fb->pitches[0], fb->width * sizeof(u32)))
			show_row(file, row, fb->width);
		seq_putc(file, '\n');
	}

	drm_gem_fb_vunmap(fb, map);
	return 0;
}

/* The picture, a line for each row; an empty one repeats the last. Nothing if the panel is dark. */
static int frame_show(struct seq_file *file, void *unused)
{
	struct display *display = file->private;
	struct drm_plane *plane = &display->kms->plane;
	int err = 0;

	drm_modeset_lock(&plane->mutex, NULL);
	if (plane->state->fb && line_get(display->board, LINE_LIT))
		err = show_buffer(file, plane->state->fb);
	drm_modeset_unlock(&plane->mutex);
	return err;
}
DEFINE_SHOW_ATTRIBUTE(frame);

/* Reads the DPCD revision, as a display driver might at any time. */
static int dpcd_show(struct seq_file *file, void *unused)
{
	struct display *display = file->private;
	u8 revision;
	int err = drm_dp_dpcd_read_byte(&display->aux, DP_DPCD_REV, &revision);

	if (!err)
		seq_printf(file, "%#x\n", revision);
	return err;
}
DEFINE_SHOW_ATTRIBUTE(dpcd);

/* Holds the display's device lock for so many milliseconds, as sysfs and the driver core may. */
static int hold_lock(void *dev, u64 ms)
{
	guard(device)(dev);
	board_delay(ms * USEC_PER_MSEC);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(lock_fops, NULL, hold_lock, "%llu\n");

void inspect_init(struct display *display)
{
	display->debugfs = debugfs_create_dir("display", display->board->debugfs);
	debugfs_create_file("info", 0400, display->debugfs, display, &info_fops);
	if (display->edp)
		debugfs_create_file("dpcd", 0400, display->debugfs, display, &dpcd_fops);
	debugfs_create_file("frame", 0400, display->debugfs, display, &frame_fops);
	debugfs_create_file_unsafe("lock", 0200, display->debugfs, display->dev, &lock_fops);
}
