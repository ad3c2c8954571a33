// SPDX-License-Identifier: GPL-2.0

//! A session at a real desktop: the console, Weston, a blank screen, and the console again.

use crate::{Board, Case};

/// The desktop's colour. A wallpaper would take long to send through the guest's UART.
pub const BACKGROUND: [u8; 3] = [0x1f, 0x4e, 0x79];

/// The colour of the bar along the desktop's top.
pub const BAR: [u8; 3] = [0x30, 0x30, 0x30];

/// Where the scripts expect Weston's configuration.
pub(crate) const CONFIG: &str = "/etc/weston.ini";

/// It records the pictures `console`, `frame`, `again` and `console-again`, and marks each part.
/// The cursor is hidden, as it would blink.
const SESSION: &str = r"
    load
    sh printf '\033c\033[?25l%s\n' $(uname -r) | cat - $DRIVER/status >/dev/tty1
    still
    console = frame
    status = status
    modes = modes
    close

    mark weston, weston start /etc/weston.ini, weston terminal $DRIVER/status, still
    frame = frame
    outputs = weston outputs

    mark idle, await !lit, await !vdd, sleep 1000
    blank = frame
    mark key, weston key, still
    again = frame

    mark quit, weston quit, still
    console-again = frame
    mark done
";

/// Weston's configuration, with `output` in the section of an eDP connector.
pub(crate) fn config(output: &str) -> Vec<u8> {
    blanking_after(10, output)
}

/// The same with this many seconds until it blanks the screen. With 0 it never does.
fn blanking_after(seconds: u32, output: &str) -> Vec<u8> {
    let opaque = |[red, green, blue]: [u8; 3]| u32::from_be_bytes([0xff, red, green, blue]);
    let (background, bar) = (opaque(BACKGROUND), opaque(BAR));
    format!(
        "[core]\nbackend=drm\nrenderer=pixman\nidle-time={seconds}\n\
         [shell]\nbackground-color={background:#x}\npanel-color={bar:#x}\nclock-format=none\n\
         locking=false\nstartup-animation=none\n\
         [input-method]\npath=\n\
         [output]\nname=eDP-1\n{output}\n"
    )
    .into()
}

impl Board {
    /// Gives the controller vblank and a need for its primary plane, as most real ones have.
    pub fn with_real_crtc(self) -> Self {
        self.node("display", "vblank; needs-primary-plane;")
    }

    /// Puts the kernel's console on the panel. Only Debian's kernels have one.
    pub fn with_console(self) -> Self {
        self.node("display", "console;")
    }
}

/// The session on `board`, after the steps `first`. It needs a [`crate::Machine::with_desktop`].
pub fn session(board: Board, name: &str, first: &str) -> Case {
    board
        .with_real_crtc()
        .with_console()
        .case(name, format!("{first}{SESSION}"))
        .file(CONFIG, config(""))
}

/// Starts Weston for a user, who has no key to wake it with.
pub(crate) fn left_running(board: Board, first: &str) -> Case {
    let start = "load, weston start /etc/weston.ini, weston terminal $DRIVER/status";
    let case = board
        .with_console()
        .case("visit", format!("{first}\n{start}"));
    case.file(CONFIG, blanking_after(0, ""))
}
