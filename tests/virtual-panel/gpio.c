// SPDX-License-Identifier: GPL-2.0
/*
 * A GPIO controller whose offsets are the lines of lines.h. It sleeps, as an expander does, unless
 * it has the property "memory-mapped".
 */

#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/of.h>

#include "board.h"

/* A rail's line is the switch of a regulator-fixed, on a board that has one. */
#define PINS	(GENMASK(LINE_DCR, LINE_SUPPLY) | L(BRIDGE_VDD) | L(BRIDGE_EN) | L(BRIDGE_RST_N))

struct pins {
	struct gpio_chip chip;
	struct board *board;
	int last_hpd;
};

/* The backlight's pin belongs to pwm-backlight, which hides failures from the panel driver. */
static bool pin_fails(struct pins *pins, unsigned int line)
{
	return line != LINE_BL_EN && board_fails(pins->board);
}

static int pin_request(struct gpio_chip *chip, unsigned int line)
{
	if (!(PINS & BIT(line)))
		return -EINVAL;

	return pin_fails(gpiochip_get_data(chip), line) ? -EIO : 0;
}

static void pin_free(struct gpio_chip *chip, unsigned int line)
{
	struct pins *pins = gpiochip_get_data(chip);

	if (pins->board->knobs.pin_free_us)
		board_delay(pins->board->knobs.pin_free_us);
}

static int pin_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return line == LINE_HPD ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int pin_direction_input(struct gpio_chip *chip, unsigned int line)
{
	return line != LINE_HPD || pin_fails(gpiochip_get_data(chip), line) ? -EIO : 0;
}

static int pin_get(struct gpio_chip *chip, unsigned int line)
{
	struct pins *pins = gpiochip_get_data(chip);
	bool high = line_get(pins->board, line);

	/* As gpiolib answers for a chip that has no way to */
	if (pins->board->knobs.unreadable & BIT(line))
		return -EIO;

	/* Of the polls that see the same HPD, the first stands for all as a point of failure. */
	if (line == LINE_HPD && xchg(&pins->last_hpd, high) == high)
		return high;

	return pin_fails(pins, line) ? -EIO : high;
}

static int pin_set(struct gpio_chip *chip, unsigned int line, int high)
{
	struct pins *pins = gpiochip_get_data(chip);

	if (board_bus_is_asleep(chip->parent))
		return -ESHUTDOWN;
	if (line == LINE_HPD || pin_fails(pins, line))
		return -EIO;

	line_set(pins->board, line, high);
	if (line == LINE_BL_EN && chip->can_sleep)
		board_await_tick();
	return 0;
}

#ifndef HAS_gpio_set_status
static void pin_set_unchecked(struct gpio_chip *chip, unsigned int line, int high)
{
	pin_set(chip, line, high);
}
#endif

static int gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct pins *pins;

	if (board_withholds(dev))
		return -ENODEV;
	if (board_defers(dev))
		return -EPROBE_DEFER;

	pins = devm_kzalloc(dev, sizeof(*pins), GFP_KERNEL);
	if (!pins)
		return -ENOMEM;

	pins->board = board_of(dev);
	pins->last_hpd = -1;
	pins->chip = (struct gpio_chip) {
		.label = dev_name(dev),
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = LINE_COUNT,
		.can_sleep = !of_property_read_bool(dev->of_node, "memory-mapped"),
		.request = pin_request,
		.free = pin_free,
		.get_direction = pin_get_direction,
		.direction_input = pin_direction_input,
		.direction_output = pin_set,
		.get = pin_get,
#ifdef HAS_gpio_set_status
		.set = pin_set,
#else
		.set = pin_set_unchecked,
#endif
	};

	return devm_gpiochip_add_data(dev, &pins->chip, pins);
}

static const struct of_device_id gpio_ids[] = {
	{ .compatible = "virtual,gpio" },
	{}
};

struct platform_driver gpio_driver = {
	.driver = { .name = "virtual-gpio", .of_match_table = gpio_ids, .pm = &board_provider_pm },
	.probe = gpio_probe,
};
