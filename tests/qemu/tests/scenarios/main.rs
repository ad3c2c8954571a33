// SPDX-License-Identifier: GPL-2.0

//! The QEMU scenarios. An argument picks those whose name contains it.
//!
//! Booting costs more than most cases do, so they share a few boots.

mod brightness;
mod checkers;
mod chips;
mod desktop;
mod doctor;
mod edid_bus;
mod edid_verdicts;
mod endurance;
mod evidence;
mod fallback;
mod faults;
mod firmware;
mod footprint;
mod hosts;
mod hpd;
mod imx6ul;
mod imx8mp;
mod lifetime;
mod linger;
mod manners;
mod mistakes;
mod panel_timing;
mod panels;
mod power_management;
mod properties;
mod races;
mod ramps;
mod random;
mod sequencing;
mod sharing;
mod speed;
mod strangers;

use auo_qemu::{Feature, Group, Kernel, Machine, Suite};
use std::process::ExitCode;

/// Loads the driver, records what it found, and shows a picture.
const LIGHT: &str =
    "load\nstatus = status\nmodes = modes\non, expect lit, off, sleep 270, expect !vdd";

/// What the DRM core says when a display driver undoes a request that had failed.
const SKIPPING: [&str; 2] = [
    "Skipping disable of already",
    "Skipping unprepare of already",
];

#[track_caller]
fn assert_between(value: f64, least: f64, most: f64) {
    assert!(
        (least..=most).contains(&value),
        "{value} is not between {least} and {most}"
    );
}

macro_rules! groups {
    ($($group:path),* $(,)?) => {
        vec![$((stringify!($group), $group as _)),*]
    };
}

macro_rules! function {
    ($suite:ident, $test:path) => {
        $suite.function(stringify!($test), $test)
    };
    ($suite:ident, needs $feature:expr, $test:path) => {
        $suite.function_with($feature, stringify!($test), $test)
    };
    ($suite:ident, $kernel:expr, $test:path) => {
        $suite.function_on($kernel, stringify!($test), $test)
    };
}

/// The scenarios that run on every kernel, with `extra` in the first and the second boot.
fn on_any_kernel(suite: &mut Suite, kernel: Kernel, extra: [Vec<Group>; 2]) {
    on_any_board(suite, kernel, |machine| machine, extra);
    races(suite, kernel);
}

fn races(suite: &mut Suite, kernel: Kernel) {
    suite.boot(
        Machine::new("races", kernel).racing(),
        groups![
            races::a_slow_case_causes_no_warning,
            races::removal_during_a_modeset,
            races::removal_during_reads
        ],
    );
}

/// Those of them that run on the slow and on the instant `board`.
fn on_any_board(
    suite: &mut Suite,
    kernel: Kernel,
    board: fn(Machine) -> Machine,
    extra: [Vec<Group>; 2],
) {
    let machine = |name| board(Machine::new(name, kernel));
    let [first, second] = extra;

    // The clean-up of regulators comes once in a boot, early, and a shutdown ends it.
    let first = [
        groups![
            firmware::left_lit,
            panels::each_panel_has_its_datasheet_values,
            panels::users_get_a_picture,
            edid_verdicts::valid_edids,
            edid_verdicts::corrupt_and_absent_edids,
            edid_verdicts::policies_and_generic_compatibles,
            edid_verdicts::the_kernels_override_wins,
            edid_verdicts::dumps_from_shipped_laptops,
            edid_bus::faulty_buses,
            edid_bus::extension_blocks,
            faults::hardware_faults_lvds,
            panel_timing::accepted,
            panel_timing::refused,
            chips::the_usual_probe_late,
            chips::the_usual_suspend,
            chips::the_usual_unload,
        ],
        first,
        groups![power_management::power_off],
    ];
    let second = [
        groups![
            sharing::a_splash_holds_its_rail,
            sequencing::lvds,
            sequencing::edp,
            sequencing::other_pins,
            hpd::sources_and_spikes,
            hpd::cable_unplugged,
            firmware::powered_by_others,
            properties::right_and_wrong,
            lifetime::unbind_and_unload,
            power_management::suspend,
            faults::hardware_faults_edp,
        ],
        second,
        groups![power_management::reboot],
    ];

    suite.boot(machine("first"), first.concat());
    suite.boot(machine("second"), second.concat());

    let mut third: Vec<Group> = groups![
        manners::with_our_driver,
        firmware::half_on,
        firmware::powered_and_dark,
        faults::under_a_host_that_enables_first,
        linger::is_taken_over,
        linger::is_bounded,
        linger::is_refused,
        sharing::with_one_of_ours,
        sharing::the_light_ends_with_the_power,
        brightness::belongs_to_the_user,
        brightness::firmwares_picture_ends,
        strangers::another_panel,
        strangers::something_else_on_the_bus,
        strangers::no_edid,
        power_management::a_supplier_on_a_bus_that_suspends,
        hosts::a_takeover_needs_no_aux,
        hosts::polls_back_off,
        hosts::aux_that_is_dead_at_probe,
        hosts::probing_a_dark_connector,
        hosts::a_silent_channel_is_not_held_against_the_panel,
        hosts::status_is_made_once_for_each_reading,
        ramps::no_time_is_waited_twice,
        ramps::the_delays_in_force,
        edid_bus::pin_4,
        edid_bus::a_probe_that_is_held_up,
        edid_verdicts::depth,
        evidence::firmwares_picture_stays,
        evidence::the_edid_policy_costs_no_picture,
        evidence::a_panel_is_not_given_up_early,
        evidence::a_host_that_never_asks_for_modes,
        evidence::a_host_that_loads_a_module,
    ];
    // These need modules that the small kernels lack.
    if !matches!(kernel, Kernel::Debug | Kernel::Armv7) {
        third.append(&mut groups![
            firmware::behind_a_passive_regulator,
            faults::behind_a_fixed_regulator,
            sharing::the_rails_provider_goes,
            fallback::who_gets_the_device,
            sharing::with_a_panel_of_the_kernels,
        ]);
    } else {
        third.append(&mut groups![sharing::a_pin]);
    }
    suite.boot(machine("third"), third);

    // Without the kernel's own ordering of devices. The checkers would make the rest slow.
    let mut unordered: Vec<Group> = groups![properties::late_providers];
    if kernel != Kernel::Debug {
        unordered.append(&mut groups![
            chips::the_usual_light,
            chips::ways::the_sn65dsi86s_ways,
            chips::the_usual_probe_late
        ]);
    }
    suite.boot(machine("late").options("fw_devlink=off"), unordered);
}

fn counting(name: &str) -> Machine {
    Machine::new(name, Kernel::Stock).options("slab_debug=F")
}

fn built_in(suite: &mut Suite, kernel: Kernel) {
    suite.boot(
        Machine::new("built-in", kernel).options("panel_auo.edid_policy=ignore"),
        groups![properties::built_in],
    );
}

fn main() -> ExitCode {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let mut suite = Suite::new(&filter);

    // These are not part of `make test`.
    match filter.as_str() {
        "soak" => {
            suite.boot(counting("soak"), groups![endurance::soak]);
            suite.boot(counting("soak").instant(), groups![endurance::soak]);
        }
        "armv7/" => on_any_kernel(&mut suite, Kernel::Armv7, Default::default()),
        "cfi/" => on_any_kernel(&mut suite, Kernel::Cfi, Default::default()),
        "rt/" => on_any_kernel(&mut suite, Kernel::Rt, Default::default()),
        "bare/" => {
            on_any_kernel(&mut suite, Kernel::Bare, Default::default());
            let doctor = Machine::new("doctor", Kernel::Bare);
            suite.boot(doctor, groups![doctor::without_debugfs]);
        }
        "built_in" => built_in(&mut suite, Kernel::Armv7),
        "arm64/" => built_in(&mut suite, Kernel::Arm64),
        _ => usual(&mut suite),
    }
    suite.run()
}

fn usual(suite: &mut Suite) {
    // The longest first, so that the processors finish together.
    let sweeps = [
        groups![checkers::allocation_faults_lvds],
        groups![checkers::allocation_faults_edp],
    ];
    on_any_kernel(suite, Kernel::Debug, sweeps);
    function!(suite, random::a_fixed_sample);
    if Kernel::Stock.is_debians() {
        function!(suite, mistakes::a_fixed_sample);
    } else {
        let reason = "the worked boards are written for the trees of Debian's kernel";
        suite.skip("mistakes::a_fixed_sample", reason);
    }
    function!(suite, random::the_oracle_fails_on_a_spoiled_run);
    chips::schedule(suite);
    desktop::schedule(suite);
    doctor::schedule(suite);
    suite.boot(
        counting("endurance"),
        groups![endurance::two_hundred_loads, endurance::a_thousand_cycles],
    );
    function!(suite, speed::near_the_floor_and_ahead_of_the_c_drivers);
    function!(suite, speed::the_price_of_lingering_is_its_length);
    // Without them, panel-edp oopses when a bridge chip is unbound.
    let bridges = Feature::CountedBridges;
    function!(suite, needs bridges, speed::under_each_display_driver);
    function!(suite, needs bridges, hosts::cannot_tell_us_from_panel_edp);
    function!(suite, Kernel::Debug, checkers::defects_are_noticed);
    footprint::schedule(suite);
    suite.boot(
        Machine::new("hibernation", Kernel::Stock).roomy(),
        groups![power_management::hibernation],
    );
    on_any_kernel(suite, Kernel::Stock, Default::default());
    suite.boot(
        Machine::new("peers", Kernel::Stock),
        groups![
            manners::with_the_kernels,
            hosts::panel_edp_resumes,
            ramps::no_margin_is_noticed
        ],
    );
    function!(suite, manners::rotation_reaches_a_connector_that_never_asks);
    let panels: Vec<Group> = groups![imx6ul::b133ew01, imx6ul::b133ew04, imx6ul::b133xw04];
    for panel in panels {
        let name = panel.0.replace("::", "-");
        suite.boot(Machine::new(&name, Kernel::Imx6ul), vec![panel]);
    }
    function!(suite, Kernel::Imx8mp, imx8mp::the_worked_board_boots);
    function!(suite, Kernel::Imx8mp, imx8mp::an_inverted_rail_is_noticed);
    // The instant board and the other series share their boots, for as long as there is one.
    on_any_board(suite, Kernel::Other, Machine::instant, Default::default());
    races(suite, Kernel::Other);
    if Kernel::Other.absence().is_some() {
        on_any_board(suite, Kernel::Stock, Machine::instant, Default::default());
    }
    if Kernel::Stock.is_debians() {
        function!(suite, footprint::text_and_data_are_less_than_panel_simples);
    } else {
        suite.skip(
            "footprint::text_and_data_are_less_than_panel_simples",
            "the sizes are compared on Debian's kernel",
        );
    }
    function!(
        suite,
        Kernel::Debug,
        checkers::a_guest_that_never_ends_is_noticed
    );
}
