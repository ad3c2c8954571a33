// SPDX-License-Identifier: GPL-2.0
/*
 * An SN65DSI86, for the kernel's ti-sn65dsi86.c.
 *
 * The chip's AUX registers lead to the panel. It streams once the link is trained and the picture's
 * size is right. Its GPIOs, its PWM and its interrupt are plain memory.
 */

#include <linux/bitfield.h>
#include <linux/of.h>
#include <linux/unaligned.h>

#include <drm/display/drm_dp_helper.h>

#include "chip.h"

#define REG_ID			0x00
#define REG_PLL_STATUS		0x0a
#define   PLL_LOCKED		BIT(7)
#define REG_PLL_ON		0x0d
#define REG_WIDTH		0x20
#define REG_HEIGHT		0x24
#define REG_FRAMING		0x5a
#define   STREAM_ON		BIT(3)
#define REG_HPD			0x5c
#define   HPD_IGNORED		BIT(0)
#define REG_AUX_OUT		0x64
#define REG_AUX_ADDRESS		0x74
#define REG_AUX_LENGTH		0x77
#define REG_AUX_COMMAND		0x78
#define   AUX_GO		BIT(0)
#define REG_AUX_IN		0x79
#define REG_LANES		0x93
#define   LANES_MASK		GENMASK(5, 4)
#define REG_LINK		0x96
#define   LINK_OFF		0x00
#define   LINK_UP		0x01
#define   LINK_TRAIN		0x0a
#define REG_AUX_STATUS		0xf4
#define   AUX_NO_REPLY		BIT(3)
#define   AUX_SHORT		BIT(5)
#define   AUX_REFUSED		BIT(6)

static bool sn65dsi86_sees_panel(struct chip *chip)
{
	return chip->regs[0][REG_HPD] & HPD_IGNORED || line_get(chip->board, LINE_HPD);
}

static void sn65dsi86_run_command(struct chip *chip)
{
	u8 *regs = chip->regs[0];
	u8 request = regs[REG_AUX_COMMAND] >> 4;
	struct drm_dp_aux_msg msg = {
		.request = request,
		.address = get_unaligned_be24(&regs[REG_AUX_ADDRESS]) & GENMASK(19, 0),
		.buffer = &regs[request & DP_AUX_I2C_READ ? REG_AUX_IN : REG_AUX_OUT],
		.size = min(regs[REG_AUX_LENGTH], DP_AUX_MAX_PAYLOAD_BYTES),
	};
	ssize_t done = sn65dsi86_sees_panel(chip) ? link_insist(chip, &msg) : -ETIMEDOUT;

	if (done < 0) {
		regs[REG_AUX_STATUS] |= AUX_NO_REPLY;
	} else if (msg.reply) {
		regs[REG_AUX_STATUS] |= AUX_REFUSED;
	} else if (done < msg.size) {
		regs[REG_AUX_STATUS] |= AUX_SHORT;
		regs[REG_AUX_LENGTH] = done;
	}
	regs[REG_AUX_COMMAND] &= ~AUX_GO;
}

static bool sn65dsi86_train(struct chip *chip)
{
	const u8 *regs = chip->regs[0];

	return regs[REG_PLL_STATUS] & PLL_LOCKED && sn65dsi86_sees_panel(chip) &&
	       link_train(chip, FIELD_GET(LANES_MASK, regs[REG_LANES]));
}

static void sn65dsi86_reset(struct chip *chip)
{
	memcpy(&chip->regs[0][REG_ID], "68ISD   ", 8);
}

static void sn65dsi86_write(struct chip *chip, unsigned int page, u8 reg, u8 value)
{
	u8 *regs = chip->regs[page];

	/* A status bit is cleared by writing 1 to it. */
	regs[reg] = reg == REG_AUX_STATUS ? regs[reg] & ~value : value;

	if (reg == REG_PLL_ON)
		regs[REG_PLL_STATUS] = (regs[REG_PLL_STATUS] & ~PLL_LOCKED) | (value ? PLL_LOCKED : 0);
	else if (reg == REG_AUX_COMMAND && value & AUX_GO)
		sn65dsi86_run_command(chip);
	else if (reg == REG_LINK && value == LINK_TRAIN)
		regs[REG_LINK] = sn65dsi86_train(chip) ? LINK_UP : LINK_OFF;
}

static bool sn65dsi86_streams(struct chip *chip)
{
	const u8 *regs = chip->regs[0];

	return regs[REG_LINK] == LINK_UP && regs[REG_FRAMING] & STREAM_ON &&
	       chip_has_size(chip, &regs[REG_WIDTH], &regs[REG_HEIGHT]);
}

static const struct chip_model sn65dsi86_model = {
	.size = sizeof(struct chip),
	.addresses = { 0x2c },
	.reset = sn65dsi86_reset,
	.write = sn65dsi86_write,
	.streams = sn65dsi86_streams,
};

static const struct of_device_id sn65dsi86_ids[] = {
	{ .compatible = "virtual,sn65dsi86-bus", .data = &sn65dsi86_model },
	{}
};

struct platform_driver sn65dsi86_driver = {
	.driver = { .name = "virtual-sn65dsi86", .of_match_table = sn65dsi86_ids },
	.probe = chip_probe,
};
