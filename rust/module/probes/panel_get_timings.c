// SPDX-License-Identifier: GPL-2.0
/* Builds if a display driver can ask a panel for its ranges of timing. */

#include <drm/drm_panel.h>

struct drm_panel_funcs probe = { .get_timings = NULL };
