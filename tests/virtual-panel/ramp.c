// SPDX-License-Identifier: GPL-2.0
/*
 * The lines that take time: a rail to rise and to fall, and video to bring its first frame.
 *
 * Such a line is high from the end of its rise to the end of its fall, as a logic analyser has it.
 * The trace also has the two bounds of that: "<name" is high while the level is valid, and ">name"
 * while there is any.
 */

#include "board.h"

static const unsigned int ramped[RAMP_COUNT] = {
	LINE_VDD, LINE_EDID_VDD, LINE_VLED, LINE_TOUCH_VDD, LINE_VIDEO,
};

static struct ramp *ramp_of(struct board *board, unsigned int line)
{
	for (int i = 0; i < RAMP_COUNT; i++)
		if (ramped[i] == line)
			return &board->ramps[i];
	return NULL;
}

static void note(struct ramp *ramp, char bound, bool high)
{
	char name[sizeof_field(struct event, name)];

	if (ramp->line == LINE_VIDEO)
		return;

	snprintf(name, sizeof(name), "%c%s", bound, line_names[ramp->line]);
	trace_add_locked(ramp->board, name, high);
}

static void arrive(struct ramp *ramp)
{
	struct board *board = ramp->board;

	__clear_bit(ramp->line, &board->moving);
	ramp->valid = ramp->on;
	ramp->live = ramp->on;
	line_drive(board, ramp->line, ramp->on);
	note(ramp, ramp->on ? '<' : '>', ramp->on);
}

static enum hrtimer_restart ramp_ends(struct hrtimer *timer)
{
	struct ramp *ramp = container_of(timer, struct ramp, timer);
	struct board *board = ramp->board;

	scoped_guard(spinlock_irqsave, &board->lock) {
		/* It may have been switched again while this waited for the lock. */
		if (board->moving & BIT(ramp->line) && !ktime_before(ktime_get(), ramp->due)) {
			arrive(ramp);
			lines_update(board);
		}
	}
	wake_up(&board->wait);
	return HRTIMER_NORESTART;
}

/* Switches any line, with the lock held. */
void ramp_switch(struct board *board, unsigned int line, bool on)
{
	struct ramp *ramp = ramp_of(board, line);
	unsigned int us = board->knobs.ramp_us;

	if (!ramp || !(board->knobs.wired & ~board->knobs.cut & BIT(line))) {
		line_drive(board, line, on);
		return;
	}
	if (ramp->on == on)
		return;

	if (on && !ramp->live)
		note(ramp, '>', true);
	if (!on && ramp->valid)
		note(ramp, '<', false);
	ramp->on = on;
	ramp->live = true;
	ramp->valid = false;

	if (line == LINE_VIDEO)
		us = on ? board->knobs.first_frames * board->frame_us : 0;
	ramp->due = ktime_add_us(ktime_get(), us);
	if (!us) {
		arrive(ramp);
		return;
	}

	__set_bit(line, &board->moving);
	hrtimer_start(&ramp->timer, ramp->due, HRTIMER_MODE_ABS);
}

/* The position of its switch */
bool ramp_is_on(struct board *board, unsigned int line)
{
	struct ramp *ramp = ramp_of(board, line);

	return ramp ? ramp->on : line_get(board, line);
}

/* Whether it has been valid for @us */
bool ramp_is_valid(struct board *board, unsigned int line, unsigned int us)
{
	struct ramp *ramp = ramp_of(board, line);

	return ramp->valid && ktime_us_delta(ktime_get(), ramp->due) >= us;
}

/* After the lines have their first levels, with the lock held */
void ramps_init(struct board *board)
{
	for (int i = 0; i < RAMP_COUNT; i++) {
		struct ramp *ramp = &board->ramps[i];

		ramp->board = board;
		ramp->line = ramped[i];
		ramp->on = line_get(board, ramp->line);
		ramp->valid = ramp->on;
		ramp->live = ramp->on;
		hrtimer_setup(&ramp->timer, ramp_ends, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	}
}

/* Waits until no line is on its way. Returns whether that happened. */
bool ramps_settle(struct board *board)
{
	return wait_event_timeout(board->wait, !READ_ONCE(board->moving), 60 * HZ);
}

void ramps_exit(struct board *board)
{
	for (int i = 0; i < RAMP_COUNT; i++)
		hrtimer_cancel(&board->ramps[i].timer);
}
