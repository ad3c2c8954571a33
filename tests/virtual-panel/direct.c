// SPDX-License-Identifier: GPL-2.0
/* A display driver that has a connector of its own, and calls the panel in an order of its own. */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>

#include "display.h"

static void prepare_once(struct kms *kms)
{
	if (!kms->prepared && !has(kms->display, M(NEVER_PREPARES)))
		drm_panel_prepare(kms->panel);
	kms->prepared = true;
}

static void direct_enable(struct drm_encoder *encoder)
{
	struct kms *kms = container_of(encoder, struct kms, encoder);
	bool has_link = !has(kms->display, M(DPCD_FIRST)) || !aux_read_dpcd(kms->display);

	if (has(kms->display, M(VIDEO_FIRST)))
		source_start(kms);
	if (has(kms->display, M(ENABLE_FIRST)))
		drm_panel_enable(kms->panel);

	prepare_once(kms);

	if (!has(kms->display, M(VIDEO_FIRST)) && has_link)
		source_start(kms);
	if (!has(kms->display, M(ENABLE_FIRST)))
		drm_panel_enable(kms->panel);
}

static void direct_disable(struct drm_encoder *encoder)
{
	struct kms *kms = container_of(encoder, struct kms, encoder);
	bool early = has(kms->display, M(ENABLE_FIRST) | M(NEVER_PREPARES));
	bool late = has(kms->display, M(VIDEO_FIRST));

	if (early)
		source_stop(kms);
	drm_panel_disable(kms->panel);
	if (!early && !late)
		source_stop(kms);
	if (!has(kms->display, M(NEVER_PREPARES)))
		drm_panel_unprepare(kms->panel);
	if (late)
		source_stop(kms);
	kms->prepared = false;
}

static const struct drm_encoder_helper_funcs encoder_helper_funcs = {
	.enable = direct_enable,
	.disable = direct_disable,
};

static int direct_get_modes(struct drm_connector *connector)
{
	struct kms *kms = container_of(connector, struct kms, own_connector);

	if (has(kms->display, M(ENABLE_FIRST)))
		prepare_once(kms);
	return drm_panel_get_modes(kms->panel, connector);
}

static const struct drm_connector_helper_funcs connector_helper_funcs = {
	.get_modes = direct_get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int direct_connect(struct kms *kms)
{
	int err = drmm_connector_init(&kms->drm, &kms->own_connector, &connector_funcs,
				      kms->panel->connector_type, NULL);

	if (err)
		return err;

	kms->connector = &kms->own_connector;
	drm_connector_helper_add(kms->connector, &connector_helper_funcs);
	drm_encoder_helper_add(&kms->encoder, &encoder_helper_funcs);
	return drm_connector_attach_encoder(kms->connector, &kms->encoder);
}
