// SPDX-License-Identifier: GPL-2.0

//! The command, installed as a user does who has no checkout.

use std::{fs, path::Path, process::Command};

use crate::machine::TOP;

fn shell(folder: &Path, script: &str) -> String {
    let output = Command::new("bash")
        .args(["-ec", script])
        .env("TOP", TOP)
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn cargo_installs_it_from_a_git_url_and_it_runs_alone() {
    // The same path, date and target folder each time, so that cargo has little to rebuild.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("install");
    fs::create_dir_all(&folder).unwrap();

    shell(
        &folder,
        r#"rm -rf auo-install-test bin
        mkdir auo-install-test
        tar -C "$TOP" --exclude=target -c rust tests | tar -C auo-install-test -x
        (
            cd auo-install-test
            git init -q
            git add .
            GIT_COMMITTER_DATE='@0 +0000' git -c user.name=test -c user.email=test@example.invalid \
                commit -qm test --date '@0 +0000'
        )
        cargo install -q --locked --debug --force --root . --target-dir ../.. \
            --git "file://$PWD/auo-install-test" auo-panel
        cp auo-install-test/tests/edid/b133xw04-v2.hex .
        rm -rf auo-install-test "${CARGO_HOME:-$HOME/.cargo}"/git/*/auo-install-test-*"#,
    );

    let vcd =
        "$timescale 1 ms $end $var wire 1 ! vdd $end $enddefinitions $end #0 1! #1 0! #501 1! #502";
    fs::write(folder.join("trace.vcd"), vcd).unwrap();
    let run = |call| shell(&folder, &format!("bin/auo-panel {call}"));
    assert!(run("edid b133xw04-v2.hex").contains(": match"));
    assert!(run("trace --panel b133xw04-v2 trace.vcd").contains("no violation"));
}
