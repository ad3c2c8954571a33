// SPDX-License-Identifier: GPL-2.0
/* What all bridge chips share: an I2C controller, and registers that need power. */

#include <linux/of.h>
#include <linux/unaligned.h>

#include "chip.h"

/* Eight bits and their acknowledgement */
#define BITS_PER_I2C_BYTE	9

/* Whether these two little-endian registers hold the size of the controller's picture */
bool chip_has_size(struct chip *chip, const u8 *width, const u8 *height)
{
	return get_unaligned_le16(width) == chip->board->source_width &&
	       get_unaligned_le16(height) == chip->board->source_height;
}

/* Returns whether the chip has power. If it has been without, it has forgotten its registers. */
static bool chip_wake(struct chip *chip)
{
	struct board *board = chip->board;

	scoped_guard(spinlock_irqsave, &board->lock) {
		if (!bridge_has_power(board) || board->bridge_awake)
			return board->bridge_awake;
		board->bridge_awake = true;
	}

	memset(chip->regs, 0, sizeof(chip->regs));
	if (chip->model->reset)
		chip->model->reset(chip);
	return true;
}

static void chip_set_stream(struct chip *chip)
{
	line_set(chip->board, LINE_STREAM, chip->model->streams(chip));
}

/* Starts or ends the stream after a change that did not come through a register. */
void chip_update(struct chip *chip)
{
	guard(mutex)(&chip->lock);

	if (chip_wake(chip))
		chip_set_stream(chip);
}

/* The first byte of a write selects a register, and each further byte moves on to the next. */
static int chip_message(struct chip *chip, struct i2c_msg *msg)
{
	const struct chip_model *model = chip->model;
	const u8 *address = msg->addr ? memchr(model->addresses, msg->addr, CHIP_PAGES) : NULL;
	unsigned int page;
	u8 *pointer;

	if (!address || !chip_wake(chip))
		return -ENXIO;

	page = address - model->addresses;
	if (model->answers && !model->answers(chip, page, msg))
		return -ENXIO;

	board_delay((1 + msg->len) * chip->byte_us);
	pointer = &chip->pointers[page];
	for (int i = 0; i < msg->len; i++) {
		if (msg->flags & I2C_M_RD) {
			u8 reg = (*pointer)++;

			msg->buf[i] = model->read ? model->read(chip, page, reg) : chip->regs[page][reg];
		} else if (i) {
			model->write(chip, page, (*pointer)++, msg->buf[i]);
			chip_set_stream(chip);
		} else {
			*pointer = msg->buf[0];
		}
	}
	return 0;
}

static int chip_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct chip *chip = container_of(adapter, struct chip, adapter);
	int err = 0;

	guard(mutex)(&chip->lock);

	for (int i = 0; !err && i < count; i++)
		err = chip_message(chip, &msgs[i]);
	return err ?: count;
}

static u32 chip_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm chip_algorithm = {
	.xfer = chip_xfer,
	.functionality = chip_functionality,
};

static int chip_notify(struct notifier_block *notifier, unsigned long line, void *board)
{
	struct chip *chip = container_of(notifier, struct chip, notifier);

	if (board == chip->board && chip->model->edge)
		chip->model->edge(chip, line);
	return NOTIFY_DONE;
}

static void chip_work(struct work_struct *work)
{
	struct chip *chip = container_of(work, struct chip, work);

	if (chip->model->work)
		chip->model->work(chip);
	chip_update(chip);
}

static void chip_release(void *data)
{
	struct chip *chip = data;

	atomic_notifier_chain_unregister(&line_edges, &chip->notifier);
	disable_work_sync(&chip->work);
}

/* The data of the device's compatible is its model. */
int chip_probe(struct platform_device *pdev)
{
	const struct chip_model *model = of_device_get_match_data(&pdev->dev);
	struct device *dev = &pdev->dev;
	struct i2c_timings timings = {};
	struct chip *chip;
	int err;

	chip = devm_kzalloc(dev, model->size, GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	/* As on a real controller, the bus runs at 100 kHz unless it has a "clock-frequency". */
	i2c_parse_fw_timings(dev, &timings, true);
	chip->byte_us = DIV_ROUND_UP(BITS_PER_I2C_BYTE * USEC_PER_SEC, timings.bus_freq_hz);
	chip->model = model;
	chip->board = board_of(dev);
	chip->notifier.notifier_call = chip_notify;
	mutex_init(&chip->lock);
	mutex_init(&chip->aux_lock);
	INIT_WORK(&chip->work, chip_work);

	err = model->init ? model->init(chip, dev) : 0;
	if (err)
		return err;

	atomic_notifier_chain_register(&line_edges, &chip->notifier);
	return devm_add_action_or_reset(dev, chip_release, chip) ?:
	       bus_add(dev, &chip->adapter, &chip_algorithm);
}
