// SPDX-License-Identifier: GPL-2.0
/*
 * The EDID's EEPROM, with the contents of the board's "edid" property.
 *
 * It runs from LINE_EDID_VDD if that is wired, and otherwise with the panel. It wraps around at
 * its size, rounded up to 128 bytes, and has a segment pointer only if it is larger than 256.
 */

#include "board.h"

#define EEPROM_ADDRESS	0x50
#define SEGMENT_ADDRESS	0x30
#define FLIPPED_BYTE	20

static bool eeprom_answers(struct board *board)
{
	if (!board->eeprom || board->knobs.unplugged)
		return false;

	if (board->knobs.wired & L(EDID_VDD))
		return ramp_is_valid(board, LINE_EDID_VDD, board->knobs.eeprom_delay_us);
	return panel_answers(board);
}

static u8 eeprom_next(struct board *board)
{
	unsigned int at = board->eeprom_segment * 256 + board->eeprom_offset++;
	u8 byte;

	at %= round_up(max(board->eeprom_size, 1), 128);
	byte = at < board->eeprom_size ? board->eeprom[at] : 0xff;

	if (!at)
		trace_mark(board, "eeprom-read");
	return byte ^ (at == FLIPPED_BYTE && board_take(&board->knobs.eeprom_flips));
}

/* One I2C message. Returns -ENXIO if it is not acknowledged. */
int eeprom_message(struct board *board, u16 address, bool read, u8 *data, size_t len)
{
	if (!eeprom_answers(board))
		return -ENXIO;

	if (address == SEGMENT_ADDRESS && !read && board->eeprom_size > 256) {
		if (len)
			board->eeprom_segment = data[0];
		return 0;
	}

	if (address != EEPROM_ADDRESS)
		return -ENXIO;

	if (!read) {
		WARN(len > 1, "the EEPROM was written to\n");
		if (len)
			board->eeprom_offset = data[0];
		return 0;
	}

	if (len && board_take(&board->knobs.eeprom_nacks))
		return -ENXIO;

	for (size_t i = 0; i < len; i++)
		data[i] = eeprom_next(board);
	return 0;
}

void eeprom_stop(struct board *board)
{
	board->eeprom_segment = 0;
}
