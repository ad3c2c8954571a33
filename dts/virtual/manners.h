/* SPDX-License-Identifier: GPL-2.0 */
/* The manners of real display drivers, for the knob "manners". Paths are under drivers/gpu/drm. */

#ifndef VIRTUAL_MANNERS_H
#define VIRTUAL_MANNERS_H

/* mediatek/mtk_dp.c reads the DPCD inside its wait for HPD, and returns that error. */
#define MANNER_HPD_READS_DPCD	0
/* Once it has found its panel, it also has AUX only while its link is on. */
#define MANNER_AUX_WITH_LINK	1
/* analogix_dp_core.c with force-hpd, and anx7625.c with an interrupt, claim HPD at once. */
#define MANNER_HPD_AT_ONCE	2
/* msm/dp/dp_aux.c is runtime-suspended, and so reset, after each wait and each transfer. */
#define MANNER_RUNTIME_PM	3
/* mtk_dp.c and tegra/sor.c put the sink to sleep before the video ends, and wake it to train. */
#define MANNER_SLEEPS_SINK	4
/* sun4i/sun4i_tcon.c sends parallel RGB unless the panel is compatible with panel-lvds. */
#define MANNER_NEEDS_PANEL_LVDS	5
/* rockchip/rockchip_rgb.c applies the connector's bus format to its 24-bit bus to a bridge. */
#define MANNER_PARALLEL_BUS	6
/* rockchip/rockchip_lvds.c takes the mapping from the panel's node, and has another default. */
#define MANNER_READS_MAPPING	7

/* The rest call the panel themselves, without the panel bridge, and never ask for its rotation. */
#define MANNER_DIRECT		8
/* tegra/sor.c chooses its link from the DPCD before it prepares the panel. */
#define MANNER_DPCD_FIRST	9
/* stm/lvds.c, sun4i and logicvc start the video before prepare, and end it after unprepare. */
#define MANNER_VIDEO_FIRST	10
/* analogix-anx6345.c prepares in get_modes, and otherwise enables first and prepares after. */
#define MANNER_ENABLE_FIRST	11
/* sti/sti_dvo.c enables and disables the panel, and never prepares it. */
#define MANNER_NEVER_PREPARES	12

#define M(name)			(1 << MANNER_##name)

#endif
