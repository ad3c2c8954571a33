// SPDX-License-Identifier: GPL-2.0
/*
 * The firmware of the PS8640 and of the ANX7625.
 *
 * Neither driver trains the link or waits for that, so the firmware does it as soon as it sees HPD.
 * Both drivers force their chip off after each picture, so it sends no second one until its rail
 * has been off.
 */

#include <drm/display/drm_dp_helper.h>

#include "mcu.h"

static void mcu_watch_hpd(struct mcu *mcu)
{
	bool hpd = mcu->running && line_get(mcu->chip.board, LINE_HPD);

	if (hpd == mcu->hpd)
		return;

	mcu->hpd = hpd;
	mcu->hpd_changes++;
	mcu->trained = false;
	if (hpd && !mcu->first_hpd)
		mcu->first_hpd = ktime_get();
	schedule_work(&mcu->chip.work);
}

/* Has the firmware run after @us, with the board's lock held. */
void mcu_start(struct mcu *mcu, unsigned int us)
{
	mcu->started = true;
	mcu->due = ktime_add_us(ktime_get(), us);
	hrtimer_start(&mcu->timer, mcu->due, HRTIMER_MODE_ABS);
}

/* With the board's lock held */
void mcu_stop(struct mcu *mcu)
{
	mcu->started = false;
	mcu->running = false;
	mcu->first_hpd = 0;
	mcu_watch_hpd(mcu);
}

static enum hrtimer_restart mcu_run(struct hrtimer *timer)
{
	struct mcu *mcu = container_of(timer, struct mcu, timer);

	guard(spinlock_irqsave)(&mcu->chip.board->lock);

	/* It may have been stopped, or started again, since the timer was set. */
	mcu->running = mcu->started && !ktime_before(ktime_get(), mcu->due);
	mcu_watch_hpd(mcu);
	return HRTIMER_NORESTART;
}

void mcu_edge(struct chip *chip, unsigned int line)
{
	struct mcu *mcu = mcu_of(chip);

	if (line == LINE_BRIDGE_VDD)
		mcu->spent = false;
	if (bridge_has_power(chip->board))
		mcu_watch_hpd(mcu);
	else
		mcu_stop(mcu);
}

/* Trains the link, if the firmware sees HPD and has not done so yet. */
void mcu_train(struct chip *chip)
{
	struct board *board = chip->board;
	struct mcu *mcu = mcu_of(chip);
	unsigned int hpd_changes;
	bool trained;

	scoped_guard(spinlock_irqsave, &board->lock) {
		if (!mcu->hpd || mcu->trained)
			return;
		hpd_changes = mcu->hpd_changes;
	}

	trained = link_train(chip, board->dpcd[DP_MAX_LANE_COUNT]);

	guard(spinlock_irqsave)(&board->lock);
	mcu->trained = trained && hpd_changes == mcu->hpd_changes;
}

void mcu_end_picture(struct mcu *mcu)
{
	guard(spinlock_irqsave)(&mcu->chip.board->lock);
	mcu->spent = true;
}

/* Whether the link can carry a picture */
bool mcu_has_link(struct mcu *mcu)
{
	guard(spinlock_irqsave)(&mcu->chip.board->lock);
	return mcu->trained && !mcu->spent;
}

static void mcu_release(void *timer)
{
	hrtimer_cancel(timer);
}

int mcu_init(struct chip *chip, struct device *dev)
{
	struct mcu *mcu = mcu_of(chip);

	hrtimer_setup(&mcu->timer, mcu_run, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	return devm_add_action_or_reset(dev, mcu_release, &mcu->timer);
}
