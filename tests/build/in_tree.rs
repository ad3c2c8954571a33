// SPDX-License-Identifier: GPL-2.0

//! `make in-tree`. `make matrix` builds what it leaves.

use crate::machine::*;

const PANELS: &str = "linux/drivers/gpu/drm/panel";

#[test]
fn it_needs_a_kernels_source() {
    Machine::new().refuses(&["in-tree"], &["SOURCE=/path/to/linux"]);
    Machine::new().refuses(&["in-tree", "SOURCE=@/bin"], &["@/bin is no kernel source"]);
}

#[test]
fn twice_is_the_same_as_once() {
    let machine = Machine::new();
    machine.write(&format!("{PANELS}/Kconfig"), "menu \"Panels\"\nendmenu\n\n");
    machine.write(&format!("{PANELS}/Makefile"), "obj-y += other.o\n");

    for _ in 0..2 {
        machine.make(&["in-tree", "SOURCE=@/linux"]).unwrap();
        assert_eq!(
            machine.read(&format!("{PANELS}/Kconfig")),
            "menu \"Panels\"\nsource \"drivers/gpu/drm/panel/auo/Kconfig\"\n\nendmenu\n\n"
        );
        assert_eq!(
            machine.read(&format!("{PANELS}/Makefile")),
            "obj-y += other.o\nobj-$(CONFIG_DRM_PANEL_AUO) += auo/\n"
        );
    }
    assert!(machine
        .path(&format!("{PANELS}/auo/rust/core/mod.rs"))
        .exists());
    assert!(!machine
        .path(&format!("{PANELS}/auo/rust/core/tests"))
        .exists());
    assert!(machine
        .path("linux/Documentation/devicetree/bindings/display/panel/auo,b133.yaml")
        .exists());
}

#[test]
fn panel_lvds_leaves_our_panels_to_our_binding() {
    let binding = "linux/Documentation/devicetree/bindings/display/panel/panel-lvds.yaml";
    let machine = Machine::new();
    machine.write(&format!("{PANELS}/Kconfig"), "menu \"Panels\"\nendmenu\n");
    machine.write(&format!("{PANELS}/Makefile"), "obj-y += other.o\n");
    machine.write(binding, "enum:\n  - advantech,idk-2121wr\n  - sgd,x\n");

    for _ in 0..2 {
        machine.make(&["in-tree", "SOURCE=@/linux"]).unwrap();
        let list = machine.read(binding);
        for model in ["-lvds", "ew01-v9", "ew04-v1", "xw04-v2"] {
            let entry = format!("\n  - auo,b133{model}\n");
            assert_eq!(list.matches(&entry).count(), 1, "{list}");
        }
        assert!(list.lines().skip(1).is_sorted(), "{list}");
    }
}
