// SPDX-License-Identifier: GPL-2.0
/*
 * An I2C controller at 400 kHz with an SN65DSI86 on its bus, for the kernel's own driver.
 *
 * The chip's AUX registers lead to the panel. It streams once the link is trained and the picture's
 * size is right. Its GPIOs, its PWM and its interrupt are plain memory.
 */

#include <linux/bitfield.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/unaligned.h>

#include <drm/display/drm_dp_helper.h>

#include "board.h"

#define CHIP_ADDRESS		0x2c
#define CHIP_BYTE_US		23
#define CHIP_AUX_TRIES		7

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

struct chip {
	struct i2c_adapter adapter;
	struct board *board;
	u8 regs[256];
	u8 pointer;
};

/* The chip repeats by itself what the panel defers or does not answer. */
static ssize_t chip_aux(struct chip *chip, struct drm_dp_aux_msg *msg)
{
	if (!(chip->regs[REG_HPD] & HPD_IGNORED) && !line_get(chip->board, LINE_HPD))
		return -ETIMEDOUT;

	for (int i = 0; i < CHIP_AUX_TRIES; i++) {
		ssize_t done = sink_transfer(chip->board, msg);

		if (done >= 0 && msg->reply != DP_AUX_I2C_REPLY_DEFER)
			return done;
	}
	return -ETIMEDOUT;
}

static void chip_run_command(struct chip *chip)
{
	u8 *regs = chip->regs;
	u8 request = regs[REG_AUX_COMMAND] >> 4;
	struct drm_dp_aux_msg msg = {
		.request = request,
		.address = get_unaligned_be24(&regs[REG_AUX_ADDRESS]) & GENMASK(19, 0),
		.buffer = &regs[request & DP_AUX_I2C_READ ? REG_AUX_IN : REG_AUX_OUT],
		.size = min(regs[REG_AUX_LENGTH], DP_AUX_MAX_PAYLOAD_BYTES),
	};
	ssize_t done = chip_aux(chip, &msg);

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

static bool chip_train(struct chip *chip)
{
	u8 lanes = FIELD_GET(LANES_MASK, chip->regs[REG_LANES]);
	struct drm_dp_aux_msg msg = {
		.request = DP_AUX_NATIVE_WRITE,
		.address = DP_LANE_COUNT_SET,
		.buffer = &lanes,
		.size = 1,
	};

	if (!(chip->regs[REG_PLL_STATUS] & PLL_LOCKED) || chip_aux(chip, &msg) != 1)
		return false;

	board_delay(chip->board->knobs.training_us);
	return !chip->board->knobs.untrainable && lanes &&
	       lanes <= chip->board->dpcd[DP_MAX_LANE_COUNT];
}

static bool chip_streams(struct chip *chip)
{
	const u8 *regs = chip->regs;

	return regs[REG_LINK] == LINK_UP && regs[REG_FRAMING] & STREAM_ON &&
	       get_unaligned_le16(&regs[REG_WIDTH]) == chip->board->source_width &&
	       get_unaligned_le16(&regs[REG_HEIGHT]) == chip->board->source_height;
}

static void chip_write(struct chip *chip, u8 reg, u8 value)
{
	u8 *regs = chip->regs;

	/* A status bit is cleared by writing 1 to it. */
	regs[reg] = reg == REG_AUX_STATUS ? regs[reg] & ~value : value;

	if (reg == REG_PLL_ON)
		regs[REG_PLL_STATUS] = (regs[REG_PLL_STATUS] & ~PLL_LOCKED) | (value ? PLL_LOCKED : 0);
	else if (reg == REG_AUX_COMMAND && value & AUX_GO)
		chip_run_command(chip);
	else if (reg == REG_LINK && value == LINK_TRAIN)
		regs[REG_LINK] = chip_train(chip) ? LINK_UP : LINK_OFF;

	line_set(chip->board, LINE_STREAM, chip_streams(chip));
}

static int chip_message(struct chip *chip, struct i2c_msg *msg)
{
	struct board *board = chip->board;

	if (msg->addr != CHIP_ADDRESS || !bridge_has_power(board))
		return -ENXIO;

	if (!board->bridge_awake) {
		memset(chip->regs, 0, sizeof(chip->regs));
		memcpy(&chip->regs[REG_ID], "68ISD   ", 8);
		board->bridge_awake = true;
	}

	board_delay((1 + msg->len) * CHIP_BYTE_US);
	for (int i = 0; i < msg->len; i++) {
		if (msg->flags & I2C_M_RD)
			msg->buf[i] = chip->regs[chip->pointer++];
		else if (i)
			chip_write(chip, chip->pointer++, msg->buf[i]);
		else
			chip->pointer = msg->buf[0];
	}
	return 0;
}

static int chip_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	int err = 0;

	for (int i = 0; !err && i < count; i++)
		err = chip_message(container_of(adapter, struct chip, adapter), &msgs[i]);
	return err ?: count;
}

static const struct i2c_algorithm chip_algorithm = {
	.xfer = chip_xfer,
	.functionality = bus_functionality,
};

static int chip_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct chip *chip;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->board = board_of(dev);
	return bus_add(dev, &chip->adapter, &chip_algorithm);
}

static const struct of_device_id chip_ids[] = {
	{ .compatible = "virtual,sn65dsi86-bus" },
	{}
};

struct platform_driver sn65dsi86_driver = {
	.driver = { .name = "virtual-sn65dsi86", .of_match_table = chip_ids },
	.probe = chip_probe,
};
