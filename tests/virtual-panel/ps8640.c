// SPDX-License-Identifier: GPL-2.0
/*
 * A PS8640, for the kernel's parade-ps8640.c. By that driver's comments:
 *
 * - Its firmware needs two resets, and is ready 200 ms after the second.
 * - The firmware reports HPD as GPIO 9, and must be left alone for 50 ms after it first does.
 * - It needs a power cycle after each picture.
 *
 * It takes the picture's size from the DSI stream, and leaves repeating a transfer to the driver.
 */

#include <linux/bitfield.h>
#include <linux/of.h>
#include <linux/unaligned.h>

#include <drm/display/drm_dp_helper.h>

#include "mcu.h"

#define RESETS_NEEDED		2
#define START_US		200000
#define BUSY_US			50000

#define PAGE_DP			0
#define REG_AUX_RESET		0x76
#define REG_AUX_HEADER		0x7d
#define   HEADER_ADDRESS	GENMASK(19, 0)
#define   HEADER_REQUEST	GENMASK(23, 20)
#define   HEADER_LENGTH		GENMASK(27, 24)
#define   HEADER_NO_DATA	BIT(31)
#define REG_AUX_OUT		0x81
#define REG_AUX_IN		0x82
#define REG_AUX_CONTROL		0x83
#define   AUX_GO		BIT(0)
#define REG_AUX_STATUS		0x84
#define   AUX_RESULT		GENMASK(7, 5)

#define PAGE_TOP		2
#define REG_GPIO_HIGH		0xa7
#define   GPIO_9		BIT(1)

/* The first register names a setting, and the second takes its value. */
#define PAGE_DSI		3
#define REG_SETTING		0xfe
#define   SETTING_VIDEO		0x13
#define REG_VALUE		0xff
#define   VIDEO_ON		0x1c

enum aux_result {
	AUX_ACK = 0,
	AUX_NACK = 1,
	AUX_DEFER = 2,
	AUX_SHORT = 3,
	AUX_I2C_NACK = 5,
	AUX_I2C_DEFER = 6,
	AUX_NO_REPLY = 7,
};

struct ps8640 {
	struct mcu mcu;
	/* How often its reset has ended since it got power. The board's lock guards this. */
	unsigned int resets;
	u8 fifo[DP_AUX_MAX_PAYLOAD_BYTES];
	unsigned int fifo_at;
	bool video_on;
};

static struct ps8640 *ps8640_of(struct chip *chip)
{
	return container_of(chip, struct ps8640, mcu.chip);
}

static void ps8640_edge(struct chip *chip, unsigned int line)
{
	struct ps8640 *ps = ps8640_of(chip);

	mcu_edge(chip, line);
	if (line == LINE_BRIDGE_VDD || line == LINE_BRIDGE_EN)
		ps->resets = 0;
	if (line == LINE_BRIDGE_RST_N && bridge_has_power(chip->board) &&
	    ++ps->resets >= RESETS_NEEDED)
		mcu_start(&ps->mcu, START_US);
}

static bool ps8640_lends_aux(struct mcu *mcu)
{
	guard(spinlock_irqsave)(&mcu->chip.board->lock);
	return mcu->hpd && ktime_us_delta(ktime_get(), mcu->first_hpd) >= BUSY_US;
}

static enum aux_result ps8640_result(const struct drm_dp_aux_msg *msg, ssize_t done)
{
	if (done < 0)
		return AUX_NO_REPLY;

	switch (msg->reply) {
	case DP_AUX_NATIVE_REPLY_NACK:
		return AUX_NACK;
	case DP_AUX_NATIVE_REPLY_DEFER:
		return AUX_DEFER;
	case DP_AUX_I2C_REPLY_NACK:
		return AUX_I2C_NACK;
	case DP_AUX_I2C_REPLY_DEFER:
		return AUX_I2C_DEFER;
	default:
		return done < msg->size ? AUX_SHORT : AUX_ACK;
	}
}

static void ps8640_run_command(struct ps8640 *ps)
{
	struct chip *chip = &ps->mcu.chip;
	u8 *regs = chip->regs[PAGE_DP];
	u32 header = get_unaligned_le32(&regs[REG_AUX_HEADER]);
	struct drm_dp_aux_msg msg = {
		.request = FIELD_GET(HEADER_REQUEST, header),
		.address = FIELD_GET(HEADER_ADDRESS, header),
		.buffer = ps->fifo,
		.size = header & HEADER_NO_DATA ? 0 : FIELD_GET(HEADER_LENGTH, header) + 1,
	};
	ssize_t done = ps8640_lends_aux(&ps->mcu) ? link_transfer(chip, &msg) : -ETIMEDOUT;

	regs[REG_AUX_STATUS] = FIELD_PREP(AUX_RESULT, ps8640_result(&msg, done)) | max(done, 0);
	regs[REG_AUX_CONTROL] &= ~AUX_GO;
	ps->fifo_at = 0;
}

static u8 *ps8640_fifo_next(struct ps8640 *ps)
{
	return &ps->fifo[ps->fifo_at++ % sizeof(ps->fifo)];
}

static void ps8640_switch_video(struct ps8640 *ps, bool on)
{
	if (ps->video_on && !on)
		mcu_end_picture(&ps->mcu);
	ps->video_on = on;
}

static void ps8640_reset(struct chip *chip)
{
	ps8640_of(chip)->fifo_at = 0;
	ps8640_of(chip)->video_on = false;
}

static u8 ps8640_read(struct chip *chip, unsigned int page, u8 reg)
{
	struct ps8640 *ps = ps8640_of(chip);

	if (page == PAGE_DP && reg == REG_AUX_IN)
		return *ps8640_fifo_next(ps);
	if (page == PAGE_TOP && reg == REG_GPIO_HIGH)
		return READ_ONCE(ps->mcu.hpd) ? GPIO_9 : 0;
	return chip->regs[page][reg];
}

static void ps8640_write(struct chip *chip, unsigned int page, u8 reg, u8 value)
{
	struct ps8640 *ps = ps8640_of(chip);
	u8 *regs = chip->regs[page];

	regs[reg] = value;

	if (page == PAGE_DP && reg == REG_AUX_RESET)
		ps->fifo_at = 0;
	else if (page == PAGE_DP && reg == REG_AUX_OUT)
		*ps8640_fifo_next(ps) = value;
	else if (page == PAGE_DP && reg == REG_AUX_CONTROL && value & AUX_GO)
		ps8640_run_command(ps);
	else if (page == PAGE_DSI && reg == REG_VALUE && regs[REG_SETTING] == SETTING_VIDEO)
		ps8640_switch_video(ps, value == VIDEO_ON);
}

static bool ps8640_streams(struct chip *chip)
{
	return ps8640_of(chip)->video_on && mcu_has_link(mcu_of(chip));
}

static const struct chip_model ps8640_model = {
	.size = sizeof(struct ps8640),
	.addresses = { 0x08, 0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f },
	.init = mcu_init,
	.edge = ps8640_edge,
	.work = mcu_train,
	.reset = ps8640_reset,
	.read = ps8640_read,
	.write = ps8640_write,
	.streams = ps8640_streams,
};

static const struct of_device_id ps8640_ids[] = {
	{ .compatible = "virtual,ps8640-bus", .data = &ps8640_model },
	{}
};

struct platform_driver ps8640_driver = {
	.driver = { .name = "virtual-ps8640", .of_match_table = ps8640_ids },
	.probe = chip_probe,
};
