// SPDX-License-Identifier: GPL-2.0

//! What the user has set: the kernel's command line, modprobe's files and DRM's parameters.

use super::system::System;

const COMMAND_LINE: &str = "/proc/cmdline";
const MODPROBE: [&str; 4] = ["/etc", "/run", "/usr/local/lib", "/lib"];

/// An option of the kernel's or a line of modprobe's, and the file that has it.
pub(super) struct Setting {
    pub file: String,
    pub text: String,
}

/// The kernel and modprobe take `-` and `_` in a module's name for the same.
pub(super) fn canonical(name: &str) -> String {
    name.replace('-', "_")
}

/// The kernel's options. What follows `--` is for init.
pub(super) fn options(system: &System) -> Vec<String> {
    let line = system.text(COMMAND_LINE).unwrap_or_default();
    let own = line.split_whitespace().take_while(|&word| word != "--");
    own.map(|word| word.replace('"', "")).collect()
}

/// The last of the kernel's options that has this name, with its value.
pub(super) fn option(system: &System, name: &str) -> Option<String> {
    let mut options = options(system).into_iter();
    options.rfind(|option| option.split('=').next() == Some(name))
}

/// Each setting that names `module`, such as a blacklist or a parameter.
pub(super) fn of_module(system: &System, module: &str) -> Vec<Setting> {
    let mut all = Vec::new();
    let mut add = |file: &str, text: &str| {
        let mut words = text.split([' ', '\t', '=', ',', '.']);
        if !text.starts_with('#') && words.any(|word| canonical(word) == canonical(module)) {
            let (file, text) = (file.into(), text.into());
            all.push(Setting { file, text });
        }
    };

    for folder in MODPROBE.map(|above| format!("{above}/modprobe.d")) {
        let names = system.list(&folder).into_iter();
        for name in names.filter(|name| name.ends_with(".conf")) {
            let file = format!("{folder}/{name}");
            let text = system.text(&file).unwrap_or_default();
            text.lines().for_each(|line| add(&file, line.trim()));
        }
    }
    for option in options(system) {
        add(COMMAND_LINE, &option);
    }
    all
}

impl Setting {
    /// Whether it keeps the module that it names from being loaded.
    pub fn is_ban(&self) -> bool {
        let mut words = self.text.split([' ', '\t', '=']);
        let first = words.next().unwrap_or_default();
        let does_nothing = self.text.ends_with("false") || self.text.ends_with("true");
        first.ends_with("blacklist") || first == "install" && does_nothing
    }

    pub fn describe(&self) -> String {
        format!("{} has \"{}\"", self.file, self.text)
    }
}

/// The entry of `drm.edid_firmware` that applies to `connector`, as `drm_edid_load_firmware`
/// chooses it: the first that names the connector, or else the last that names none.
pub(super) fn edid_firmware(system: &System, connector: &str) -> Option<String> {
    let list = system.text("/sys/module/drm/parameters/edid_firmware")?;
    let entries = list.split(',').filter(|entry| !entry.is_empty());
    let is_own = |entry: &&str| {
        let name = entry.split_once(':');
        name.is_some_and(|(name, _)| connector.starts_with(name))
    };
    let for_all = entries.clone().rfind(|entry| !entry.contains(':'));
    let entry = entries.clone().find(is_own).or(for_all)?;
    Some(format!("drm.edid_firmware={entry}"))
}

/// The `video=` that applies to `connector`. One that names no connector applies to all.
pub(super) fn video(system: &System, connector: &str) -> Option<String> {
    let options = options(system).into_iter();
    let mut videos = options.filter(|option| option.starts_with("video="));
    let own = format!("video={connector}:");
    let for_all = videos.clone().rfind(|option| !option.contains(':'));
    videos.rfind(|option| option.starts_with(&own)).or(for_all)
}
