// SPDX-License-Identifier: GPL-2.0
/* The display controller's own AUX channel, and link training. */

#include <linux/of.h>
#include <linux/pm_runtime.h>

#include "display.h"

#define AWAIT_HPD_US	100000
#define REST_US		20000

static bool aux_is_off(struct display *display)
{
	if (has(display, M(AUX_WITH_LINK)))
		return display->kms && !display->link_on;
	return display->aux_off;
}

int await_hpd(struct board *board, unsigned long us)
{
	if (wait_event_hrtimeout(board->wait, line_get(board, LINE_HPD), us_to_ktime(us)))
		return -ETIMEDOUT;
	return 0;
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

	pm_runtime_get_sync(display->dev);
	if (has(display, M(AUX_AWAITS_HPD)))
		await_hpd(board, AWAIT_HPD_US);

	if (aux_is_off(display)) {
		board_delay(board->knobs.aux_dead_us);
		trace_mark(board, "aux-failed");
		result = -ETIMEDOUT;
	} else {
		result = sink_transfer(board, msg);
	}
	runtime_put_later(display);
	return result;
}

int aux_read_dpcd(struct display *display)
{
	u8 revision;

	return drm_dp_dpcd_read_byte(&display->aux, DP_DPCD_REV, &revision);
}

static int aux_wait_hpd(struct drm_dp_aux *aux, unsigned long us)
{
	struct display *display = container_of(aux, struct display, aux);
	struct board *board = display->board;
	int err;

	if (WARN(!us, "waiting for HPD without a limit\n"))
		return -EINVAL;
	if (board_fails(board))
		return -EIO;
	if (has(display, M(HPD_AT_ONCE)))
		return 0;

	pm_runtime_get_sync(display->dev);
	err = await_hpd(board, us);
	runtime_put_later(display);

	if (!err && has(display, M(HPD_READS_DPCD)) && !display->knows_dpcd) {
		err = aux_read_dpcd(display);
		display->knows_dpcd = !err;
	}
	return err;
}

/* Takes "training-us" in all, and fails as real controllers do if the panel does not answer. */
int aux_train_link(struct display *display)
{
	ktime_t end = ktime_add_us(ktime_get(), display->board->knobs.training_us);
	struct drm_dp_aux *aux = &display->aux;
	int err = 0;

	pm_runtime_get_sync(display->dev);
	display->link_on = true;
	display->aux_off = false;
	display->training = true;
	if (has(display, M(SLEEPS_SINK)))
		err = drm_dp_dpcd_write_byte(aux, DP_SET_POWER, DP_SET_POWER_D0);
	err = err ?: aux_read_dpcd(display) ?: drm_dp_dpcd_write_byte(aux, DP_LANE_COUNT_SET, 2);
	display->training = false;

	if (!err)
		board_delay(max(ktime_us_delta(end, ktime_get()), 0));
	return err ?: display->board->knobs.untrainable ? -EIO : 0;
}

void aux_sleep_sink(struct display *display)
{
	if (has(display, M(SLEEPS_SINK)))
		drm_dp_dpcd_write_byte(&display->aux, DP_SET_POWER, DP_SET_POWER_D3);
}

void aux_drop_link(struct display *display)
{
	display->aux_off = has(display, M(RUNTIME_PM) | M(AUX_ON_DEMAND));
	if (display->link_on)
		pm_runtime_put_sync(display->dev);
	display->link_on = false;
	if (has(display, M(AUX_WITH_LINK)))
		board_delay(REST_US);
}

int aux_init(struct display *display)
{
	display->aux.name = "virtual AUX";
	display->aux.dev = display->dev;
	display->aux.transfer = aux_transfer;
	if (of_property_read_bool(display->dev->of_node, "senses-hpd"))
		display->aux.wait_hpd_asserted = aux_wait_hpd;
	drm_dp_aux_init(&display->aux);

	display->aux_off = has(display, M(AUX_ON_DEMAND));
	return runtime_init(display);
}
