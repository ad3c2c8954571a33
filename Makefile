# SPDX-License-Identifier: GPL-2.0
# The entry points. Kbuild has the rules for the module, and scripts/ the set-up.

# A build system names the kernel's source and its output apart, as Kbuild's own O= does.
KERNEL_OUTPUT := $(if $(filter command line,$(origin O)),$(O),$(KBUILD_OUTPUT))
export KERNEL_SOURCE := $(if $(KERNEL_OUTPUT),$(or $(KDIR),$(KERNEL_SRC)))
NAMED_TREE := $(or $(KERNEL_OUTPUT),$(KDIR),$(KERNEL_SRC))
TREE := $(or $(NAMED_TREE),/lib/modules/$(shell uname -r)/build)
OUT ?= build/module

# For these targets, a kernel's source takes the place of a series.
BOOTED_SOURCE := $(if $(filter demo shell run test-qemu boards,$(MAKECMDGOALS)),$(SOURCE))
ifneq ($(BOOTED_SOURCE),)
override SERIES := $(shell scripts/name-source "$(BOOTED_SOURCE)")
$(if $(SERIES),,$(error SOURCE= names no kernel to boot))
export SERIES
endif

# Known only after the target `series`, so it is for recipes alone.
ask_series = $(shell SERIES="$(SERIES)" CACHE="$(CACHE)" \
	$(if $(filter undefined,$(origin OTHER_SERIES)),,OTHER_SERIES="$(OTHER_SERIES)") scripts/series $(1))

# Kbuild takes CC from the command line alone.
export GIVEN_CC := $(if $(filter command line,$(origin CC)),$(CC))
KERNEL := scripts/kernel
IN_ROOT := scripts/in-root
CARGO := $(IN_ROOT) scripts/cargo

.PHONY: modules modules_install metadata in-tree rust-analyzer deb demo shell run pictures test test-host test-qemu \
	test-shell test-random test-mistakes test-dkms matrix bench soak semver lint boards tool setup series every-series usual stock debug \
	imx6ul desktop clean distclean help
.NOTPARALLEL:

modules: ## build panel-auo.ko for the kernel in KDIR, into build/module (the default)
	+@$(KERNEL)/kbuild "$(TREE)" "$(OUT)" modules

modules_install: ## install it; takes INSTALL_MOD_PATH
	+@$(KERNEL)/kbuild "$(TREE)" "$(OUT)" modules_install

metadata: ## make the Rust metadata that the headers in KDIR lack [SOURCE=folder or archive]
	@$(KERNEL)/metadata "$(TREE)" "$(SOURCE)"

in-tree: ## put the driver into the kernel source in SOURCE
	@$(KERNEL)/graft "$(SOURCE)"

rust-analyzer: ## write rust-project.json, for the kernel in KDIR or else for Debian's
	+@scripts/rust-analyzer "$(TREE)" "$(OUT)" $(if $(NAMED_TREE),,or-stock)

# For --version. The toolchain root cannot see the history of a worktree or a submodule, so git is
# asked here. A copy of the source without its history has no commit.
deb tool: export AUO_COMMIT = $(shell [ ! -e .git ] || git describe --always --dirty --exclude='*' 2>/dev/null)

deb: setup ## build the DKMS package and the command's, into build/deb [DEB_ARCH=arm64|armhf]
	@$(IN_ROOT) scripts/build-packages "$(DEB_ARCH)"

# A desktop runs on the stock kernel alone, so no other is built only to be refused.
DEMO_KERNEL := $(if $(DESKTOP),stock,$(if $(filter imx6ul,$(BOARD)),imx6ul,usual))

GUEST := $(DEMO_KERNEL) $(if $(filter weston,$(DESKTOP)),desktop)

demo: $(GUEST) ## light the panels in QEMU [PANEL=model] [EDID=file] [BOARD=lvds-codec|ti-sn65dsi83|ti-sn65dsi86|ps8640|anx7625|imx6ul|imx8mp-evk] [DESKTOP=weston] [OVERLAY=file.dtso] [SOURCE=kernel source]
	@scripts/boot $@

shell: $(GUEST) ## open a shell on a virtual board [SHARE=folder] [the demo's variables]
	@scripts/boot $@

run: $(GUEST) ## run the script or arm64 program in RUN there [TIMEOUT=seconds] [SHARE=folder] [the demo's variables]
	@scripts/boot $@

pictures: stock desktop ## make the README's two pictures anew
	@PANEL=b133xw04-v2 DESKTOP=weston scripts/boot demo
	@PANEL=b133hab01.0 scripts/boot demo
	cp build/demo/b133xw04-v2/frame.png Documentation/desktop.png
	cp build/demo/b133hab01.0/waveform.svg Documentation

test: test-host test-qemu test-shell ## run the host tests, the QEMU scenarios and the tests of make shell and make run

test-host: series ## run the host tests alone
	@scripts/setup-kernel source
	@$(CARGO) rust test
	@$(CARGO) tests test -p auo-build

test-qemu: every-series $(if $(BOOTED_SOURCE),,desktop) ## run the QEMU scenarios alone [ONLY=part of a test's name] [SOURCE=kernel source]
	@scripts/build-guests $(call ask_series,tested)
	@$(CARGO) tests test -q --test scenarios -- "$(ONLY)"

test-shell: usual ## run the tests of make shell and make run alone [ONLY=part of a test's name]
	@scripts/setup-libdrm
	@$(CARGO) tests test -q --test visits -- "$(ONLY)"

test-random: usual ## compare with the kernel's drivers on random boards [SEED=n] [COUNT=n]
	@$(CARGO) tests run -q --bin random -- "$(SEED)" "$(COUNT)"

test-mistakes: usual ## make each single mistake in each board, for check and doctor to name [ONLY=part of a name]
	@$(CARGO) tests run -q --bin mistakes -- "$(ONLY)"

matrix: every-series ## build for each kernel, compiler and architecture, and boot the ARM ones [ONLY=row]
	@scripts/matrix "$(ONLY)"

test-dkms: deb stock ## install the packages in a clean Debian root, and boot the module and each initramfs
	@scripts/test-dkms

bench: stock desktop ## measure the power sequences beside the kernel's C drivers
	@$(CARGO) tests run -q --bin bench

soak: stock ## switch each link type on and off 10,000 times
	@$(CARGO) tests test -q --test scenarios -- soak

semver: setup ## compile each release's own tests against today's crates
	@scripts/check-semver

lint: every-series ## run rustfmt, clippy, shellcheck, checkpatch and the device-tree checks
	@for kernel in $(call ask_series,linted); do \
		SERIES=$${kernel%/*} scripts/setup-kernel $${kernel#*/} || exit; done
	@$(IN_ROOT) scripts/lint

boards: series tool ## apply the overlays of dts/boards to their boards' trees, into build/boards [ONLY=name] [SOURCE=kernel source]
	@scripts/setup-kernel source
	@$(IN_ROOT) scripts/boards "$(ONLY)"

tool: setup ## build the command, as build/auo-panel
	@$(IN_ROOT) scripts/build-tool build/auo-panel
	@echo "built build/auo-panel"

setup: ## fetch the toolchain, which the targets above do when they need it
	@scripts/setup-host
	@scripts/setup-tools

series every-series: setup
ifeq ($(BOOTED_SOURCE),)
	@scripts/setup-series $(if $(filter every-series,$@),every)
else
	@scripts/copy-source "$(BOOTED_SOURCE)"
endif

usual: series
	@scripts/build-guests $(call ask_series,usual)

stock debug imx6ul: series
	@scripts/build-guests $(call ask_series)/$@

desktop: setup
	@scripts/setup-desktop

clean: ## remove what was built in the checkout
	rm -rf build rust-project.json

distclean: clean ## remove the cache too
	@scripts/remove-cache

help: ## list the targets
	@sed -n 's/^\([a-z_-]*\):.*## /\1\t/p' Makefile | awk -F '\t' '{ printf "  %-16s %s\n", $$1, $$2 }'
	@echo "Also: SERIES=6.12 or 7.2 for another kernel, CACHE=folder for the cache, MIRROR=URL for Debian."
