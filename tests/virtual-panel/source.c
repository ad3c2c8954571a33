// SPDX-License-Identifier: GPL-2.0
/* The display controller's output: starting and ending the video, in whichever manner. */

#include <linux/media-bus-format.h>
#include <linux/of.h>

#include <drm/drm_panel.h>

#include "display.h"

bool source_is_bridged(struct display *display)
{
	return display->board->knobs.wired & L(SOURCE);
}

static void set_video(struct display *display, bool on)
{
	line_set(display->board, source_is_bridged(display) ? LINE_SOURCE : LINE_VIDEO, on);
}

/* Whether the controller sends its pixels in another form than the panel takes */
static bool garbles(struct kms *kms)
{
	const struct drm_display_info *info = &kms->connector->display_info;
	struct device_node *panel = kms->panel ? kms->panel->dev->of_node : NULL;
	u32 manners = kms->display->board->knobs.manners;

	if (manners & M(NEEDS_PANEL_LVDS) &&
	    (!of_device_is_compatible(panel, "panel-lvds") || info->num_bus_formats != 1))
		return true;
	if (manners & M(READS_MAPPING) && of_property_match_string(panel, "data-mapping", "jeida-18"))
		return true;

	return manners & M(PARALLEL_BUS) && info->num_bus_formats &&
	       info->bus_formats[0] != MEDIA_BUS_FMT_RGB888_1X24;
}

void source_start(struct kms *kms)
{
	const struct drm_display_mode *mode = &kms->crtc.state->mode;
	struct display *display = kms->display;
	struct board *board = display->board;

	trace_mark(board, "modeset");
	board->source_width = mode->hdisplay;
	board->source_height = mode->vdisplay;
	board->frame_us = DIV_ROUND_UP_ULL(1000ULL * mode->htotal * mode->vtotal, mode->clock);
	board->garbled = board->knobs.manners && garbles(kms);

	if (board->knobs.bridge_us)
		board_delay(board->knobs.bridge_us);
	if (!display->edp || !aux_train_link(display))
		set_video(display, true);
}

void source_stop(struct kms *kms)
{
	struct display *display = kms->display;

	if (display->edp)
		aux_sleep_sink(display);
	if (!has(display, M(KEEPS_VIDEO)))
		set_video(display, false);
	if (display->edp)
		aux_drop_link(display);
}
