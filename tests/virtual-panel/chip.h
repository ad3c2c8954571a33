/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A bridge chip with registers, on an I2C bus of its own, for the kernel's unchanged driver.
 *
 * Each model is made from that driver's source and not from a chip. It does what the driver relies
 * on, and refuses to work where the driver takes care to avoid something.
 */

#ifndef VIRTUAL_CHIP_H
#define VIRTUAL_CHIP_H

#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "board.h"

/* A page is the 256 registers behind one I2C address. */
#define CHIP_PAGES	8

struct chip {
	const struct chip_model *model;
	struct board *board;
	struct i2c_adapter adapter;
	unsigned int byte_us;
	struct notifier_block notifier;
	/* Scheduled when a line has changed what the chip does */
	struct work_struct work;

	/* Guards the registers, and what a model keeps with them. */
	struct mutex lock;
	u8 regs[CHIP_PAGES][256];
	u8 pointers[CHIP_PAGES];

	/* Held for one transfer, as the chip's firmware shares the AUX channel with the driver. */
	struct mutex aux_lock;
};

/* Only @size, @addresses, @write and @streams are required. */
struct chip_model {
	/* Of the model's own structure, which starts with a struct chip */
	size_t size;
	/* Of each page */
	u8 addresses[CHIP_PAGES];
	int (*init)(struct chip *chip, struct device *dev);

	/* With the board's lock held: @line has changed. */
	void (*edge)(struct chip *chip, unsigned int line);
	/* With no lock held: chip->work was scheduled. */
	void (*work)(struct chip *chip);

	/* The rest have the chip's lock held. This one follows a loss of power; the registers are 0. */
	void (*reset)(struct chip *chip);
	/* Whether it acknowledges @msg, when it has power */
	bool (*answers)(struct chip *chip, unsigned int page, const struct i2c_msg *msg);
	u8 (*read)(struct chip *chip, unsigned int page, u8 reg);
	void (*write)(struct chip *chip, unsigned int page, u8 reg, u8 value);
	/* Whether it passes the controller's video on */
	bool (*streams)(struct chip *chip);
};

/* chip.c */
int chip_probe(struct platform_device *pdev);
void chip_update(struct chip *chip);
bool chip_has_size(struct chip *chip, const u8 *width, const u8 *height);

/* link.c */
ssize_t link_transfer(struct chip *chip, struct drm_dp_aux_msg *msg);
ssize_t link_insist(struct chip *chip, struct drm_dp_aux_msg *msg);
bool link_train(struct chip *chip, u8 lanes);

/* lines.c calls this at each edge, with the line and its board, and with that board's lock held. */
extern struct atomic_notifier_head line_edges;

extern struct platform_driver anx7625_driver, ps8640_driver, sn65dsi83_driver;

#endif
