// SPDX-License-Identifier: GPL-2.0
/* A PWM for the stock pwm-backlight. LINE_PWM is high while it runs, at whatever duty. */

#include <linux/of.h>
#include <linux/pwm.h>

#include "board.h"

/* What firmware leaves behind: 1 kHz, half on */
#define FIRMWARE_PERIOD_NS	1000000

static int virtual_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			     const struct pwm_state *state)
{
	line_set(board_of(pwmchip_parent(chip)), LINE_PWM, state->enabled);
	board_await_tick();
	return 0;
}

static int virtual_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
				 struct pwm_state *state)
{
	state->enabled = line_get(board_of(pwmchip_parent(chip)), LINE_PWM);
	state->period = FIRMWARE_PERIOD_NS;
	state->duty_cycle = state->enabled ? FIRMWARE_PERIOD_NS / 2 : 0;
	state->polarity = PWM_POLARITY_NORMAL;
	return 0;
}

static const struct pwm_ops virtual_pwm_ops = {
	.apply = virtual_pwm_apply,
	.get_state = virtual_pwm_get_state,
};

static int pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip;

	if (board_withholds(&pdev->dev))
		return -ENODEV;

	chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &virtual_pwm_ops;
	return devm_pwmchip_add(&pdev->dev, chip);
}

static const struct of_device_id pwm_ids[] = {
	{ .compatible = "virtual,pwm" },
	{}
};

struct platform_driver pwm_driver = {
	.driver = { .name = "virtual-pwm", .of_match_table = pwm_ids },
	.probe = pwm_probe,
};
