// SPDX-License-Identifier: GPL-2.0
/* Builds from Linux 6.18 on, where a display driver holds a reference on each bridge that it uses. */

#include <drm/drm_bridge.h>

typeof(drm_bridge_chain_get_last_bridge) *probe;
