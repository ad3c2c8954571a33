// SPDX-License-Identifier: GPL-2.0
/* An I2C controller at 100 kHz, with the EEPROM on its bus. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>

#include "board.h"

struct ddc {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
};

static int ddc_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct board *board = board_of(adapter->dev.parent);
	int err = board_fails(board) ? -EIO : 0;

	for (struct i2c_msg *msg = msgs; !err && msg < msgs + count; msg++) {
		err = eeprom_message(board, msg->addr, msg->flags & I2C_M_RD, msg->buf, msg->len);
		board_delay((1 + (err ? 0 : msg->len)) * I2C_BYTE_US);
	}

	if (err == -ENXIO)
		trace_mark(board, "ddc-nack");
	eeprom_stop(board);

	/* This stands for a busy system, in which the caller has to wait for a processor. */
	if (!err && board->knobs.ddc_hold_up_us) {
		board_delay(board->knobs.ddc_hold_up_us);
		board->knobs.ddc_hold_up_us = 0;
	}
	return err ?: count;
}

u32 bus_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

/* Makes @dev a plain I2C controller. */
int bus_add(struct device *dev, struct i2c_adapter *adapter, const struct i2c_algorithm *algorithm)
{
	adapter->owner = THIS_MODULE;
	adapter->algo = algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = dev->of_node;
	strscpy(adapter->name, dev_driver_string(dev));

	return devm_i2c_add_adapter(dev, adapter);
}

static const struct i2c_algorithm ddc_algorithm = {
	.xfer = ddc_xfer,
	.functionality = bus_functionality,
};

static int ddc_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct knobs *knobs = &board_of(dev)->knobs;
	struct ddc *ddc;

	if (board_withholds(dev))
		return -ENODEV;

	ddc = devm_kzalloc(dev, sizeof(*ddc), GFP_KERNEL);
	if (!ddc)
		return -ENOMEM;

	ddc->quirks.max_read_len = knobs->ddc_max_read;
	ddc->quirks.max_num_msgs = knobs->ddc_max_msgs;
	ddc->adapter.quirks = &ddc->quirks;
	return bus_add(dev, &ddc->adapter, &ddc_algorithm);
}

static const struct of_device_id ddc_ids[] = {
	{ .compatible = "virtual,ddc" },
	{}
};

struct platform_driver ddc_driver = {
	.driver = { .name = "virtual-ddc", .of_match_table = ddc_ids },
	.probe = ddc_probe,
};
