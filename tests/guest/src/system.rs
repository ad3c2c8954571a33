// SPDX-License-Identifier: GPL-2.0

//! What concerns the whole guest rather than one board.

use anyhow::{bail, ensure, Context, Result};
use std::{
    fs::{self, OpenOptions},
    io::Write,
    path::Path,
    process::Command,
    thread::sleep,
    time::{Duration, Instant},
};

const KMEMLEAK: &str = "/sys/kernel/debug/kmemleak";

pub fn write(path: impl AsRef<Path>, text: &str) -> Result<()> {
    let path = path.as_ref();
    let written = OpenOptions::new()
        .write(true)
        .open(path)
        .and_then(|mut file| file.write_all(text.as_bytes()));
    written.with_context(|| format!("writing {text:?} to {}", path.display()))
}

pub fn read(path: impl AsRef<Path>) -> Result<Vec<u8>> {
    fs::read(&path).with_context(|| format!("reading {}", path.as_ref().display()))
}

pub fn log(text: &str) -> Result<()> {
    write("/dev/kmsg", &format!("<6>guest: {text}\n"))
}

/// Sends a record to the host. Closing the UART waits until it has gone.
pub fn send(case: &str, key: &str, data: &[u8]) -> Result<()> {
    let header = format!("{case} {key} {}\n", data.len());
    Ok(fs::write(
        "/dev/records",
        [header.as_bytes(), data].concat(),
    )?)
}

/// Tells the host that all cases have run.
pub fn finish() -> Result<()> {
    log("case end")?;
    report_leaks()?;
    if crate::visit::is_wanted() {
        send("guest", "log", &run("/bin/dmesg", &["-r"])?)?;
    }
    send("guest", "end", b"")
}

pub fn run(program: &str, arguments: &[&str]) -> Result<Vec<u8>> {
    let output = Command::new(program)
        .args(arguments)
        .output()
        .with_context(|| program.to_owned())?;
    ensure!(
        output.status.success(),
        "{}: {}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(output.stdout)
}

/// Shows the host, now and then in a long loop, that the guest has not hung.
pub fn progress(round: u32) -> Result<()> {
    if round % 10 == 9 {
        log("working")?;
    }
    Ok(())
}

/// Polls until `done`: for 15 s, or as many as `patience=` on the kernel's command line says.
pub fn wait_for(what: &str, done: impl Fn() -> bool) -> Result<()> {
    let seconds = std::env::var("patience").map_or(Ok(15), |seconds| seconds.parse())?;
    let deadline = Instant::now() + Duration::from_secs(seconds);
    while Instant::now() < deadline {
        if done() {
            return Ok(());
        }
        sleep(Duration::from_millis(1));
    }
    bail!("gave up waiting for {what}")
}

/// Sleeps are rounded to the tick for a while after boot, and VDD may have fallen just before it.
pub fn await_precise_timers() -> Result<()> {
    let uptime = fs::read_to_string("/proc/uptime")?;
    let seconds: f64 = uptime.split(' ').next().unwrap_or_default().parse()?;
    sleep(Duration::from_secs_f64((3.0 - seconds).max(0.0)));
    Ok(())
}

pub fn unload_drivers() -> Result<()> {
    unload(&[
        "anx7625",
        "lvds_codec",
        "parade_ps8640",
        "ti_sn65dsi83",
        "ti_sn65dsi86",
        "panel_auo",
        "panel_edp",
        "panel_lvds",
    ])
}

pub fn unload(modules: &[&str]) -> Result<()> {
    for module in modules {
        // A driver that is built in or cannot be unloaded has the folder, but not this file.
        if Path::new("/sys/module")
            .join(module)
            .join("refcnt")
            .exists()
        {
            run("/bin/rmmod", &[module])?;
        }
    }
    Ok(())
}

/// The RTC counts `speed=` seconds, from the kernel's command line, in one of the guest's.
pub fn suspend(seconds: &str) -> Result<()> {
    let alarm = seconds.parse::<u32>()? * std::env::var("speed")?.parse::<u32>()?;
    write("/sys/power/mem_sleep", "deep")?;
    write("/sys/class/rtc/rtc0/wakealarm", &format!("+{alarm}"))?;
    write("/sys/power/state", "mem")
}

/// Writes the system's image to a disk in RAM, and restores it at once. Between the two, the devices
/// run on as they would under the kernel that loads the image.
pub fn hibernate() -> Result<()> {
    const DISK: &str = "/dev/ram0";

    run("/bin/modprobe", &["brd", "rd_nr=1", "rd_size=131072"])?;
    run("/bin/mkswap", &[DISK])?;
    run("/bin/swapon", &[DISK])?;
    write("/sys/power/resume", DISK)?;
    write("/sys/power/disk", "test_resume")?;
    write("/sys/power/state", "disk")?;
    run("/bin/swapoff", &[DISK]).map(drop)
}

/// Sends the host what kmemleak finds, on a kernel that has it.
pub fn report_leaks() -> Result<()> {
    if !Path::new(KMEMLEAK).exists() {
        return Ok(());
    }

    // It reports what is 5 s old and has not changed since the scan before.
    write(KMEMLEAK, "scan")?;
    sleep(Duration::from_secs(6));
    write(KMEMLEAK, "scan")?;
    send("guest", "leaks", &read(KMEMLEAK)?)
}

/// Lines of `cache count`: the live objects in each slab cache, and the vmalloc areas, once what
/// is only cached or waiting to be freed has gone.
pub fn memory() -> Result<String> {
    // Idle kernel workers go after five minutes.
    sleep(Duration::from_secs(400));
    // A pass stops once it frees little, and a cached folder only becomes free to go after what is
    // in it. So the paths of sysfs, with their inodes, take a pass or two for each level.
    for _ in 0..24 {
        write("/proc/sys/vm/drop_caches", "2")?;
        sleep(Duration::from_secs(1));
    }
    sleep(Duration::from_secs(10));
    for cache in fs::read_dir("/sys/kernel/slab")? {
        write(cache?.path().join("shrink"), "1")?;
    }

    let mut counts = String::new();
    for cache in fs::read_to_string("/proc/slabinfo")?.lines().skip(2) {
        let name_and_count: Vec<&str> = cache.split_whitespace().take(2).collect();
        counts += &(name_and_count.join(" ") + "\n");
    }
    let areas = fs::read_to_string("/proc/vmallocinfo")?;
    Ok(format!(
        "{counts}vmalloc {}\n",
        areas.matches("pages=").count()
    ))
}
