/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A virtual board with one panel on it. It is hardware, not an oracle: it knows nothing of any
 * panel driver or datasheet, answers only when it has power, and records every edge.
 */

#ifndef VIRTUAL_BOARD_H
#define VIRTUAL_BOARD_H

#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "lines.h"
#include "manners.h"

struct drm_dp_aux_msg;

/* Nine bits at 100 kHz */
#define I2C_BYTE_US	90

/* Each is a property of the board's node and a file in its debugfs folder, spelled with dashes. */
struct knobs {
	u32 wired;		/* the lines that exist */
	u32 unwired;		/* less these */
	u32 cut;		/* the lines whose wire is broken, and which stay low */
	u32 firmware_on;	/* the lines that are high at the start */
	u32 arrived;		/* providers with the property "late" may probe */
	u32 unplugged;		/* the panel is not there */
	u32 stuck;		/* an eDP panel is silent until VDD has fallen */
	u32 untrainable;	/* it answers, but its link fails until VDD has fallen so often */
	u32 unreadable;		/* the pins that cannot be read back */
	u32 pin_free_us;	/* giving a pin up takes this long */
	u32 ramp_us;		/* each rail's rise, and its fall */
	u32 first_frames;	/* from the controller's enable to valid video */
	u32 manners;		/* the display driver's, from manners.h */
	u32 bridge_us;		/* what a bridge chip takes between prepare and video */
	u32 hpd_delay_us;	/* from VDD to HPD and a working AUX channel */
	u32 hpd_spike_us;	/* HPD is also high for this long as VDD rises */
	u32 hpd_skips;		/* so many power-ups raise no HPD */
	u32 training_us;	/* link training */
	u32 eeprom_delay_us;	/* from a valid supply of its own until it answers */
	u32 eeprom_nacks;	/* so many reads are refused */
	u32 eeprom_flips;	/* so many reads of byte 20 have a bit flipped */
	u32 ddc_max_read;	/* the DDC controller's limits, or 0 */
	u32 ddc_max_msgs;
	u32 ddc_hold_up_us;	/* the first answered transfer returns this much later */
	u32 aux_dead_us;	/* until a transfer fails while the controller's AUX is off */
	u32 aux_defers;		/* so many I2C-over-AUX requests are deferred */
	u32 native_defers;	/* so many reads of the DPCD are deferred */
	u32 aux_max_reply;	/* bytes in an I2C-over-AUX reply */
	u32 dpcd_backlight;	/* the DPCD controls the backlight */
	u32 fail_nth;		/* counts fallible calls down; the one that reaches 0 fails */
	u32 trace_entries;
};

struct event {
	u64 ns;
	char name[15];
	u8 value;
};

#define RAMP_COUNT	5

struct ramp {
	struct hrtimer timer;
	struct board *board;
	unsigned int line;
	/* The end of its last rise or fall */
	ktime_t due;
	bool on;
	bool valid;
	bool live;
};

struct board {
	struct device *dev;
	struct dentry *debugfs;
	struct knobs knobs;

	/* Guards the lines, the panel's state and the trace. */
	spinlock_t lock;
	unsigned long lines;
	struct ramp ramps[RAMP_COUNT];
	/* The lines that are on their way */
	unsigned long moving;
	bool powered;
	bool ready;
	bool bridge_awake;
	struct hrtimer ready_timer;
	struct hrtimer spike_timer;
	/* Woken when HPD rises, and when a line has arrived */
	wait_queue_head_t wait;

	/* A provider with the property "sleeps" has deferred once; it is suspended. */
	bool deferred;
	bool bus_asleep;

	/* Done while there is a DRM device */
	struct completion display_up;

	struct event *events;
	unsigned int event_count;

	/* The bus that the EEPROM is on serialises these. */
	const u8 *eeprom;
	int eeprom_size;
	u8 eeprom_segment;
	u8 eeprom_offset;

	/* Up to the end of the eDP backlight registers */
	u8 dpcd[0x730];
	/* When a sink that was asleep, and has been spoken to, answers again */
	ktime_t awake_at;

	/* The controller's picture */
	u16 source_width;
	u16 source_height;
	u32 frame_us;
	bool garbled;
};

/* The board that a child device is part of */
static inline struct board *board_of(struct device *dev)
{
	return dev_get_drvdata(dev->parent);
}

/* board.c */
bool board_take(u32 *count);
bool board_fails(struct board *board);
bool board_withholds(struct device *provider);
bool board_defers(struct device *provider);
bool board_bus_is_asleep(struct device *provider);
extern const struct dev_pm_ops board_provider_pm;
void board_delay(unsigned int us);
void board_await_tick(void);
void board_note_probe(struct board *board, unsigned long action, struct device *dev);

/* lines.c */
extern const char *const line_names[LINE_COUNT];
void lines_init(struct board *board);
void lines_exit(struct board *board);
void line_set(struct board *board, unsigned int line, bool high);
bool line_get(struct board *board, unsigned int line);
bool line_drive(struct board *board, unsigned int line, bool high);
void lines_update(struct board *board);
bool bridge_has_power(struct board *board);
bool panel_answers(struct board *board);

/* ramp.c */
void ramps_init(struct board *board);
bool ramps_settle(struct board *board);
void ramps_exit(struct board *board);
void ramp_switch(struct board *board, unsigned int line, bool on);
bool ramp_is_on(struct board *board, unsigned int line);
bool ramp_is_valid(struct board *board, unsigned int line, unsigned int us);

/* trace.c */
int trace_init_board(struct board *board);
void trace_add_locked(struct board *board, const char *name, bool value);
void trace_mark(struct board *board, const char *name);
void trace_print(struct board *board);

/* ddc.c */
u32 bus_functionality(struct i2c_adapter *adapter);
int bus_add(struct device *dev, struct i2c_adapter *adapter, const struct i2c_algorithm *algorithm);

/* eeprom.c */
int eeprom_message(struct board *board, u16 address, bool read, u8 *data, size_t len);
void eeprom_stop(struct board *board);

/* sink.c */
void sink_init(struct board *board);
void sink_reset(struct board *board);
bool sink_is_asleep(struct board *board);
ssize_t sink_transfer(struct board *board, struct drm_dp_aux_msg *msg);

/* defects.c, load.c, suspend.c */
void defects_init(struct dentry *root);
void load_init(struct dentry *root);
void suspend_init(void);

extern struct dentry *virtual_debugfs;
extern struct platform_driver board_driver, ddc_driver, display_driver, dsi_driver, gpio_driver;
extern struct platform_driver neighbour_driver, pwm_driver, rail_driver, sn65dsi86_driver;

#endif
