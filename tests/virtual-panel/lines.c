// SPDX-License-Identifier: GPL-2.0
/* The levels of the lines, and how the panel responds to them. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/uaccess.h>

#include "chip.h"

ATOMIC_NOTIFIER_HEAD(line_edges);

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
	[LINE_BRIDGE_RST_N] = "bridge_rst_n",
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

/* No datasheet or report tells of an LVDS panel that hangs. */
static bool is_hung(struct board *board)
{
	return board->knobs.stuck && board->knobs.wired & L(AUX);
}

/* Whether the panel's logic runs */
bool panel_answers(struct board *board)
{
	return board->ready && !is_hung(board);
}

static bool shows_picture(struct board *board)
{
	if (board->knobs.wired & L(VLED) && !ramp_is_valid(board, LINE_VLED, 0))
		return false;

	return panel_answers(board) && !sink_is_asleep(board) && !board->garbled &&
	       all_high(board, L(VIDEO) | L(PWM) | L(BL_EN));
}

/* Sets the level at the pin, with the lock held. Returns whether that made an edge. */
bool line_drive(struct board *board, unsigned int line, bool high)
{
	if (!(board->knobs.wired & ~board->knobs.cut & BIT(line)) || line_get(board, line) == high)
		return false;

	WRITE_ONCE(board->lines, board->lines ^ BIT(line));
	trace_add_locked(board, line_names[line], high);
	atomic_notifier_call_chain(&line_edges, line, board);
	return true;
}

static void power_on(struct board *board)
{
	struct knobs *knobs = &board->knobs;

	if (!(knobs->wired & L(HPD))) {
		board->ready = true;
		return;
	}

	if (knobs->hpd_spike_us) {
		line_drive(board, LINE_HPD, true);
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
	board_take(&board->knobs.untrainable);
	sink_reset(board);
	line_drive(board, LINE_HPD, false);
	if (board->knobs.dpcd_backlight)
		line_drive(board, LINE_BL_EN, false);
}

bool bridge_has_power(struct board *board)
{
	return all_high(board, L(BRIDGE_VDD) | L(BRIDGE_EN) | L(BRIDGE_RST_N));
}

/* A bridge chip passes the controller's video on while it has power, and forgets all without. */
static void update_bridge(struct board *board)
{
	if (!bridge_has_power(board)) {
		board->bridge_awake = false;
		line_drive(board, LINE_STREAM, false);
	}
	ramp_switch(board, LINE_VIDEO,
		    bridge_has_power(board) && all_high(board, L(SOURCE) | L(STREAM)));
}

/* Works out what follows from the lines, with the lock held. */
void lines_update(struct board *board)
{
	if (board->knobs.wired & L(SOURCE))
		update_bridge(board);

	ramp_switch(board, LINE_VDD, has_vdd(board));
	if (board->powered != (ramp_is_valid(board, LINE_VDD, 0) && !board->knobs.unplugged)) {
		board->powered = !board->powered;
		if (board->powered)
			power_on(board);
		else
			power_off(board);
	}
	if (!board->powered)
		board->knobs.stuck = 0;
	line_drive(board, LINE_LIT, shows_picture(board));
}

void line_set(struct board *board, unsigned int line, bool high)
{
	guard(spinlock_irqsave)(&board->lock);

	ramp_switch(board, line, high);
	lines_update(board);
}

static enum hrtimer_restart become_ready(struct hrtimer *timer)
{
	struct board *board = container_of(timer, struct board, ready_timer);

	scoped_guard(spinlock_irqsave, &board->lock) {
		board->ready = board->powered;
		line_drive(board, LINE_HPD, board->ready);
		lines_update(board);
	}
	wake_up(&board->wait);
	return HRTIMER_NORESTART;
}

static enum hrtimer_restart end_spike(struct hrtimer *timer)
{
	struct board *board = container_of(timer, struct board, spike_timer);

	guard(spinlock_irqsave)(&board->lock);
	line_drive(board, LINE_HPD, board->ready);
	return HRTIMER_NORESTART;
}

/* The names of the lines that are high, once none is on its way */
static int high_show(struct seq_file *file, void *unused)
{
	struct board *board = file->private;

	if (!ramps_settle(board))
		return -ETIMEDOUT;

	for (int line = 0; line < LINE_COUNT; line++)
		if (line_get(board, line))
			seq_printf(file, "%s\n", line_names[line]);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(high);

/* Writing "+name" or "-name" raises or lowers a line behind its driver's back. */
static ssize_t drive_write(struct file *file, const char __user *user, size_t count, loff_t *pos)
{
	char edge[sizeof_field(struct event, name) + 1] = "";
	int line;

	if (count >= sizeof(edge))
		return -ENAMETOOLONG;
	if (copy_from_user(edge, user, count))
		return -EFAULT;

	line = sysfs_match_string(line_names, edge + 1);
	if (line < 0 || (edge[0] != '+' && edge[0] != '-'))
		return -EINVAL;

	line_set(file->private_data, line, edge[0] == '+');
	return count;
}

static const struct file_operations drive_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = drive_write,
};

void lines_init(struct board *board)
{
	struct knobs *knobs = &board->knobs;

	init_waitqueue_head(&board->wait);
	hrtimer_setup(&board->ready_timer, become_ready, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_setup(&board->spike_timer, end_spike, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	debugfs_create_file("high", 0400, board->debugfs, board, &high_fops);
	debugfs_create_file("drive", 0200, board->debugfs, board, &drive_fops);

	guard(spinlock_irqsave)(&board->lock);

	knobs->wired |= L(SUPPLY) | L(VDD) | L(VIDEO) | L(LIT);
	knobs->wired &= ~knobs->unwired;
	board->lines = knobs->firmware_on;
	board->powered = has_vdd(board) && !knobs->unplugged;
	board->ready = board->powered && !is_hung(board);
	__assign_bit(LINE_VDD, &board->lines, has_vdd(board));
	__assign_bit(LINE_HPD, &board->lines, board->ready);
	board->lines &= knobs->wired;
	ramps_init(board);
	__assign_bit(LINE_LIT, &board->lines, shows_picture(board));

	/* A trace starts with the level of each line that exists, up to the mark "start". */
	for (int line = 0; line < LINE_COUNT; line++)
		if (knobs->wired & BIT(line))
			trace_add_locked(board, line_names[line], line_get(board, line));
	trace_add_locked(board, "@start", true);
}

void lines_exit(struct board *board)
{
	ramps_exit(board);
	hrtimer_cancel(&board->ready_timer);
	hrtimer_cancel(&board->spike_timer);
}
