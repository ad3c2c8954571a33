// SPDX-License-Identifier: GPL-2.0
/*
 * The display controller's CRTC and its one plane. Two properties of the display's node make them
 * more like a real controller's:
 *
 * "vblank": a timer marks the end of each frame, and a commit lasts until the next one.
 * "needs-primary-plane": the CRTC cannot run without a framebuffer. So the DRM core switches the
 * panel off when a program that exits takes its framebuffer with it.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>
#ifdef HAS_vblank_timer
#include <drm/drm_vblank_helper.h>
#endif

#include "crtc.h"

static int plane_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);

	if (!new->crtc)
		return 0;

	return drm_atomic_helper_check_plane_state(new,
						   drm_atomic_get_new_crtc_state(state, new->crtc),
						   DRM_PLANE_NO_SCALING, DRM_PLANE_NO_SCALING,
						   false, false);
}

/* The buffer is read where it lies, when somebody looks at the panel. */
static void plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
}

static const struct drm_plane_helper_funcs plane_helper_funcs = {
	.atomic_check = plane_check,
	.atomic_update = plane_update,
};

static const struct drm_plane_funcs plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

static int crtc_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (!new->enable || !kms_is_set(container_of(crtc, struct kms, crtc), "needs-primary-plane"))
		return 0;

	return drm_atomic_helper_check_crtc_primary_plane(new);
}

static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.atomic_check = crtc_check,
};

static const struct drm_crtc_helper_funcs vblank_crtc_helper_funcs = {
	.atomic_check = crtc_check,
#ifdef HAS_vblank_timer
	DRM_CRTC_HELPER_VBLANK_FUNCS,
#endif
};

static const struct drm_crtc_funcs crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
#ifdef HAS_vblank_timer
	DRM_CRTC_VBLANK_TIMER_FUNCS,
#endif
};

/* The plane comes after the outputs, so that a modeset too is reported done at a vblank. */
static void vblank_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs vblank_mode_config_helper_funcs = {
	.atomic_commit_tail = vblank_commit_tail,
};

int crtc_init(struct kms *kms)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888 };
	struct drm_device *drm = &kms->drm;
	int err;

	err = drm_universal_plane_init(drm, &kms->plane, 0, &plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drmm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL, &crtc_funcs, NULL);
	if (err)
		return err;

	drm_plane_helper_add(&kms->plane, &plane_helper_funcs);
	if (!kms_is_set(kms, "vblank")) {
		drm_crtc_helper_add(&kms->crtc, &crtc_helper_funcs);
		return 0;
	}

	if (!__is_defined(HAS_vblank_timer))
		return -EOPNOTSUPP;

	drm_crtc_helper_add(&kms->crtc, &vblank_crtc_helper_funcs);
	drm->mode_config.helper_private = &vblank_mode_config_helper_funcs;
	return drm_vblank_init(drm, 1);
}
