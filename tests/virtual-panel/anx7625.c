// SPDX-License-Identifier: GPL-2.0
/*
 * An ANX7625, for the kernel's anx7625.c. By that driver's comments and checks:
 *
 * - It has no HPD, AUX or picture until it has loaded its firmware, which may fail. The property
 *   "failed-loads" says how many power-ups do.
 * - The firmware shares the registers, so a reserved one must be written to change the page.
 * - The picture's size must be right, and its horizontal porches and sync must be even. A porch
 *   has at least 8 pixels.
 *
 * That it needs a power cycle after each picture is inferred: the driver forces one wherever the
 * board lets it. The driver allows 20 ms for the load and 40 for a restart of the firmware; the
 * times here are guesses within those. USB-C, HDCP, audio and the PLL are plain memory.
 */

#include <linux/bitfield.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/of.h>
#include <linux/unaligned.h>

#include <drm/display/drm_dp_helper.h>

#include "mcu.h"

#define LOAD_US			15000
#define RESTART_US		20000
#define LEAST_PORCH		8

enum { PAGE_TCPC, PAGE_TX0, PAGE_TX1, PAGE_TX2, PAGE_RX0, PAGE_RX1, PAGE_RX2, NO_PAGE };

static const u8 reserved_regs[CHIP_PAGES] = {
	[PAGE_TX0] = 0xd1, [PAGE_TX1] = 0x60, [PAGE_RX0] = 0x39, [PAGE_RX1] = 0x7f,
};

/* PAGE_RX0 */
#define REG_FLASH		0x05
#define   FLASH_LOADED		BIT(7)
#define REG_AUX_ADDRESS		0x11
#define REG_AUX_CONTROL		0x14
#define   AUX_FAILED		BIT(0)
#define   AUX_GO		BIT(4)
#define   AUX_NO_DATA		BIT(5)
#define REG_AUX_DATA		0x15
#define REG_AUX_COMMAND		0x27
#define   COMMAND_REQUEST	GENMASK(3, 0)
#define   COMMAND_LENGTH	GENMASK(7, 4)
#define REG_AV			0x28
#define   AV_MUTE		BIT(4)
#define   AV_INPUT_ON		BIT(5)
#define REG_MASK		0x43
#define REG_CHANGES		0x44
#define REG_STATUS		0x45
#define   STATUS_HPD		BIT(7)
#define REG_GPIO		0x49
#define   GPIO_IS_HPD		BIT(6)
#define REG_MCU			0x88
#define   MCU_RESET		BIT(6)

/* PAGE_RX2 */
#define REG_HEIGHT		0x14
#define REG_WIDTH		0x1b
#define REG_FRONT_PORCH		0x1d
#define REG_SYNC		0x1f
#define REG_BACK_PORCH		0x21

struct anx7625 {
	struct mcu mcu;
	struct irq_domain *irq_domain;

	/* The board's lock guards these three. */
	u32 failed_loads;
	bool powered;
	ktime_t loaded_at;

	/* The page in use, and those whose reserved register has been written since their last use */
	unsigned int page;
	unsigned long announced;
	bool reported_hpd;
};

static struct anx7625 *anx7625_of(struct chip *chip)
{
	return container_of(chip, struct anx7625, mcu.chip);
}

static void anx7625_edge(struct chip *chip, unsigned int line)
{
	struct anx7625 *anx = anx7625_of(chip);

	mcu_edge(chip, line);
	if (anx->powered == bridge_has_power(chip->board))
		return;

	anx->powered = !anx->powered;
	anx->loaded_at = KTIME_MAX;
	if (anx->powered && !board_take(&anx->failed_loads)) {
		mcu_start(&anx->mcu, LOAD_US);
		anx->loaded_at = anx->mcu.due;
	}
}

static bool anx7625_is_loaded(struct anx7625 *anx)
{
	guard(spinlock_irqsave)(&anx->mcu.chip.board->lock);
	return !ktime_before(ktime_get(), anx->loaded_at);
}

static void anx7625_reset_mcu(struct anx7625 *anx, bool held)
{
	bool loaded = anx7625_is_loaded(anx);

	guard(spinlock_irqsave)(&anx->mcu.chip.board->lock);

	if (held)
		mcu_stop(&anx->mcu);
	else if (loaded && !anx->mcu.started)
		mcu_start(&anx->mcu, RESTART_US);
}

/* Notes a change of HPD in the registers, and returns whether that is to interrupt. */
static bool anx7625_report_hpd(struct anx7625 *anx)
{
	u8 *regs = anx->mcu.chip.regs[PAGE_RX0];

	guard(mutex)(&anx->mcu.chip.lock);

	if (!READ_ONCE(anx->mcu.running) || anx->reported_hpd == READ_ONCE(anx->mcu.hpd))
		return false;

	anx->reported_hpd = !anx->reported_hpd;
	regs[REG_CHANGES] |= STATUS_HPD;
	return !(regs[REG_MASK] & STATUS_HPD);
}

static void anx7625_work(struct chip *chip)
{
	struct anx7625 *anx = anx7625_of(chip);

	chip_update(chip);
	if (anx7625_report_hpd(anx))
		generic_handle_domain_irq_safe(anx->irq_domain, 0);
	mcu_train(chip);
}

/* The driver can be told of no short reply, so the firmware asks for the rest. */
static bool anx7625_transfer(struct chip *chip)
{
	u8 *regs = chip->regs[PAGE_RX0];
	u8 command = regs[REG_AUX_COMMAND];
	struct drm_dp_aux_msg msg = {
		.request = FIELD_GET(COMMAND_REQUEST, command),
		.address = get_unaligned_le24(&regs[REG_AUX_ADDRESS]) & GENMASK(19, 0),
		.buffer = &regs[REG_AUX_DATA],
		.size = regs[REG_AUX_CONTROL] & AUX_NO_DATA ? 0 : FIELD_GET(COMMAND_LENGTH, command) + 1,
	};

	do {
		ssize_t done = link_insist(chip, &msg);

		if (done < 0 || msg.reply || (!done && msg.size))
			return false;

		msg.buffer += done;
		msg.size -= done;
	} while (msg.size);
	return true;
}

static void anx7625_reset(struct chip *chip)
{
	struct anx7625 *anx = anx7625_of(chip);

	anx->page = NO_PAGE;
	anx->announced = 0;
	anx->reported_hpd = false;
}

static bool anx7625_answers(struct chip *chip, unsigned int page, const struct i2c_msg *msg)
{
	struct anx7625 *anx = anx7625_of(chip);

	if (!(msg->flags & I2C_M_RD) && msg->len == 2 && msg->buf[0] == reserved_regs[page]) {
		__set_bit(page, &anx->announced);
		return true;
	}

	if (__test_and_clear_bit(page, &anx->announced) || anx->page == NO_PAGE)
		anx->page = page;
	return anx->page == page;
}

static u8 anx7625_read(struct chip *chip, unsigned int page, u8 reg)
{
	struct anx7625 *anx = anx7625_of(chip);

	if (page == PAGE_RX0 && reg == REG_FLASH)
		return anx7625_is_loaded(anx) ? FLASH_LOADED : 0;
	if (page == PAGE_RX0 && reg == REG_GPIO)
		return READ_ONCE(anx->mcu.running) ? GPIO_IS_HPD : 0;
	if (page == PAGE_RX0 && reg == REG_STATUS)
		return READ_ONCE(anx->mcu.hpd) ? STATUS_HPD : 0;
	return chip->regs[page][reg];
}

static void anx7625_write(struct chip *chip, unsigned int page, u8 reg, u8 value)
{
	struct anx7625 *anx = anx7625_of(chip);
	u8 *regs = chip->regs[page];
	u8 cleared = regs[reg] & ~value;

	regs[reg] = value;
	if (page != PAGE_RX0)
		return;

	if (reg == REG_MCU)
		anx7625_reset_mcu(anx, value & MCU_RESET);
	else if (reg == REG_AV && cleared & AV_INPUT_ON)
		mcu_end_picture(&anx->mcu);
	else if (reg == REG_AUX_CONTROL && value & AUX_GO && READ_ONCE(anx->mcu.running))
		regs[reg] = anx7625_transfer(chip) ? 0 : AUX_FAILED;
}

static bool anx7625_takes_timing(struct chip *chip)
{
	const u8 *regs = chip->regs[PAGE_RX2];
	u16 front = get_unaligned_le16(&regs[REG_FRONT_PORCH]);
	u16 sync = get_unaligned_le16(&regs[REG_SYNC]);
	u16 back = get_unaligned_le16(&regs[REG_BACK_PORCH]);

	return chip_has_size(chip, &regs[REG_WIDTH], &regs[REG_HEIGHT]) &&
	       !((front | sync | back) & 1) && min(front, back) >= LEAST_PORCH;
}

static bool anx7625_streams(struct chip *chip)
{
	return (chip->regs[PAGE_RX0][REG_AV] & (AV_MUTE | AV_INPUT_ON)) == AV_INPUT_ON &&
	       anx7625_takes_timing(chip) && mcu_has_link(mcu_of(chip));
}

static int anx7625_map_irq(struct irq_domain *domain, unsigned int irq, irq_hw_number_t pin)
{
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	return 0;
}

static const struct irq_domain_ops anx7625_irq_ops = {
	.map = anx7625_map_irq,
	.xlate = irq_domain_xlate_onecell,
};

static void anx7625_release_irq(void *domain)
{
	irq_dispose_mapping(irq_find_mapping(domain, 0));
	irq_domain_remove(domain);
}

/* The bus's device also stands for the controller that the interrupt pin is wired to. */
static int anx7625_init(struct chip *chip, struct device *dev)
{
	struct anx7625 *anx = anx7625_of(chip);

	anx->loaded_at = KTIME_MAX;
	of_property_read_u32(dev->of_node, "failed-loads", &anx->failed_loads);

	anx->irq_domain = irq_domain_create_linear(dev_fwnode(dev), 1, &anx7625_irq_ops, NULL);
	if (!anx->irq_domain)
		return -ENOMEM;

	return devm_add_action_or_reset(dev, anx7625_release_irq, anx->irq_domain) ?:
	       mcu_init(chip, dev);
}

static const struct chip_model anx7625_model = {
	.size = sizeof(struct anx7625),
	.addresses = {
		[PAGE_TCPC] = 0x2c, [PAGE_TX0] = 0x38, [PAGE_TX1] = 0x3d, [PAGE_TX2] = 0x39,
		[PAGE_RX0] = 0x3f, [PAGE_RX1] = 0x42, [PAGE_RX2] = 0x2a,
	},
	.init = anx7625_init,
	.edge = anx7625_edge,
	.work = anx7625_work,
	.reset = anx7625_reset,
	.answers = anx7625_answers,
	.read = anx7625_read,
	.write = anx7625_write,
	.streams = anx7625_streams,
};

static const struct of_device_id anx7625_ids[] = {
	{ .compatible = "virtual,anx7625-bus", .data = &anx7625_model },
	{}
};

struct platform_driver anx7625_driver = {
	.driver = { .name = "virtual-anx7625", .of_match_table = anx7625_ids },
	.probe = chip_probe,
};
