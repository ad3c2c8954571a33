/* SPDX-License-Identifier: GPL-2.0 */
/* The display controller's CRTC and its one plane. */

#ifndef VIRTUAL_CRTC_H
#define VIRTUAL_CRTC_H

#include <linux/of.h>

#include "display.h"

/* Whether the display's node has this boolean property. */
static inline bool kms_is_set(struct kms *kms, const char *property)
{
	return of_property_read_bool(kms->display->dev->of_node, property);
}

int crtc_init(struct kms *kms);

#endif
