/* SPDX-License-Identifier: GPL-2.0 */
/* The display controller: one plane, CRTC and encoder, and on eDP an AUX channel. */

#ifndef VIRTUAL_DISPLAY_H
#define VIRTUAL_DISPLAY_H

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "board.h"

struct display {
	struct device *dev;
	struct board *board;
	bool edp;

	struct drm_dp_aux aux;
	/* Up to the end of the eDP backlight registers */
	u8 dpcd[0x730];
	/* Faults are for the panel driver's calls, not the controller's own. */
	bool training;

	const struct bus_type *aux_bus;
	struct notifier_block aux_bus_notifier;

	/* Once the panel is there */
	struct kms *kms;
	struct dentry *debugfs;
};

struct kms {
	struct drm_device drm;
	struct display *display;
	struct drm_panel *panel;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector *connector;
};

/* aux.c */
void aux_init(struct display *display);
int aux_train_link(struct display *display);

/* inspect.c */
void inspect_init(struct display *display);

/* kms.c */
int kms_attach(struct display *display);

#endif
