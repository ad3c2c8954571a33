// SPDX-License-Identifier: GPL-2.0
/* The levels of the lines, and how the panel responds to them. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "board.h"

const char *const line_names[LINE_COUNT] = {
	[LINE_SUPPLY] = "supply",
	[LINE_EDID_VDD] = "edid_vdd",
	[LINE_VLED] = "vled",
	[LINE_TOUCH_VDD] = "touch_vdd",
	[LINE_ENABLE] = "enable",
	[LINE_HPD] = "hpd",
	[LINE_BL_EN] = "bl_en",
	[LINE_TOUCH_RST_N] = "touch_rst_n",
	[LINE_TOUCH_EN] = "touch_en",
	[LINE_SELF_TEST] = "self_test",
	[LINE_DCR] = "dcr",
	[LINE_PWM] = "pwm",
	[LINE_VIDEO] = "video",
	[LINE_AUX] = "aux",
	[LINE_VDD] = "vdd",
	[LINE_LIT] = "lit",
	[LINE_BRIDGE_VDD] = "bridge_vdd",
	[LINE_BRIDGE_EN] = "bridge_en",
	[LINE_SOURCE] = "source",
	[LINE_STREAM] = "stream",
};

bool line_get(struct board *board, unsigned int line)
{
	return READ_ONCE(board->lines) & BIT(line);
}

/* Whether all of @lines that exist are high */
static bool all_high(struct board *board, unsigned long lines)
{
	return !(lines & board->knobs.wired & ~board->lines);
}

static bool has_vdd(struct board *board)
{
	return all_high(board, L(SUPPLY) | L(ENABLE));
}

static bool shows_picture(struct board *board)
{
	return board->ready && all_high(board, L(VIDEO) | L(VLED) | L(PWM) | L(BL_EN));
}

/* Returns whether that made an edge. */
static bool drive(struct board *board, unsigned int line, bool high)
{
	if (!(board->knobs.wired & BIT(line)) || line_get(board, line) == high)
		return false;

	WRITE_ONCE(board->lines, board->lines ^ BIT(line));
	trace_add_locked(board, line_names[line], high);
	return true;
}

static void power_on(struct board *board)
{
	struct knobs *knobs = &board->knobs;

	if (knobs->unplugged)
		return;

	if (!(knobs->wired & L(HPD))) {
		board->ready = true;
		return;
	}

	if (knobs->hpd_spike_us) {
		drive(board, LINE_HPD, true);
		hrtimer_start(&board->spike_timer, us_to_ktime(knobs->hpd_spike_us),
			      HRTIMER_MODE_REL);
	}
	if (!board_take(&knobs->hpd_skips))
		hrtimer_start(&board->ready_timer, us_to_ktime(knobs->hpd_delay_us),
			      HRTIMER_MODE_REL);
}

static void power_off(struct board *board)
{
	hrtimer_try_to_cancel(&board->ready_timer);
	board->ready = false;
	board->knobs.stuck = 0;
	drive(board, LINE_HPD, false);
	if (board->knobs.dpcd_backlight)
		drive(board, LINE_BL_EN, false);
}

bool bridge_has_power(struct board *board)
{
	return all_high(board, L(BRIDGE_VDD) | L(BRIDGE_EN));
}

/* A bridge chip passes the controller's video on while it has power, and forgets all without. */
static void update_bridge(struct board *board)
{
	if (!bridge_has_power(board)) {
		board->bridge_awake = false;
		drive(board, LINE_STREAM, false);
	}
	drive(board, LINE_VIDEO, bridge_has_power(board) && all_high(board, L(SOURCE) | L(STREAM)));
}

void line_set(struct board *board, unsigned int line, bool high)
{
	guard(spinlock_irqsave)(&board->lock);

	drive(board, line, high);
	if (board->knobs.wired & L(SOURCE))
		update_bridge(board);
	if (drive(board, LINE_VDD, has_vdd(board))) {
		if (has_vdd(board))
			power_on(board);
		else
			power_off(board);
	}
	drive(board, LINE_LIT, shows_picture(board));
}

static enum hrtimer_restart become_ready(struct hrtimer *timer)
{
	struct board *board = container_of(timer, struct board, ready_timer);

	scoped_guard(spinlock_irqsave, &board->lock) {
		board->ready = has_vdd(board);
		drive(board, LINE_HPD, board->ready);
	}
	wake_up(&board->hpd_wait);
	return HRTIMER_NORESTART;
}

static enum hrtimer_restart end_spike(struct hrtimer *timer)
{
	struct board *board = container_of(timer, struct board, spike_timer);

	guard(spinlock_irqsave)(&board->lock);
	drive(board, LINE_HPD, board->ready);
	return HRTIMER_NORESTART;
}

/* The names of the lines that are high */
static int high_show(struct seq_file *file, void *unused)
{
	for (int line = 0; line < LINE_COUNT; line++)
		if (line_get(file->private, line))
			seq_printf(file, "%s\n", line_names[line]);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(high);

void lines_init(struct board *board)
{
	struct knobs *knobs = &board->knobs;

	init_waitqueue_head(&board->hpd_wait);
	hrtimer_setup(&board->ready_timer, become_ready, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_setup(&board->spike_timer, end_spike, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	debugfs_create_file("high", 0400, board->debugfs, board, &high_fops);

	guard(spinlock_irqsave)(&board->lock);

	knobs->wired |= L(SUPPLY) | L(VDD) | L(VIDEO) | L(LIT);
	knobs->wired &= ~knobs->unwired;
	board->lines = knobs->firmware_on;
	board->ready = has_vdd(board) && !knobs->stuck && !knobs->unplugged;
	__assign_bit(LINE_VDD, &board->lines, has_vdd(board));
	__assign_bit(LINE_HPD, &board->lines, board->ready);
	__assign_bit(LINE_LIT, &board->lines, shows_picture(board));
	board->lines &= knobs->wired;

	/* A trace starts with the level of each line that exists, up to the mark "start". */
	for (int line = 0; line < LINE_COUNT; line++)
		if (knobs->wired & BIT(line))
			trace_add_locked(board, line_names[line], line_get(board, line));
	trace_add_locked(board, "@start", true);
}

void lines_exit(struct board *board)
{
	hrtimer_cancel(&board->ready_timer);
	hrtimer_cancel(&board->spike_timer);
}
