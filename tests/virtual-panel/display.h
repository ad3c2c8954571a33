/* SPDX-License-Identifier: GPL-2.0 */
/* The display controller: one plane, CRTC and encoder. It drives the panel or a bridge chip. */

#ifndef VIRTUAL_DISPLAY_H
#define VIRTUAL_DISPLAY_H

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "board.h"

struct display {
	struct device *dev;
	struct board *board;
	/* It has an AUX channel of its own. */
	bool edp;

	struct drm_dp_aux aux;
	/* Faults are for the panel driver's calls, not the controller's own. */
	bool training;
	bool link_on;
	/* It has switched its AUX channel off. */
	bool aux_off;
	bool knows_dpcd;

	const struct bus_type *aux_bus;
	struct notifier_block aux_bus_notifier;

	/* Once the panel is there */
	struct kms *kms;
	struct dentry *debugfs;
};

struct kms {
	struct drm_device drm;
	struct display *display;
	/* NULL behind a bridge chip */
	struct drm_panel *panel;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector *connector;

	/* For direct.c */
	struct drm_connector own_connector;
	bool has_edid;
};

/* Whether the display driver has any of these manners. */
static inline bool has(struct display *display, u32 manners)
{
	return display->board->knobs.manners & manners;
}

/* aux.c */
int await_hpd(struct board *board, unsigned long us);
int aux_init(struct display *display);
int aux_read_dpcd(struct display *display);
int aux_train_link(struct display *display);
void aux_sleep_sink(struct display *display);
void aux_drop_link(struct display *display);

/* runtime.c */
int runtime_init(struct display *display);
void runtime_put_later(struct display *display);
int runtime_suspend(struct device *dev);
int runtime_resume(struct device *dev);

/* direct.c */
int direct_connect(struct kms *kms);

/* source.c */
bool source_is_bridged(struct display *display);
void source_start(struct kms *kms);
void source_stop(struct kms *kms);

/* inspect.c */
void inspect_init(struct display *display);

/* kms.c */
int kms_attach(struct display *display);
void kms_unplug(struct display *display);
int kms_suspend(struct device *dev);
int kms_resume(struct device *dev);
void kms_shutdown(struct platform_device *pdev);

#endif
