// SPDX-License-Identifier: GPL-2.0

//! A user's visit to a virtual board: the shell of `make shell`, or the program of `make run`.
//!
//! The guest's console is the user's. So the kernel prints only its last words there, and its log
//! comes as a record at the end. `tests/guest/src/visit.rs` is the other side.

mod luggage;
mod screen;
mod terminal;

use crate::{
    desktop, imx8mp,
    outcome::{next_record, Boot},
    request::{Argument, Request, Results},
    watch::{self, End},
    Case, Kernel, HAN02,
};
use anyhow::{ensure, Context, Result};
use screen::Screen;
use std::{
    fs::{self, File},
    io::{self, stdout, Read, Write},
    num::NonZeroU32,
    path::Path,
    process::{Child, ExitCode},
    sync::mpsc::{channel, Sender},
    thread,
    time::{Duration, Instant},
};

/// For how many seconds a program may run, unless the user says otherwise.
const TIMEOUT: &str = "60";

/// Gives the user a shell, or runs their program if the request names one.
pub fn make(request: &Request) -> Result<ExitCode> {
    // An eDP panel can have each of the faults.
    let usual = request.models.iter().find(|&&model| model == HAN02);
    let model = *usual.unwrap_or(&request.models[0]);
    let timeout = Argument::Run.get().map(|_| timeout()).transpose()?;

    let machine = match timeout {
        Some(seconds) => request
            .machine(&format!("run-{model}"))
            .options(&format!("loglevel=1 visit=run timeout={seconds}")),
        None => request
            .machine(&format!("shell-{model}"))
            .options(&format!("loglevel=1 visit=shell {}", terminal::size()))
            .racing(),
    };
    let machine = screen::install(machine).carrying(luggage::pack(request.kernel)?);
    let cases = [case(request, model)];
    request.prepare(&machine, &cases)?;

    let results = Results::new(model)?;
    let place = &results.place;
    request.announce()?;
    if request.kernel == Kernel::Imx8mp {
        println!("{}", imx8mp::UNSEEN);
    } else if timeout.is_none() {
        println!("The panel is a {model}, and {place}/frame.png follows its screen.");
    }

    let boot = machine.start(&cases, |qemu, work| {
        // A picture takes a while to write, and the console must not wait for that.
        let (sender, pictures) = channel::<String>();
        thread::scope(|scope| {
            let console = scope.spawn(move || follow(qemu, work, timeout, sender));
            let mut screen = Screen::black(&results)?;
            while let Ok(picture) = pictures.recv() {
                screen.update(&pictures.try_iter().last().unwrap_or(picture), work)?;
            }
            console.join().ok().context("a thread panicked")?
        })
    });
    if timeout.is_some() {
        let output = fs::read(machine.folder()?.join("console.txt"))?;
        results.write("output.txt", output)?;
    }
    let boot = boot?;

    if timeout.is_some() {
        results.logs(&boot)?;
        judge(&boot, model, request.kernel).inspect_err(|_| println!("==> Files in {place}"))?;
        let seen = if boot.outcomes[0].trace().rises("video").is_empty() {
            "but sent no video"
        } else {
            "with no violation"
        };
        println!("{model}: the program succeeded, {seen}; files in {place}");
    } else {
        results.frame(None)?;
        if !boot.finished {
            println!("\nThe board was cut off, so it has left no log and no trace.");
            return Ok(ExitCode::SUCCESS);
        }
        results.logs(&boot)?;
        if let Some(error) = boot.outcomes[0].error() {
            anyhow::bail!("{error}\nsee {place}/dmesg.txt");
        }
        println!("\nThe board is off; files in {place}");
    }
    Ok(ExitCode::SUCCESS)
}

fn timeout() -> Result<u32> {
    let text = Argument::Timeout.get().unwrap_or(TIMEOUT.into());
    let seconds = text.parse().map(NonZeroU32::get).ok();
    seconds.with_context(|| format!("TIMEOUT= takes a number of seconds from 1 up, not {text:?}"))
}

/// All that comes before the visit.
fn case(request: &Request, model: &'static str) -> Case {
    let (board, first) = request.board(model);
    let mut board = board.knob("trace-entries", 1 << 18);
    // Older kernels have no timer for the virtual controller's vblank.
    if request.kernel.is_debians() {
        board = board.with_real_crtc();
    }
    if request.desktop {
        desktop::left_running(board, &first)
    } else {
        board.case("visit", first + "\nload")
    }
}

/// Shows the console as it comes and passes the `pictures` on, until the guest is done.
fn follow(
    qemu: &mut Child,
    work: &Path,
    timeout: Option<u32>,
    pictures: Sender<String>,
) -> Result<End> {
    let mut console = File::open(work.join("console.txt"))?;
    let (mut records, mut unread) = (File::open(work.join("records"))?, Vec::new());
    let mut keys: Option<thread::JoinHandle<_>> = None;
    // When the guest is told that the time is up, and when it counts as hung.
    let (mut stop, mut give_up) = (None, Some(Instant::now() + watch::PATIENCE));

    loop {
        let mut done = watch::has_ended(qemu, work)?;
        records.read_to_end(&mut unread)?;
        let mut rest = &unread[..];
        while let Some((_, key, data)) = next_record(&mut rest) {
            match (key, timeout) {
                ("begin", Some(seconds)) => {
                    stop = Some(Instant::now() + Duration::from_secs(seconds.into()));
                    give_up = stop.map(|stop| stop + watch::PATIENCE);
                }
                ("begin", None) => {
                    terminal::hand_over()?;
                    let guest = qemu.stdin.take().context("no input")?;
                    keys = Some(thread::spawn(|| terminal::relay(guest)));
                    give_up = None;
                }
                // A run keeps the last picture that there was.
                ("picture", Some(_)) if data.is_empty() => (),
                ("picture", _) => pictures.send(String::from_utf8(data.into())?)?,
                ("end", _) => done = true,
                _ => (),
            }
        }
        unread.drain(..unread.len() - rest.len());
        io::copy(&mut console, &mut stdout())?;
        stdout().flush()?;

        let typed = keys.take_if(|keys| keys.is_finished());
        if done || typed.is_some_and(|keys| matches!(keys.join(), Ok(Ok(true)))) {
            return Ok(End::Finished(Vec::new()));
        }
        if stop.take_if(|stop| Instant::now() > *stop).is_some() {
            qemu.stdin.as_ref().context("no input")?.write_all(b"\n")?;
        }
        if give_up.is_some_and(|limit| Instant::now() > limit) {
            return Ok(End::Hung);
        }
        thread::sleep(Duration::from_millis(10));
    }
}

/// Fails with all that went wrong in a run.
fn judge(boot: &Boot, model: &str, kernel: Kernel) -> Result<()> {
    ensure!(boot.finished, "the guest stopped before the program's end");
    let outcome = &boot.outcomes[0];
    let mut faults = Vec::from_iter(outcome.error());

    // The i.MX8MP's display driver warns of the frames that QEMU does not send.
    let alarm = boot.log.iter().find(|message| message.is_alarm());
    if let Some(alarm) = alarm.filter(|_| kernel != Kernel::Imx8mp) {
        faults.push(format!("the kernel reported: {}", alarm.line));
    }
    match outcome.trace().violations(model) {
        Ok(found) => faults.extend(
            found
                .iter()
                .map(|it| format!("the power sequence is out of limits: {it}")),
        ),
        Err(error) => faults.push(format!("the trace cannot be judged: {error}")),
    }
    ensure!(faults.is_empty(), faults.join("\nerror: "));
    Ok(())
}
