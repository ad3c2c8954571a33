// SPDX-License-Identifier: GPL-2.0

//! The module's size, and its heap for each panel.

use auo_qemu::*;

pub fn text_and_data_are_less_than_panel_simples() {
    let [size, theirs] = ["panel-auo", "panel-simple"].map(|it| bench::module_size(it).unwrap());
    println!("text and data: {size} bytes; panel-simple has {theirs}");
    assert!((10_000..theirs.min(97 * 1024)).contains(&size));
}

/// The live objects that the module asked for, by size, from SLUB's record of who allocated what.
///
/// Those that other subsystems make for its requests, such as regulator handles and debugfs
/// inodes, are theirs.
fn own_objects(traces: &str) -> Vec<usize> {
    let allocator = |frame: &&str| {
        ["kmalloc", "krealloc", "alloc9allocator", "slab_alloc"]
            .iter()
            .any(|name| frame.contains(name))
    };
    let mut sizes = Vec::new();

    for cache in traces.split("cache ").skip(1) {
        let (size, sites) = cache.split_once('\n').unwrap();
        for site in sites
            .split("\n\n")
            .filter(|site| site.contains("[panel_auo]"))
        {
            let caller = site
                .lines()
                .skip(1)
                .find(|frame| !allocator(frame))
                .unwrap();
            if caller.contains("[panel_auo]") || caller.contains("__devm_drm_panel_alloc") {
                let count: usize = site.split_whitespace().next().unwrap().parse().unwrap();
                sizes.extend(vec![size.trim().parse::<usize>().unwrap(); count]);
            }
        }
    }
    sizes
}

/// Each panel has a boot of its own. Before Linux 7.3 an unbound panel leaves its `drm_panel`
/// behind, which would count against the next.
pub fn schedule(suite: &mut Suite) {
    let name = "footprint::heap_fits_2_kib_beside_the_edid";
    let links: [(&str, Group); 2] = [
        ("heap-lvds", (name, || heap(XW04))),
        ("heap-edp", (name, || heap(HAB01))),
    ];

    for (boot, group) in links {
        let machine = Machine::new(boot, Kernel::Stock).options("slab_debug=U,kmalloc-*");
        suite.boot(machine, vec![group]);
    }
}

fn heap(model: &'static str) -> Vec<Case> {
    let script = "
        load, on
        traces = sh cd /sys/kernel/debug/slab; for c in kmalloc-*; do echo cache $(cat /sys/kernel/slab/$c/object_size); cat $c/alloc_traces; done
    ";
    let case = Board::new(model)
        .case("heap", script)
        // Without them, each panel has a second `struct device`.
        .needs(Feature::CountedBridges)
        .check(move |outcome| {
            let mut sizes = own_objects(&outcome.text("traces"));
            let edid = sizes
                .iter()
                .position(|&size| size == 1024)
                .expect("the EDID's buffer");
            sizes.remove(edid);

            let total: usize = sizes.iter().sum();
            println!("heap of {model}: {total} bytes in {sizes:?}, and 1024 for the EDID");
            assert!(sizes.len() >= 5 && total <= 2048);
        });
    vec![case]
}
