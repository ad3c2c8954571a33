/* SPDX-License-Identifier: GPL-2.0 */
/* The lines of the virtual board, for its device trees and its kernel module. */

#ifndef VIRTUAL_LINES_H
#define VIRTUAL_LINES_H

/* Rails */
#define LINE_SUPPLY		0
#define LINE_EDID_VDD		1
#define LINE_VLED		2
#define LINE_TOUCH_VDD		3

/* GPIOs. If LINE_ENABLE is wired, it switches LINE_SUPPLY through to the panel. */
#define LINE_ENABLE		4
#define LINE_HPD		5
#define LINE_BL_EN		6
#define LINE_TOUCH_RST_N	7
#define LINE_TOUCH_EN		8
#define LINE_SELF_TEST		9
#define LINE_DCR		10

/* What else can be seen at the panel */
#define LINE_PWM		11
#define LINE_VIDEO		12
#define LINE_AUX		13
#define LINE_VDD		14
#define LINE_LIT		15

/* With a bridge chip: its rail, its enable pin, the controller's video into it, and its link */
#define LINE_BRIDGE_VDD		16
#define LINE_BRIDGE_EN		17
#define LINE_SOURCE		18
#define LINE_STREAM		19

/* The reset pin that some of those chips have */
#define LINE_BRIDGE_RST_N	20

#define LINE_COUNT		21

/* For the properties that are sets of lines */
#define L(name)			(1 << LINE_##name)

#endif
