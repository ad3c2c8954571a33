// SPDX-License-Identifier: GPL-2.0

//! What a user asks of `make demo`, `make shell` or `make run`, and the files that all three leave.

use crate::{
    edid,
    flat::{self, Flat},
    frame::Frame,
    imx8mp, is_edp, models,
    outcome::Boot,
    overlay::Overlay,
    top, Board, Case, Chip, Kernel, Machine,
};
use anyhow::{bail, ensure, Context, Result};
use auo_core::{descriptor::Link, panels};
use std::{
    env,
    fs::{self, File},
    io::Read,
    path::PathBuf,
    process::{self, ExitCode},
};

/// The board without a bridge chip. The others are named after the chip's driver.
const DIRECT: &str = "direct";

/// QEMU's own i.MX6UL.
const IMX6UL: &str = "imx6ul";

/// The one desktop that there is.
const WESTON: &str = "weston";

/// The program's arguments, in their order. Any of them may be empty or missing.
#[derive(Clone, Copy)]
pub(crate) enum Argument {
    Panel = 1,
    /// The name of a dump, which is open as file descriptor 3.
    Edid,
    Board,
    Kernel,
    /// Where the results go.
    Folder,
    Desktop,
    Timeout,
    Overlay,
    Share,
    Run,
}

impl Argument {
    pub fn get(self) -> Option<String> {
        env::args().nth(self as usize).filter(|it| !it.is_empty())
    }

    /// Has `take` the file that it names on the host, and names that file in an error.
    pub fn file<T>(self, take: impl FnOnce(PathBuf) -> Result<T>) -> Result<Option<T>> {
        let host = env::var("HOST_ROOT").unwrap_or_default();
        let taken = self.get().map(|name| {
            take(format!("{host}{name}").into()).map_err(|error| {
                let cause = format!("{error:#}").replace(&format!("{host}/"), "/");
                anyhow::anyhow!("{name}: {cause}")
            })
        });
        taken.transpose()
    }
}

pub struct Request {
    /// The panels that fit it.
    pub models: Vec<&'static str>,
    pub chip: Option<Chip>,
    pub kernel: Kernel,
    pub desktop: bool,
    /// The compatible that names only their link, if the user chose that.
    generic: Option<&'static [u8]>,
    edid: Option<Vec<u8>>,
    overlay: Option<Overlay>,
}

/// The whole of a program that serves a request.
pub fn serve(work: fn(&Request) -> Result<ExitCode>) -> ExitCode {
    let result = Request::from_arguments().and_then(|request| work(&request));
    result.unwrap_or_else(|error| {
        eprintln!("error: {}", format!("{error:#}").trim_end());
        ExitCode::FAILURE
    })
}

/// A folder for this process alone, which ends with the toolchain root's `/tmp`.
pub(crate) fn scratch() -> PathBuf {
    env::temp_dir().join(format!("auo-{}", process::id()))
}

impl Request {
    fn from_arguments() -> Result<Self> {
        let board = Argument::Board.get().unwrap_or(DIRECT.into());
        let panel = Argument::Panel.get();
        let generic = panels::GENERIC.into_iter().find(|(compatible, _)| {
            let name = panel.as_deref().unwrap_or_default();
            compatible.to_str() == Ok(&format!("auo,{}", name.trim_start_matches("auo,")))
        });
        let mut models = choose(panel.as_deref(), generic.map(|it| it.1), &board)?;

        let edid = Argument::Edid.get();
        let edid = edid
            .map(|name| read_edid(&name).context(name))
            .transpose()?;
        // Under a generic compatible, the EDID says which panel is connected.
        if let (Some(_), Some(edid)) = (generic, &edid) {
            let is_named = |model: &&str| edid::datasheet(model).get(8..12) == edid.get(8..12);
            if models.iter().any(is_named) {
                models.retain(is_named);
            }
        }

        let kernel = match Argument::Kernel.get().as_deref() {
            None if board == IMX6UL => Kernel::Imx6ul,
            None if board == imx8mp::NAME => Kernel::Imx8mp,
            None | Some("stock" | "plain") => Kernel::Stock,
            Some(other) => Kernel::of_the_matrix(other)
                .with_context(|| format!("there is no kernel {other:?}"))?,
        };
        let desktop = match Argument::Desktop.get().as_deref() {
            None => false,
            Some(WESTON) => true,
            Some(other) => bail!("there is no desktop {other:?}; the only one is {WESTON}"),
        };
        ensure!(
            !desktop || kernel == Kernel::Stock,
            "{WESTON} needs Debian's arm64 kernel, which {} does not run; choose a board from {DIRECT}, {}",
            kernel.name(),
            Chip::ALL.map(|chip| chip.name).join(", ")
        );
        if let Some(reason) = kernel.absence() {
            bail!("that board cannot be booted, as {reason}");
        }

        Ok(Self {
            models,
            chip: Chip::find(&board),
            kernel,
            desktop,
            generic: generic.map(|(compatible, _)| compatible.to_bytes_with_nul()),
            edid,
            overlay: Argument::Overlay
                .file(|it| Overlay::compile(&it, &scratch().join("overlay")))?,
        })
    }

    /// The board with `model` on it, and the first step of its script.
    pub fn board(&self, model: &'static str) -> (Board, String) {
        let mut board = Board::new(model);
        board.labelled = true;
        if let Some(edid) = &self.edid {
            board = board.edid(edid.clone());
        }
        match self.chip {
            Some(chip) => (board.behind(chip), format!("modprobe {}", chip.module)),
            None => (board, String::new()),
        }
    }

    /// A machine for it, whose own files go by `name`.
    pub fn machine(&self, name: &str) -> Machine {
        let machine = Machine::new(name, self.kernel);
        if self.desktop {
            machine.with_desktop()
        } else {
            machine
        }
    }

    /// Gets `machine` ready to start, with the user's changes to its tree.
    pub fn prepare(&self, machine: &Machine, cases: &[Case]) -> Result<()> {
        let folder = machine.prepare(cases)?;
        let file = folder.join("board.dtb");

        if self.generic.is_some() {
            let tree = Flat::read(&file)?;
            let panel = tree.text("/__symbols__", "panel").context("no panel")?;
            flat::put(&file, panel, "compatible", self.generic)?;
        }
        if let Some(overlay) = &self.overlay {
            let checked = Argument::Overlay.file(|_| overlay.apply(&folder))?;
            println!("==> The overlay on {}", cases[0].boards[0].model);
            println!("{}", checked.unwrap_or_default());
        }
        Ok(())
    }

    pub fn announce(&self) -> Result<()> {
        let kind = match self.kernel {
            Kernel::Stock if !self.kernel.is_debians() => "plain",
            Kernel::Imx8mp => "stock",
            kernel => kernel.name(),
        };
        let series = self.kernel.series()?;
        println!("==> Booting the {kind} Linux {series} in QEMU");
        Ok(())
    }
}

/// The panel that was named, or all that fit `board` and the `link` of a generic compatible.
fn choose(panel: Option<&str>, link: Option<Link>, board: &str) -> Result<Vec<&'static str>> {
    let fits = |model: &&str| match board {
        DIRECT => true,
        IMX6UL => !is_edp(model),
        imx8mp::NAME => *model == imx8mp::MODEL,
        _ => Chip::find(board).is_some_and(|chip| chip.fits(model)),
    };
    let mut fitting: Vec<&str> = models().filter(fits).collect();
    ensure!(
        !fitting.is_empty(),
        "there is no board {board:?}; choose from {DIRECT}, {}, {IMX6UL}, {}",
        Chip::ALL.map(|chip| chip.name).join(", "),
        imx8mp::NAME
    );

    let Some(name) = panel else {
        return Ok(fitting);
    };
    let (choice, named) = (fitting.join(", "), panels::find(name));
    let Some(link) = link.or(named.map(|panel| panel.link)) else {
        bail!("there is no panel {name:?}; choose from {choice}, auo,b133-lvds, auo,b133-edp");
    };
    fitting.retain(|&model| {
        is_edp(model) == (link == Link::Edp) && named.is_none_or(|panel| panel.model == model)
    });
    if !fitting.is_empty() {
        return Ok(fitting);
    }
    ensure!(board != imx8mp::NAME, "the overlay of {board} has {choice}");
    bail!(
        "{name} is {}, which {board} is not for; choose from {choice}",
        link.name()
    )
}

fn read_edid(name: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    // The reader refuses what is longer than its limit.
    let limit = auo_dump::MAX_INPUT as u64 + 1;
    File::open("/dev/fd/3")?
        .take(limit)
        .read_to_end(&mut bytes)?;

    let found = auo_dump::find(&bytes)?;
    if found.len() > 1 {
        println!(
            "{name} holds {} EDIDs; the panel serves the first",
            found.len()
        );
    }
    let first = found.into_iter().next().context("it holds no EDID")?;
    match first.doubt {
        Some(doubt) => bail!("{doubt}"),
        None => Ok(first.bytes),
    }
}

/// The folder with what happened to one panel.
pub struct Results {
    model: &'static str,
    /// Its name in the checkout.
    pub place: String,
}

impl Results {
    /// Removes the files of the last run.
    pub fn new(model: &'static str) -> Result<Self> {
        let folder = Argument::Folder.get().unwrap_or("build/demo".into());
        let place = format!("{folder}/{model}");
        fs::create_dir_all(top().join(&place))?;
        for file in fs::read_dir(top().join(&place))? {
            fs::remove_file(file?.path())?;
        }
        Ok(Self { model, place })
    }

    /// Replaces the file in one step, as a viewer may be following it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        let folder = top().join(&self.place);
        fs::write(folder.join(".new"), contents)?;
        Ok(fs::rename(folder.join(".new"), folder.join(name))?)
    }

    /// Writes `frame.png`, which is black without a picture.
    pub fn frame(&self, picture: Option<&Frame>) -> Result<()> {
        let timing = panels::find(self.model).context("no such panel")?.preferred;
        let black = Frame::black(timing.h.active.into(), timing.v.active.into());
        self.write("frame.png", picture.unwrap_or(&black).png()?)
    }

    /// Writes the logs, and the trace and its waveform if the guest got as far as sending that.
    pub fn logs(&self, boot: &Boot) -> Result<()> {
        let outcome = &boot.outcomes[0];
        self.write("dmesg.txt", boot.dmesg())?;
        if let Some(log) = outcome.recorded("weston.log") {
            self.write("weston.log", log)?;
        }
        if let Ok(trace) = outcome.trace().for_judge() {
            self.write("trace.vcd", outcome.trace().vcd()?)?;
            if let Ok(assessed) = auo_judge::assess(self.model, &trace) {
                self.write("waveform.svg", assessed.svg(&trace))?;
            }
        }
        Ok(())
    }
}
