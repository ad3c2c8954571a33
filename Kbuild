# SPDX-License-Identifier: GPL-2.0

ifdef KBUILD_EXTMOD
CONFIG_DRM_PANEL_AUO := m

# What Kconfig would see to in a kernel tree. `make clean` reads this without a configuration.
ifdef CONFIG_CC_VERSION_TEXT
auo-problem := $(shell RUSTC='$(RUSTC)' BINDGEN='$(BINDGEN)' \
	$(src)/scripts/kernel/check $(objtree) $(objtree)/include/config/auto.conf 2>&1)
$(if $(auo-problem),$(error $(subst error: ,,$(auo-problem))))
endif
endif

obj-$(CONFIG_DRM_PANEL_AUO) += panel-auo.o
panel-auo-y := rust/module/panel_auo.o rust/module/bindings/helpers.o

# The driver spends its time asleep, so size matters and speed does not.
RUSTFLAGS_rust/module/panel_auo.o := -Copt-level=z
RUSTFLAGS_rust/module/panel_auo.o += @$(obj)/rust/module/features

# What this kernel's APIs are like, as options for rustc. See rust/module/abstractions/compat.rs.
auo-probes := $(wildcard $(src)/rust/module/probes/*.rs)

quiet_cmd_auo_probe = PROBE   $@
      cmd_auo_probe = { \
	$(if $(filter 7.2,$(VERSION).$(PATCHLEVEL)),,echo --cfg=counted_panels;) \
	for probe in $(auo-probes); do \
		if $(rust_common_cmd) --cap-lints=allow --emit=metadata=$@.rmeta $$probe; then \
			echo --cfg=has_$$(basename $$probe .rs); \
		fi; \
	done; } >$@ 2>$@.log

targets += rust/module/features
clean-files += rust/module/features.log rust/module/features.rmeta
$(obj)/rust/module/features: $(auo-probes) $(objtree)/rust/libkernel.rmeta FORCE
	+$(call if_changed,auo_probe)

# bindgen uses clang whichever compiler builds the kernel, so it gets only those flags that say
# what the headers mean.
auo-target-arm := arm-linux-gnueabi
auo-target-arm64 := aarch64-linux-gnu
auo-target-loongarch := loongarch64-linux-gnusf
auo-target-riscv := riscv64-linux-gnu
auo-target-x86 := x86_64-linux-gnu
auo-bindgen-cflags = --target=$(auo-target-$(SRCARCH)) -w -fno-builtin -D__BINDGEN__ \
	$(if $(filter m,$(CONFIG_DRM_PANEL_AUO)),-DMODULE) \
	-Wp,-MMD,$(depfile) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(modname_flags) \
	-include $(srctree)/include/linux/compiler_types.h \
	$(filter -D% -std=% -fms-% -f%signed-char -fshort-wchar -m%-endian,$(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS))

quiet_cmd_auo_bindgen = BINDGEN $@
      cmd_auo_bindgen = $(BINDGEN) $< $(shell sed '/^$(pound)/d' $(src)/rust/module/bindings/parameters) \
	-o $@ -- $(auo-bindgen-cflags)

targets += rust/module/bindings/generated.rs
$(obj)/rust/module/bindings/generated.rs: $(addprefix $(src)/rust/module/bindings/,bindings.h parameters) FORCE
	$(call if_changed_dep,auo_bindgen)

$(obj)/rust/module/panel_auo.o: $(obj)/rust/module/bindings/generated.rs $(obj)/rust/module/features
export PANEL_BINDINGS := $(abspath $(obj)/rust/module/bindings/generated.rs)
