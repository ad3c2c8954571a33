// SPDX-License-Identifier: GPL-2.0

//! Runs the command.

#![allow(dead_code)] // Each test file uses a part.

pub mod promise;
pub mod system;

use std::{
    io::Write,
    process::{Command, Stdio},
};

use serde_json::Value;

pub const EDIDS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/edid");

/// The command, in the folder of the datasheets' EDIDs.
pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_auo-panel"));
    command.current_dir(EDIDS).args(args);
    command
}

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn json(&self) -> Vec<Value> {
        let lines = self.stdout.lines();
        lines
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The text under `key` in each line of JSON.
    pub fn column(&self, key: &str) -> Vec<String> {
        let text = |line: &Value| line[key].as_str().unwrap().to_owned();
        self.json().iter().map(text).collect()
    }

    #[track_caller]
    pub fn assert_trouble(&self, cause: &str) {
        assert_eq!(self.status, 2, "{}", self.stderr);
        assert!(self.stderr.contains(cause), "{}", self.stderr);
    }
}

pub fn run(args: &[&str]) -> Outcome {
    run_on(args, b"")
}

pub fn run_on(args: &[&str], input: &[u8]) -> Outcome {
    let mut child = command(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may end without reading.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// The command with 256 MiB of address space, and a minute of the processor.
pub fn confined(args: &[&str]) -> Command {
    let mut command = Command::new("sh");
    let script = r#"ulimit -v 262144 && ulimit -t 60 && exec "$@""#;
    command.args(["-c", script, "sh"]);
    command.arg(env!("CARGO_BIN_EXE_auo-panel")).args(args);
    command
}
