// SPDX-License-Identifier: GPL-2.0
/* The display controller's own AUX channel, and link training. */

#include <linux/of.h>

#include "display.h"

static ssize_t aux_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	struct display *display = container_of(aux, struct display, aux);
	struct board *board = display->board;

	if (WARN_ON(msg->size > DP_AUX_MAX_PAYLOAD_BYTES))
		return -E2BIG;
	if (!display->training && board_fails(board))
		return -EIO;

	return sink_transfer(board, msg);
}

static int aux_wait_hpd(struct drm_dp_aux *aux, unsigned long us)
{
	struct board *board = container_of(aux, struct display, aux)->board;

	if (WARN(!us, "waiting for HPD without a limit\n"))
		return -EINVAL;
	if (board_fails(board))
		return -EIO;

	return wait_event_hrtimeout(board->hpd_wait, line_get(board, LINE_HPD), us_to_ktime(us)) ?
	       -ETIMEDOUT : 0;
}

/* Takes "training-us" in all, and fails as real controllers do if the panel does not answer. */
int aux_train_link(struct display *display)
{
	ktime_t end = ktime_add_us(ktime_get(), display->board->knobs.training_us);
	u8 revision;
	int err;

	display->training = true;
	err = drm_dp_dpcd_read_byte(&display->aux, DP_DPCD_REV, &revision) ?:
	      drm_dp_dpcd_write_byte(&display->aux, DP_LANE_COUNT_SET, 2);
	display->training = false;

	if (!err)
		board_delay(max(ktime_us_delta(end, ktime_get()), 0));
	return err;
}

void aux_init(struct display *display)
{
	display->aux.name = "virtual AUX";
	display->aux.dev = display->dev;
	display->aux.transfer = aux_transfer;
	if (of_property_read_bool(display->dev->of_node, "senses-hpd"))
		display->aux.wait_hpd_asserted = aux_wait_hpd;
	drm_dp_aux_init(&display->aux);
}
