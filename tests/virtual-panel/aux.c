// SPDX-License-Identifier: GPL-2.0
/* The AUX channel and the panel's end of it: DPCD, I2C over AUX, and link training. */

#include <linux/of.h>

#include "display.h"

/* A request and its reply at 1 Mbit/s, less the data, and the wait for a reply that never comes */
#define AUX_TRANSFER_US	100
#define AUX_BYTE_US	8
#define AUX_TIMEOUT_US	400

static ssize_t aux_native(struct display *display, struct drm_dp_aux_msg *msg)
{
	u8 *reg = &display->dpcd[msg->address];

	board_delay(AUX_TRANSFER_US + msg->size * AUX_BYTE_US);

	if (msg->address + msg->size > sizeof(display->dpcd)) {
		msg->reply = DP_AUX_NATIVE_REPLY_NACK;
		return 0;
	}

	if (msg->request == DP_AUX_NATIVE_READ) {
		memcpy(msg->buffer, reg, msg->size);
		return msg->size;
	}

	memcpy(reg, msg->buffer, msg->size);
	if (msg->address == DP_EDP_DISPLAY_CONTROL_REGISTER && display->board->knobs.dpcd_backlight)
		line_set(display->board, LINE_BL_EN, *reg & DP_EDP_BACKLIGHT_ENABLE);
	return msg->size;
}

static ssize_t aux_i2c(struct board *board, struct drm_dp_aux_msg *msg)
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

static ssize_t aux_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	struct display *display = container_of(aux, struct display, aux);
	struct board *board = display->board;
	ssize_t result;

	if (WARN_ON(msg->size > DP_AUX_MAX_PAYLOAD_BYTES))
		return -E2BIG;
	if (!display->training && board_fails(board))
		return -EIO;

	msg->reply = 0;
	line_set(board, LINE_AUX, true);

	if (!board->ready) {
		board_delay(AUX_TIMEOUT_US);
		result = -ETIMEDOUT;
	} else if (msg->request & DP_AUX_NATIVE_WRITE) {
		result = aux_native(display, msg);
	} else {
		result = aux_i2c(board, msg);
	}

	line_set(board, LINE_AUX, false);
	return result;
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
	u8 *dpcd = display->dpcd;

	dpcd[DP_DPCD_REV] = DP_DPCD_REV_11;
	dpcd[DP_MAX_LINK_RATE] = DP_LINK_BW_2_7;
	dpcd[DP_MAX_LANE_COUNT] = 2;
	dpcd[DP_EDP_DPCD_REV] = DP_EDP_12;

	if (display->board->knobs.dpcd_backlight) {
		dpcd[DP_EDP_GENERAL_CAP_1] = DP_EDP_TCON_BACKLIGHT_ADJUSTMENT_CAP |
					     DP_EDP_BACKLIGHT_AUX_ENABLE_CAP;
		dpcd[DP_EDP_BACKLIGHT_ADJUSTMENT_CAP] = DP_EDP_BACKLIGHT_BRIGHTNESS_AUX_SET_CAP;
		dpcd[DP_EDP_PWMGEN_BIT_COUNT] = 8;
		dpcd[DP_EDP_PWMGEN_BIT_COUNT_CAP_MIN] = 8;
		dpcd[DP_EDP_PWMGEN_BIT_COUNT_CAP_MAX] = 8;
	}

	display->aux.name = "virtual AUX";
	display->aux.dev = display->dev;
	display->aux.transfer = aux_transfer;
	if (of_property_read_bool(display->dev->of_node, "senses-hpd"))
		display->aux.wait_hpd_asserted = aux_wait_hpd;
	drm_dp_aux_init(&display->aux);
}
