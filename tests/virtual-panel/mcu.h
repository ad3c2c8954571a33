/* SPDX-License-Identifier: GPL-2.0 */
/* An eDP bridge chip with a processor of its own, whose firmware looks after HPD and the link. */

#ifndef VIRTUAL_MCU_H
#define VIRTUAL_MCU_H

#include "chip.h"

struct mcu {
	struct chip chip;
	struct hrtimer timer;

	/* The board's lock guards the rest. The firmware has been started, and is due to run then. */
	bool started;
	ktime_t due;
	bool running;

	/* HPD as the firmware sees it, how often that has changed, and when it first rose */
	bool hpd;
	unsigned int hpd_changes;
	ktime_t first_hpd;
	bool trained;

	/* A picture has ended since the chip's rail was last off. */
	bool spent;
};

static inline struct mcu *mcu_of(struct chip *chip)
{
	return container_of(chip, struct mcu, chip);
}

int mcu_init(struct chip *chip, struct device *dev);
void mcu_start(struct mcu *mcu, unsigned int us);
void mcu_stop(struct mcu *mcu);
void mcu_edge(struct chip *chip, unsigned int line);
void mcu_train(struct chip *chip);
void mcu_end_picture(struct mcu *mcu);
bool mcu_has_link(struct mcu *mcu);

#endif
