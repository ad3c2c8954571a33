// SPDX-License-Identifier: GPL-2.0

//! Two checkouts that use one cache.

use crate::machine::*;

/// Starts a command in the toolchain root that lasts until `second` has ended or says that it
/// waits. Returns the order of events. `$other` is another checkout.
fn events(second: &str) -> String {
    let machine = Machine::new();
    machine.write("cache/tools/.done", "");
    machine.tool("later/bwrap", "");
    machine.write("later/bwrap", "#!/bin/bash\neval \"${!#}\"\n");

    let script = format!(
        r#"other=$CACHE/../other && mkdir $other && cp -r scripts $other
        mkfifo $CACHE/started $CACHE/end
        scripts/in-root 'echo >$CACHE/started; read <$CACHE/end; echo first >>$CACHE/events' &
        read <$CACHE/started
        {second} 'echo second >>$CACHE/events; echo' 2>&1 | {{ read; echo >$CACHE/end; cat >/dev/null; }}
        wait
        xargs <$CACHE/events"#
    );
    run(&machine, &script, "7.3").1
}

#[test]
fn another_checkout_waits() {
    assert_eq!(events("$other/scripts/in-root"), "first second\n");
}

#[test]
fn the_same_checkout_does_not() {
    assert_eq!(events("scripts/in-root"), "second first\n");
}
