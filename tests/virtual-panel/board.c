// SPDX-License-Identifier: GPL-2.0
/* The board: its settings, and the devices on it. */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/seq_file.h>

#include "board.h"

/* A device tree may describe many boards, which are then bound one by one through sysfs. */
static bool armed;
module_param(armed, bool, 0644);
MODULE_PARM_DESC(armed, "Let boards probe");

static bool instant;
module_param(instant, bool, 0444);
MODULE_PARM_DESC(instant, "Rails and video take no time, unless a board says so");

#define KNOB(field, initial) { #field, offsetof(struct knobs, field), initial }

static const struct {
	const char *name;
	size_t offset;
	u32 initial;
} knob_table[] = {
	KNOB(wired, 0),
	KNOB(unwired, 0),
	KNOB(cut, 0),
	KNOB(firmware_on, 0),
	KNOB(arrived, 0),
	KNOB(unplugged, 0),
	KNOB(stuck, 0),
	KNOB(untrainable, 0),
	KNOB(unreadable, 0),
	KNOB(pin_free_us, 0),
	KNOB(ramp_us, 10000),
	KNOB(first_frames, 1),
	KNOB(manners, 0),
	KNOB(bridge_us, 0),
	KNOB(hpd_delay_us, 80000),
	KNOB(hpd_spike_us, 0),
	KNOB(hpd_skips, 0),
	KNOB(training_us, 10000),
	KNOB(eeprom_delay_us, 0),
	KNOB(eeprom_nacks, 0),
	KNOB(eeprom_flips, 0),
	KNOB(ddc_max_read, 0),
	KNOB(ddc_max_msgs, 0),
	KNOB(ddc_hold_up_us, 0),
	KNOB(aux_dead_us, 400),
	KNOB(aux_defers, 0),
	KNOB(native_defers, 0),
	KNOB(aux_max_reply, 16),
	KNOB(dpcd_backlight, 0),
	KNOB(fail_nth, 0),
	KNOB(trace_entries, 8192),
};

/* Uses up one of a counted fault, if any is left. */
bool board_take(u32 *count)
{
	if (!*count)
		return false;

	--*count;
	return true;
}

/* Whether this fallible call is the one to fail. */
bool board_fails(struct board *board)
{
	if (!board_take(&board->knobs.fail_nth) || board->knobs.fail_nth)
		return false;

	trace_mark(board, "fault");
	return true;
}

bool board_withholds(struct device *provider)
{
	return of_property_read_bool(provider->of_node, "late") && !board_of(provider)->knobs.arrived;
}

/*
 * A provider with the property "sleeps" is on a bus that refuses transfers while it is suspended.
 * It also probes late, as such chips do, and so is suspended before the devices that did not.
 */
static bool sleeps(struct device *provider)
{
	return of_property_read_bool(provider->of_node, "sleeps");
}

bool board_defers(struct device *provider)
{
	struct board *board = board_of(provider);

	if (!sleeps(provider) || board->deferred)
		return false;

	board->deferred = true;
	return true;
}

bool board_bus_is_asleep(struct device *provider)
{
	return board_of(provider)->bus_asleep && sleeps(provider);
}

static int provider_suspend(struct device *provider)
{
	if (sleeps(provider))
		board_of(provider)->bus_asleep = true;
	return 0;
}

static int provider_resume(struct device *provider)
{
	if (sleeps(provider))
		board_of(provider)->bus_asleep = false;
	return 0;
}

DEFINE_SIMPLE_DEV_PM_OPS(board_provider_pm, provider_suspend, provider_resume);

void board_delay(unsigned int us)
{
	usleep_range(us, us + 1);
}

/*
 * A busy host can hold the kernel's tick up, and an msleep() that starts then ends early by as much.
 * This waits for the tick to catch up. On the virtual clock it is never behind.
 */
void board_await_tick(void)
{
	ktime_t recent = ktime_sub_ns(ktime_get(), 2 * TICK_NSEC);

	while (ktime_before(ktime_get_coarse(), recent))
		board_delay(100);
}

/* For bus notifiers: marks the start and the end of the panel driver's probe. */
void board_note_probe(struct board *board, unsigned long action, struct device *dev)
{
	if (!of_node_name_eq(dev->of_node, "panel"))
		return;
	if (dev->parent != board->dev && dev->parent->parent != board->dev)
		return;

	if (action == BUS_NOTIFY_BIND_DRIVER)
		trace_mark(board, "probe");
	else if (action == BUS_NOTIFY_BOUND_DRIVER || action == BUS_NOTIFY_DRIVER_NOT_BOUND)
		trace_mark(board, "probed");
}

struct knob_file {
	struct board *board;
	u32 *value;
};

struct board_device {
	struct board board;
	struct knob_file knob_files[ARRAY_SIZE(knob_table)];
	struct notifier_block notifier;
};

static int board_notify(struct notifier_block *notifier, unsigned long action, void *dev)
{
	board_note_probe(&container_of(notifier, struct board_device, notifier)->board, action, dev);
	return NOTIFY_DONE;
}

static int knob_get(void *data, u64 *value)
{
	struct knob_file *knob = data;

	*value = *knob->value;
	return 0;
}

/* What follows from the new value shows at the pins at once. */
static int knob_set(void *data, u64 value)
{
	struct knob_file *knob = data;

	guard(spinlock_irqsave)(&knob->board->lock);
	*knob->value = value;
	lines_update(knob->board);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(knob_fops, knob_get, knob_set, "%llu\n");

static void board_read_knobs(struct board *board, struct knob_file *files)
{
	for (int i = 0; i < ARRAY_SIZE(knob_table); i++) {
		u32 *value = (void *)&board->knobs + knob_table[i].offset;
		char name[24];

		strscpy(name, knob_table[i].name);
		strreplace(name, '_', '-');

		*value = knob_table[i].initial;
		if (instant && (value == &board->knobs.ramp_us || value == &board->knobs.first_frames))
			*value = 0;
		of_property_read_u32(board->dev->of_node, name, value);
		files[i] = (struct knob_file) { board, value };
		debugfs_create_file_unsafe(name, 0600, board->debugfs, &files[i], &knob_fops);
	}
}

/* Reading this waits for the DRM device. A client that polled would be part of what is measured. */
static int await_display_show(struct seq_file *file, void *unused)
{
	struct board *board = file->private;

	return wait_for_completion_killable_timeout(&board->display_up, 120 * HZ) > 0 ? 0 : -ETIMEDOUT;
}
DEFINE_SHOW_ATTRIBUTE(await_display);

/* Reading this waits for the probes that are under way, or deferred and due again. */
static int await_probes_show(struct seq_file *file, void *unused)
{
	wait_for_device_probe();
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(await_probes);

static void board_release(void *data)
{
	struct board_device *device = data;

	bus_unregister_notifier(&platform_bus_type, &device->notifier);
	debugfs_remove(device->board.debugfs);
	lines_exit(&device->board);
}

static int board_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct board_device *device;
	struct board *board;
	int err;

	if (!armed)
		return -ENODEV;

	device = devm_kzalloc(dev, sizeof(*device), GFP_KERNEL);
	if (!device)
		return -ENOMEM;

	board = &device->board;
	board->dev = dev;
	board->eeprom = of_get_property(dev->of_node, "edid", &board->eeprom_size);
	board->debugfs = debugfs_create_dir(dev_name(dev), virtual_debugfs);
	spin_lock_init(&board->lock);
	platform_set_drvdata(pdev, board);
	board_read_knobs(board, device->knob_files);
	init_completion(&board->display_up);
	debugfs_create_file("await-display", 0400, board->debugfs, board, &await_display_fops);
	debugfs_create_file("await-probes", 0400, board->debugfs, board, &await_probes_fops);

	err = trace_init_board(board);
	if (err) {
		debugfs_remove(board->debugfs);
		return err;
	}

	lines_init(board);
	sink_init(board);
	device->notifier.notifier_call = board_notify;
	bus_register_notifier(&platform_bus_type, &device->notifier);

	return devm_add_action_or_reset(dev, board_release, device) ?: devm_of_platform_populate(dev);
}

/* The children have been shut down by now, and nobody will read debugfs again. */
static void board_shutdown(struct platform_device *pdev)
{
	trace_print(platform_get_drvdata(pdev));
}

static int board_suspend(struct device *dev)
{
	/* Their timers stop while the system sleeps. */
	ramps_settle(dev_get_drvdata(dev));
	trace_mark(dev_get_drvdata(dev), "asleep");
	return 0;
}

static int board_resume(struct device *dev)
{
	trace_mark(dev_get_drvdata(dev), "awake");
	return 0;
}

static DEFINE_NOIRQ_DEV_PM_OPS(board_pm, board_suspend, board_resume);

static const struct of_device_id board_ids[] = {
	{ .compatible = "virtual,panel-board" },
	{}
};

struct platform_driver board_driver = {
	.driver = {
		.name = "virtual-board",
		.of_match_table = board_ids,
		.pm = &board_pm,
	},
	.probe = board_probe,
	.shutdown = board_shutdown,
};
