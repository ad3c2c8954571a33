// SPDX-License-Identifier: GPL-2.0
/*
 * An SN65DSI83, for the kernel's ti-sn65dsi83.c. By that driver's comments and waits, it must be
 * started in this order:
 *
 * 1. It is held in reset for 10 ms, and answers 10 ms after that ends.
 * 2. Its settings are written, with the picture's right size, and its PLL gets 3 ms to lock.
 * 3. A soft reset takes the settings over, while the DSI lanes are still idle.
 * 4. The controller's video starts, at least 10 ms later.
 *
 * Otherwise it sends nothing, and reports an error for as long as it gets video.
 */

#include <linux/of.h>

#include "chip.h"

#define RESET_US		10000
#define START_US		10000
#define PLL_US			3000
#define SOFT_RESET_US		10000

#define REG_RESET		0x09
#define   RESET_GO		BIT(0)
#define REG_PLL			0x0a
#define   PLL_LOCKED		BIT(7)
#define REG_PLL_ON		0x0d
#define   PLL_ON		BIT(0)
#define REG_WIDTH		0x20
#define REG_HEIGHT		0x24
#define REG_LAST_SETTING	0x3c
#define REG_ERRORS		0xe5
#define   ERROR_SYNC		BIT(7)

struct sn65dsi83 {
	struct chip chip;

	/* The board's lock guards these four: its power, and when that and the video last changed. */
	bool powered;
	bool was_reset;
	ktime_t switched_at;
	ktime_t source_at;

	ktime_t pll_on_at;
	/* When a soft reset took the settings over, or 0 if they have changed since */
	ktime_t taken_at;
};

static struct sn65dsi83 *sn65dsi83_of(struct chip *chip)
{
	return container_of(chip, struct sn65dsi83, chip);
}

static void sn65dsi83_edge(struct chip *chip, unsigned int line)
{
	struct sn65dsi83 *sn = sn65dsi83_of(chip);
	ktime_t now = ktime_get();

	if (sn->powered != bridge_has_power(chip->board)) {
		sn->powered = !sn->powered;
		sn->was_reset = ktime_us_delta(now, sn->switched_at) >= RESET_US;
		sn->switched_at = now;
	}
	if (line == LINE_SOURCE) {
		sn->source_at = now;
		schedule_work(&chip->work);
	}
}

static bool sn65dsi83_answers(struct chip *chip, unsigned int page, const struct i2c_msg *msg)
{
	struct sn65dsi83 *sn = sn65dsi83_of(chip);

	guard(spinlock_irqsave)(&chip->board->lock);
	return sn->was_reset && ktime_us_delta(ktime_get(), sn->switched_at) >= START_US;
}

static bool sn65dsi83_is_locked(struct chip *chip)
{
	return chip->regs[0][REG_PLL_ON] & PLL_ON &&
	       ktime_us_delta(ktime_get(), sn65dsi83_of(chip)->pll_on_at) >= PLL_US;
}

static bool sn65dsi83_streams(struct chip *chip)
{
	struct sn65dsi83 *sn = sn65dsi83_of(chip);
	const u8 *regs = chip->regs[0];

	guard(spinlock_irqsave)(&chip->board->lock);
	return sn->taken_at && line_get(chip->board, LINE_SOURCE) &&
	       ktime_us_delta(sn->source_at, sn->taken_at) >= SOFT_RESET_US &&
	       chip_has_size(chip, &regs[REG_WIDTH], &regs[REG_HEIGHT]);
}

static void sn65dsi83_reset(struct chip *chip)
{
	sn65dsi83_of(chip)->taken_at = 0;
}

static u8 sn65dsi83_read(struct chip *chip, unsigned int page, u8 reg)
{
	u8 value = chip->regs[page][reg];

	if (reg == REG_PLL)
		return (value & ~PLL_LOCKED) | (sn65dsi83_is_locked(chip) ? PLL_LOCKED : 0);
	if (reg == REG_ERRORS)
		return line_get(chip->board, LINE_SOURCE) && !sn65dsi83_streams(chip) ? ERROR_SYNC : 0;
	return value;
}

static void sn65dsi83_write(struct chip *chip, unsigned int page, u8 reg, u8 value)
{
	struct sn65dsi83 *sn = sn65dsi83_of(chip);

	if (reg == REG_RESET) {
		if (value & RESET_GO)
			sn->taken_at = sn65dsi83_is_locked(chip) ? ktime_get() : 0;
		return;
	}

	if (reg == REG_PLL_ON && !(chip->regs[page][reg] & PLL_ON))
		sn->pll_on_at = ktime_get();
	if (reg <= REG_LAST_SETTING)
		sn->taken_at = 0;
	chip->regs[page][reg] = value;
}

static const struct chip_model sn65dsi83_model = {
	.size = sizeof(struct sn65dsi83),
	.addresses = { 0x2d },
	.edge = sn65dsi83_edge,
	.reset = sn65dsi83_reset,
	.answers = sn65dsi83_answers,
	.read = sn65dsi83_read,
	.write = sn65dsi83_write,
	.streams = sn65dsi83_streams,
};

static const struct of_device_id sn65dsi83_ids[] = {
	{ .compatible = "virtual,sn65dsi83-bus", .data = &sn65dsi83_model },
	{}
};

struct platform_driver sn65dsi83_driver = {
	.driver = { .name = "virtual-sn65dsi83", .of_match_table = sn65dsi83_ids },
	.probe = chip_probe,
};
