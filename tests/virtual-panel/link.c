// SPDX-License-Identifier: GPL-2.0
/* A bridge chip's end of the eDP link: its AUX channel, and link training. */

#include <drm/display/drm_dp_helper.h>

#include "chip.h"

#define LINK_AUX_TRIES	7

ssize_t link_transfer(struct chip *chip, struct drm_dp_aux_msg *msg)
{
	guard(mutex)(&chip->aux_lock);
	return sink_transfer(chip->board, msg);
}

/* The same for a chip that repeats by itself what the panel defers or does not answer */
ssize_t link_insist(struct chip *chip, struct drm_dp_aux_msg *msg)
{
	for (int i = 0; i < LINK_AUX_TRIES; i++) {
		ssize_t done = link_transfer(chip, msg);

		if (done >= 0 &&
		    !(msg->reply & (DP_AUX_NATIVE_REPLY_DEFER | DP_AUX_I2C_REPLY_DEFER)))
			return done;
	}
	return -ETIMEDOUT;
}

/* Returns whether the link is up. */
bool link_train(struct chip *chip, u8 lanes)
{
	struct board *board = chip->board;
	struct drm_dp_aux_msg msg = {
		.request = DP_AUX_NATIVE_WRITE,
		.address = DP_LANE_COUNT_SET,
		.buffer = &lanes,
		.size = 1,
	};

	if (link_insist(chip, &msg) != 1)
		return false;

	board_delay(board->knobs.training_us);
	return !board->knobs.untrainable && lanes && lanes <= board->dpcd[DP_MAX_LANE_COUNT];
}
