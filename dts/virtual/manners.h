/* SPDX-License-Identifier: GPL-2.0 */
/* The manners of real display drivers, for the knob "manners". Paths are under drivers/gpu/drm. */

#ifndef VIRTUAL_MANNERS_H
#define VIRTUAL_MANNERS_H

/* mediatek/mtk_dp.c reads the DPCD inside its wait for HPD until it has it, and returns that error. */
#define MANNER_HPD_READS_DPCD	0
/* Once it has found its panel, it has AUX only while its link is on. It rests 20 ms after that. */
#define MANNER_AUX_WITH_LINK	1
/* analogix_dp_core.c with force-hpd, and anx7625.c with an interrupt, claim HPD at once. */
#define MANNER_HPD_AT_ONCE	2
/*
 * msm/dp/dp_display.c and analogix_dp_core.c are runtime-suspended while their link is off and
 * nobody uses AUX. Ending the link switches AUX off, until the next runtime resume or link.
 */
#define MANNER_RUNTIME_PM	3
/* mtk_dp.c and tegra/sor.c put the sink to sleep before the video ends, and wake it for the next. */
#define MANNER_SLEEPS_SINK	4
/* sun4i/sun4i_tcon.c sends LVDS only to a panel-lvds, and takes its depth from the one bus format. */
#define MANNER_NEEDS_PANEL_LVDS	5
/* rockchip/rockchip_rgb.c applies the connector's bus format to its 24-bit bus to a bridge. */
#define MANNER_PARALLEL_BUS	6
/* rockchip/rockchip_lvds.c takes the mapping from the panel's node, and has another default. */
#define MANNER_READS_MAPPING	7
/* analogix_dp_core.c stays resumed for 100 ms after a transfer or a wait for HPD. */
#define MANNER_AUTOSUSPENDS	8
/* It also waits up to 100 ms for HPD before each transfer. */
#define MANNER_AUX_AWAITS_HPD	9
/* logicvc and sti leave their output as it is when the system suspends. */
#define MANNER_NEVER_SUSPENDS	10
/* msm binds its GPU when the panel on its AUX bus has probed, and that loads a devfreq governor. */
#define MANNER_LOADS_MODULE	11
/*
 * The outputs go off before any device suspends, and come back after all have resumed. msm_kms.c and
 * mtk_drm_drv.c do that in their prepare and complete. Rockchip's and Tegra's DRM device is another
 * device than the panel's parent, and is taken to resume after the panel.
 */
#define MANNER_RESUMES_LAST	12

/* The rest call the panel themselves, without the panel bridge, and never ask for its rotation. */
#define MANNER_DIRECT		16
/* tegra/sor.c chooses its link from the DPCD before it prepares the panel. */
#define MANNER_DPCD_FIRST	17
/* stm/lvds.c, sun4i and logicvc start the video before prepare, and end it after unprepare. */
#define MANNER_VIDEO_FIRST	18
/*
 * analogix-anx6345.c enables first and prepares after, and ends the video before it disables. It
 * reads the EDID itself, once, between a prepare and an unprepare.
 */
#define MANNER_ENABLE_FIRST	19
/* sti/sti_dvo.c has video only between its enable and its disable, and never prepares the panel. */
#define MANNER_NEVER_PREPARES	20
/* tegra/dpaux.c has AUX only inside get_modes, and from the start of enable to that of unprepare. */
#define MANNER_AUX_ON_DEMAND	21
/*
 * It takes the panel only if HPD is high within 250 ms, and reports it connected only while that is
 * so. It first switches its own "vdd-supply" on for good, if it has one.
 */
#define MANNER_NEEDS_HPD	22
/* logicvc/logicvc_interface.c never ends the video that it has once started. */
#define MANNER_KEEPS_VIDEO	23

#define M(name)			(1 << MANNER_##name)

#endif
