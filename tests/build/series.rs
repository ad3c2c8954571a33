// SPDX-License-Identifier: GPL-2.0

//! Which kernel series the demo and the tests take, as backports move on.

use crate::machine::*;

/// A cache with today's list of backports' packages, which has these releases.
fn backports(releases: &[&str]) -> Machine {
    let names = |release| {
        // Only the plain arm64 kernel is of use.
        format!("linux-modules-{release}+deb13-arm64\nlinux-modules-7.3.1+deb13-rt-arm64\n")
    };
    let machine = Machine::new();
    machine.write(
        "cache/backports",
        &String::from_iter(releases.iter().map(names)),
    );
    machine
}

/// The kernels without checkers that `make test-qemu` would set up.
fn kernels(machine: &Machine, arguments: &[&str]) -> String {
    let call = [&["-n", "test-qemu", "CACHE=@/cache"], arguments].concat();
    let commands = machine.make(&call).unwrap();
    let series = commands
        .split_whitespace()
        .filter_map(|word| word.strip_suffix("/stock").or(word.strip_suffix("/plain")));
    Vec::from_iter(series).join(" ")
}

#[test]
fn the_newest_supported_series_leads() {
    for (releases, expected) in [
        (&["7.2.12", "7.3.4"][..], "7.3 6.12"),
        (&["7.3.9", "7.4.1"], "7.3 6.12"),
        (&["7.1.9", "7.2.12", "7.30.1"], "7.2 6.12"),
        (&["7.4.9", "7.5.1"], "6.12"),
    ] {
        let machine = backports(releases);
        assert_eq!(kernels(&machine, &[]), expected);
        assert_eq!(
            run(&machine, "scripts/setup-series every", ""),
            (true, "".into())
        );
    }

    let machine = backports(&["7.2.12", "7.3.4"]);
    assert_eq!(kernels(&machine, &["SERIES=7.2"]), "7.2 6.12");
    assert_eq!(kernels(&machine, &["SERIES=6.12"]), "6.12 7.3");
    assert_eq!(kernels(&machine, &["OTHER_SERIES=7.2"]), "7.3 7.2");
}

#[test]
fn the_scenarios_are_told_that_the_other_series_is_gone() {
    for (release, series, other) in [("7.3.9", "7.3", "6.12"), ("7.4.1", "6.12", "")] {
        let machine = backports(&[release]);
        machine.write("cache/tools/.done", "");
        machine.tool("later/bwrap", "");
        machine.write("later/bwrap", "#!/bin/sh\nprintf '[%s]' \"$@\"\n");
        let (_, arguments) = run(&machine, "scripts/in-root true", "");
        let expected = format!("[SERIES][{series}][--setenv][OTHER_SERIES][{other}]");
        assert!(arguments.contains(&expected), "{arguments}");
    }
}

#[test]
fn a_series_in_the_cache_outlives_its_packages() {
    let machine = backports(&["7.4.1"]);
    machine.write("cache/linux-7.2/debian/.done", "");
    assert_eq!(kernels(&machine, &[]), "7.2 6.12");

    // Nobody is asked while the cache has what is wanted.
    machine.write("cache/linux-7.3/debian/.done", "");
    machine.remove("cache/backports");
    assert_eq!(
        run(&machine, "scripts/setup-series every", ""),
        (true, "".into())
    );
}

#[test]
fn an_old_list_is_fetched_again_and_serves_if_that_fails() {
    let machine = backports(&["7.3.4"]);
    machine.tool("later/mmdebstrap", "no network");
    let script = "touch -d '2 days ago' $CACHE/backports; scripts/setup-series && scripts/series";
    let (done, printed) = run(&machine, script, "");
    assert!(
        done && printed.contains("no answer") && printed.ends_with("\n7.3\n"),
        "{printed}"
    );
}

#[test]
fn a_series_that_is_gone_is_named() {
    for (releases, series, words) in [
        (["7.4.9", "7.5.1"], "7.3", "no Linux 7.3. It has: 7.4 7.5."),
        (["7.3.9", "7.4.1"], "7.2", "no Linux 7.2. It has: 7.3 7.4."),
    ] {
        let (done, message) = run(&backports(&releases), "scripts/setup-series", series);
        assert!(!done && message.contains(words), "{message}");
    }
}
