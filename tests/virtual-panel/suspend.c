// SPDX-License-Identifier: GPL-2.0
/*
 * Suspend to RAM, which QEMU's firmware lacks. Unlike suspend to idle it stops timekeeping, so
 * it tells a clock that counts suspend from one that does not. The RTC's alarm ends it.
 *
 * There is no way to take these operations back, so the module cannot be unloaded.
 */

#include <linux/suspend.h>

#include <asm/barrier.h>

#include "board.h"

static int enter(suspend_state_t state)
{
	wfi();
	return 0;
}

static const struct platform_suspend_ops ops = {
	.valid = suspend_valid_only_mem,
	.enter = enter,
};

void suspend_init(void)
{
	suspend_set_ops(&ops);
}
