// SPDX-License-Identifier: GPL-2.0

//! What keeps an installed module from being loaded, be it ours or that of a device near the panel.

use super::{
    board::Board,
    log::{self, Message},
    report::Stop,
    settings::{self, canonical},
    system::System,
};

pub(super) const BUILD: &str =
    "build and install it for this kernel, as Documentation/building.md says, and run depmod";
const SIGN: &str = "sign the module with a key that the kernel trusts; with DKMS and UEFI, run `mokutil --import /var/lib/dkms/mok.pub` and reboot";
const UNBAN: &str = "take it off that list, and reboot";

/// The words by which a refusal gets a name and a fix of its own. Any other is quoted all the same.
const KINDS: [(&[&str], &str, &str); 5] = [
    (&["signed", "signature", " key "], "signature", SIGN),
    (&["blacklist"], "blacklisted", UNBAN),
    (&["version", "symbol"], "wrong-kernel", BUILD),
    (&["parameter"], "refused", "correct that parameter"),
    (
        &["compress"],
        "refused",
        "install it unpacked, or pack it as the kernel's own modules are, such as with `xz --check=crc32 --lzma2=dict=1MiB`; then run depmod",
    ),
];

/// Words of the messages that speak of modules, and refuse none.
const HARMLESS: [&str; 6] = [
    "taint",
    "ignored",
    "staging",
    "linked in",
    "command line",
    "compiled-in",
];

/// The files of `module` and of those that it needs, if it is installed for this `release`.
pub(super) fn files(system: &System, release: &str, module: &str) -> Option<Vec<String>> {
    let list = system.text(&format!("/lib/modules/{release}/modules.dep"))?;
    let line = list.lines().find(|it| name_of(it) == canonical(module))?;
    Some(line.split_whitespace().map(String::from).collect())
}

/// The name of the module whose file `text` starts with.
fn name_of(text: &str) -> String {
    let (path, _) = text.split_once(".ko").unwrap_or_default();
    canonical(path.rsplit('/').next().unwrap_or_default())
}

/// Stops the walk if a setting or the kernel stands in the way of `module`, which is not loaded.
pub(super) fn examine(board: &Board, module: &str) -> Result<(), Stop> {
    let system = &board.system;
    let settings = settings::of_module(system, module);
    if let Some(ban) = settings.iter().find(|it| it.is_ban()) {
        let problem = format!("{module} is on a blacklist: {}", ban.describe());
        return Err(Stop::wrong("blacklisted", problem, UNBAN));
    }

    let stop = logged(board, module, true).or_else(|| unlogged(board, module));
    let parameters = settings.iter().filter(|it| it.text.contains('='));
    stop.map_or(Ok(()), |stop| {
        Err(stop.noting(parameters.map(|it| it.describe())))
    })
}

/// A refusal of `module` or of one that it needs, since it was last seen at work. With `nameless`,
/// one that does not say which module it is about counts too.
pub(super) fn logged(board: &Board, module: &str, nameless: bool) -> Option<Stop> {
    let system = &board.system;
    let needed = files(system, &system.release(), module).unwrap_or_default();
    let mut names = Vec::from_iter(needed.iter().map(|file| name_of(file)));
    names.retain(|name| !system.exists(&format!("/sys/module/{name}")));
    names.extend([canonical(module), module.into()]);

    let driver = module.replace('_', "-");
    let is_at_work = |it: &Message| it.source().is_some_and(|(own, _)| own == driver);
    let since = board.log.0.rsplit(is_at_work).next()?;
    let is_named = |it: &Message| names.iter().any(|name| it.names(name));
    let is_refusal =
        |it: &Message| it.is_notable() && !HARMLESS.iter().any(|word| it.text.contains(word));
    let concerns = |it: &Message| is_refusal(it) && (is_named(it) || nameless && is_nameless(it));

    let last = since.iter().rfind(|it| concerns(it))?;
    let problem = if is_named(last) {
        format!("the kernel has refused {module}")
    } else {
        format!("{module} is not loaded, and the kernel has refused a module without naming it")
    };
    let kind = KINDS
        .iter()
        .find(|(words, ..)| words.iter().any(|word| last.text.contains(word)));
    let (name, fix) = kind.map_or(("refused", BUILD), |&(_, name, fix)| (name, fix));
    Some(Stop::wrong(name, problem, fix).quoting(log::quote(since, concerns)))
}

/// Whether the module loader has logged this before it knew the module's name, which is while it
/// unpacks the file, checks its signature and reads its ELF header. Nearly every other message
/// starts with its subject and a colon.
fn is_nameless(message: &Message) -> bool {
    let text = &message.text;
    match text.split_once(": ") {
        // A security module goes by one word with a capital, such as Lockdown.
        Some((subject, rest)) => {
            let is_guard = subject.starts_with(char::is_uppercase) && !subject.contains(' ');
            subject.split(' ').any(|word| word == "ELF") || is_guard && rest.contains("module")
        }
        // What has to do with BTF names its module, or does no harm.
        None => {
            let words = [" module", " ELF", "compress", "symbol"];
            words.iter().any(|word| text.contains(word)) && !text.contains("BTF")
        }
    }
}

/// What the kernel does not log, or what it would have if the log were within reach.
fn unlogged(board: &Board, module: &str) -> Option<Stop> {
    let is = |file, value| board.system.text(file).is_some_and(|it| it == value);
    if is("/proc/sys/kernel/modules_disabled", "1") {
        return Some(Stop::wrong(
            "refused",
            format!("{module} is not loaded, and the sysctl kernel.modules_disabled forbids it"),
            "add the module to /etc/modules, so that it is loaded before that is set, and reboot",
        ));
    }

    let lockdown = board.system.text("/sys/kernel/security/lockdown");
    let demands_signatures = is("/sys/module/module/parameters/sig_enforce", "Y")
        || lockdown.is_some_and(|it| !it.contains("[none]"));
    (demands_signatures && board.log.0.is_empty()).then(|| {
        let problem = format!("{module} is not loaded, and this kernel takes only modules with a signature that it trusts");
        Stop::wrong("signature", problem, SIGN)
    })
}
