// SPDX-License-Identifier: GPL-2.0
/* The panel's end of the AUX channel: the DPCD, and I2C over AUX. */

#include <drm/display/drm_dp_helper.h>

#include "board.h"

/* A request and its reply at 1 Mbit/s, less the data, and the wait for a reply that never comes */
#define AUX_TRANSFER_US	100
#define AUX_BYTE_US	8
#define AUX_TIMEOUT_US	400

/* A sleeping sink wakes at the first request, and answers this much later. */
#define WAKE_US		1000

bool sink_is_asleep(struct board *board)
{
	return (board->dpcd[DP_SET_POWER] & DP_SET_POWER_MASK) == DP_SET_POWER_D3;
}

static bool sink_answers(struct board *board)
{
	if (!panel_answers(board) || board->knobs.cut & L(AUX))
		return false;
	if (!sink_is_asleep(board))
		return true;

	if (!board->awake_at)
		board->awake_at = ktime_add_us(ktime_get(), WAKE_US);
	return ktime_after(ktime_get(), board->awake_at);
}

/* What it forgets without power */
void sink_reset(struct board *board)
{
	board->dpcd[DP_SET_POWER] = DP_SET_POWER_D0;
}

static ssize_t sink_native(struct board *board, struct drm_dp_aux_msg *msg)
{
	u8 *reg = &board->dpcd[msg->address];

	board_delay(AUX_TRANSFER_US + msg->size * AUX_BYTE_US);

	if (msg->address + msg->size > sizeof(board->dpcd)) {
		msg->reply = DP_AUX_NATIVE_REPLY_NACK;
		return 0;
	}

	if (msg->request == DP_AUX_NATIVE_READ && board_take(&board->knobs.native_defers)) {
		msg->reply = DP_AUX_NATIVE_REPLY_DEFER;
		return 0;
	}

	if (msg->request == DP_AUX_NATIVE_READ) {
		u8 lane = line_get(board, LINE_VIDEO) ? DP_CHANNEL_EQ_BITS : 0;

		/* A link that fails to train gets as far as the clock. */
		if (board->knobs.untrainable)
			lane = DP_LANE_CR_DONE;
		board->dpcd[DP_LANE0_1_STATUS] = lane << 4 | lane;
		memcpy(msg->buffer, reg, msg->size);
		return msg->size;
	}

	memcpy(reg, msg->buffer, msg->size);
	if (msg->address == DP_SET_POWER)
		board->awake_at = 0;
	if (msg->address == DP_EDP_DISPLAY_CONTROL_REGISTER && board->knobs.dpcd_backlight)
		line_set(board, LINE_BL_EN, *reg & DP_EDP_BACKLIGHT_ENABLE);
	return msg->size;
}

static ssize_t sink_i2c(struct board *board, struct drm_dp_aux_msg *msg)
{
	bool read = (msg->request & ~DP_AUX_I2C_MOT) == DP_AUX_I2C_READ;
	size_t len = read ? min_t(size_t, msg->size, board->knobs.aux_max_reply) : msg->size;

	if (board_take(&board->knobs.aux_defers))
		msg->reply = DP_AUX_I2C_REPLY_DEFER;
	else if (eeprom_message(board, msg->address, read, msg->buffer, len))
		msg->reply = DP_AUX_I2C_REPLY_NACK;

	if (msg->reply)
		len = 0;
	if (!(msg->request & DP_AUX_I2C_MOT))
		eeprom_stop(board);

	board_delay(AUX_TRANSFER_US + len * I2C_BYTE_US);
	return len;
}

ssize_t sink_transfer(struct board *board, struct drm_dp_aux_msg *msg)
{
	ssize_t result;

	msg->reply = 0;
	line_set(board, LINE_AUX, true);

	if (!sink_answers(board)) {
		board_delay(AUX_TIMEOUT_US);
		trace_mark(board, panel_answers(board) ? "aux-waking" : "aux-failed");
		result = -ETIMEDOUT;
	} else if (msg->request & DP_AUX_NATIVE_WRITE) {
		result = sink_native(board, msg);
	} else {
		result = sink_i2c(board, msg);
	}

	line_set(board, LINE_AUX, false);
	return result;
}

void sink_init(struct board *board)
{
	u8 *dpcd = board->dpcd;

	sink_reset(board);
	dpcd[DP_DPCD_REV] = DP_DPCD_REV_11;
	dpcd[DP_MAX_LINK_RATE] = DP_LINK_BW_2_7;
	dpcd[DP_MAX_LANE_COUNT] = 2;
	dpcd[DP_EDP_DPCD_REV] = DP_EDP_12;

	if (board->knobs.dpcd_backlight) {
		dpcd[DP_EDP_GENERAL_CAP_1] = DP_EDP_TCON_BACKLIGHT_ADJUSTMENT_CAP |
					     DP_EDP_BACKLIGHT_AUX_ENABLE_CAP;
		dpcd[DP_EDP_BACKLIGHT_ADJUSTMENT_CAP] = DP_EDP_BACKLIGHT_BRIGHTNESS_AUX_SET_CAP;
		dpcd[DP_EDP_PWMGEN_BIT_COUNT] = 8;
		dpcd[DP_EDP_PWMGEN_BIT_COUNT_CAP_MIN] = 8;
		dpcd[DP_EDP_PWMGEN_BIT_COUNT_CAP_MAX] = 8;
	}
}
