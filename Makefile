# SPDX-License-Identifier: GPL-2.0
# The entry points. Kbuild has the rules for the module, and scripts/ the set-up.

KDIR ?= /lib/modules/$(shell uname -r)/build
OUT ?= build/module
SERIES ?= 7.3
export SERIES

KBUILD = $(MAKE) -C "$(KDIR)" M="$(CURDIR)" MO="$(abspath $(OUT))"
IN_ROOT := scripts/in-root
CARGO := $(IN_ROOT) scripts/cargo

.PHONY: modules modules_install demo test test-host test-qemu bench soak lint tool setup \
	stock debug clean distclean help
.NOTPARALLEL:

modules: ## build panel-auo.ko for the kernel in KDIR, into build/module (the default)
	@test -f "$(KDIR)/Makefile" || \
		{ echo "error: $(KDIR) is no kernel build tree; give one as KDIR=" >&2; exit 1; }
	@mkdir -p "$(OUT)"
	$(KBUILD) modules

modules_install: ## install it; takes INSTALL_MOD_PATH
	$(KBUILD) modules_install

demo: stock ## light the panels in QEMU [PANEL=model] [EDID=file]
	@$(CARGO) tests run -q --bin demo -- "$(PANEL)" "$(EDID)" $(if $(EDID),<"$(EDID)")

test: test-host test-qemu ## run the host tests and the QEMU scenarios

test-host: setup ## run the host tests alone
	@$(CARGO) rust test

test-qemu: stock debug ## run the QEMU scenarios alone [ONLY=part of a test's name]
	@$(CARGO) tests test -q --test scenarios -- "$(ONLY)"

bench: stock ## measure the power sequences beside the kernel's C drivers
	@$(CARGO) tests run -q --bin bench

soak: stock ## switch each link type on and off 10,000 times
	@$(CARGO) tests test -q --test scenarios -- soak

lint: setup ## run rustfmt, clippy, shellcheck, checkpatch and the device-tree checks
	@scripts/setup-kernel stock
	@$(IN_ROOT) scripts/lint

tool: setup ## build the command, as build/auo-panel
	@$(IN_ROOT) scripts/build-tool

setup: ## fetch the toolchain, which the targets above do when they need it
	@scripts/setup-host
	@scripts/setup-tools

stock debug: setup
	@scripts/setup-kernel $@
	@echo "==> Building the modules for the $@ kernel"
	@$(IN_ROOT) scripts/build-modules $@
	@$(IN_ROOT) scripts/build-initramfs $@

clean: ## remove what was built in the checkout
	rm -rf build

distclean: clean ## remove the cache too
	@scripts/remove-cache

help: ## list the targets
	@sed -n 's/^\([a-z_-]*\):.*## /\1\t/p' Makefile | awk -F '\t' '{ printf "  %-16s %s\n", $$1, $$2 }'
	@echo "Also: SERIES=7.2 for another kernel, CACHE=folder for the cache, MIRROR=URL for Debian."
