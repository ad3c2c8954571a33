// SPDX-License-Identifier: GPL-2.0
/*
 * The record of edges and marks: a line of "nanoseconds name value" for each, in the debugfs file
 * "trace". The name of a mark starts with "@". Writing a name to "mark" adds one.
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/timekeeping.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "board.h"

void trace_add_locked(struct board *board, const char *name, bool value)
{
	struct event *event = &board->events[board->event_count];

	lockdep_assert_held(&board->lock);

	if (WARN_ONCE(board->event_count == board->knobs.trace_entries, "the trace is full\n"))
		return;

	event->ns = ktime_get_boottime_ns();
	event->value = value;
	strscpy(event->name, name);
	board->event_count++;
}

void trace_mark(struct board *board, const char *name)
{
	char mark[sizeof_field(struct event, name)] = "@";

	strscpy(mark + 1, name, sizeof(mark) - 1);

	guard(spinlock_irqsave)(&board->lock);
	trace_add_locked(board, mark, true);
}

/* Events never change once they are counted. */
static struct event *event_at(struct board *board, loff_t index)
{
	guard(spinlock_irqsave)(&board->lock);
	return index < board->event_count ? &board->events[index] : NULL;
}

void trace_print(struct board *board)
{
	struct event *event;

	for (int i = 0; (event = event_at(board, i)); i++)
		dev_info(board->dev, "trace: %llu %s %u\n", event->ns, event->name, event->value);
}

static void *trace_start(struct seq_file *file, loff_t *index)
{
	return event_at(file->private, *index);
}

static void *trace_next(struct seq_file *file, void *event, loff_t *index)
{
	return event_at(file->private, ++*index);
}

static void trace_stop(struct seq_file *file, void *event)
{
}

static int trace_show(struct seq_file *file, void *data)
{
	struct event *event = data;

	seq_printf(file, "%llu %s %u\n", event->ns, event->name, event->value);
	return 0;
}

static const struct seq_operations trace_sops = {
	.start = trace_start,
	.next = trace_next,
	.stop = trace_stop,
	.show = trace_show,
};
DEFINE_SEQ_ATTRIBUTE(trace);

static ssize_t mark_write(struct file *file, const char __user *user, size_t count, loff_t *pos)
{
	char name[sizeof_field(struct event, name) - 1] = "";

	if (count >= sizeof(name))
		return -ENAMETOOLONG;
	if (copy_from_user(name, user, count))
		return -EFAULT;

	trace_mark(file->private_data, strim(name));
	return count;
}

static const struct file_operations mark_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = mark_write,
};

static void free_events(void *events)
{
	vfree(events);
}

int trace_init_board(struct board *board)
{
	board->events = vcalloc(board->knobs.trace_entries, sizeof(*board->events));
	if (!board->events)
		return -ENOMEM;

	debugfs_create_file("trace", 0400, board->debugfs, board, &trace_fops);
	debugfs_create_file("mark", 0200, board->debugfs, board, &mark_fops);
	return devm_add_action_or_reset(board->dev, free_events, board->events);
}
