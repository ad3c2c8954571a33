# SPDX-License-Identifier: GPL-2.0

ifdef KBUILD_EXTMOD
CONFIG_DRM_PANEL_AUO := m

# What Kconfig would see to in a kernel tree. `make clean` reads this without a configuration.
ifdef CONFIG_MODULES
auo-needs := RUST OF I2C GPIOLIB REGULATOR DRM_PANEL BACKLIGHT_CLASS_DEVICE \
	     DRM_DISPLAY_DP_AUX_BUS DRM_DISPLAY_DP_HELPER
auo-lacks := $(strip $(foreach option,$(auo-needs),$(if $(CONFIG_$(option)),,CONFIG_$(option))))
ifneq ($(auo-lacks),)
$(error The kernel lacks $(auo-lacks); see Documentation/building.md)
endif
ifeq ($(wildcard $(objtree)/rust/libkernel.rmeta),)
$(error $(objtree) has no Rust metadata (rust/libkernel.rmeta); see Documentation/building.md)
endif
endif
endif

obj-$(CONFIG_DRM_PANEL_AUO) += panel-auo.o
panel-auo-y := rust/panel_auo.o rust/bindings/helpers.o

# The driver spends its time asleep, so size matters and speed does not. No other crate uses this
# one, so its generics need not stay around for sharing.
RUSTFLAGS_rust/panel_auo.o := -Copt-level=z -Zshare-generics=n
RUSTFLAGS_rust/panel_auo.o += $(if $(filter 7.2.%,$(KERNELVERSION)),--cfg linux_7_2)

# bindgen uses clang whichever compiler builds the kernel, so it gets only those flags that say
# what the headers mean.
auo-target-arm := arm-linux-gnueabi
auo-target-arm64 := aarch64-linux-gnu
auo-target-loongarch := loongarch64-linux-gnusf
auo-target-riscv := riscv64-linux-gnu
auo-target-x86 := x86_64-linux-gnu
auo-bindgen-cflags = --target=$(auo-target-$(SRCARCH)) -w -fno-builtin -D__BINDGEN__ -DMODULE \
	-Wp,-MMD,$(depfile) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(modname_flags) \
	-include $(srctree)/include/linux/compiler_types.h \
	$(filter -D% -std=% -fms-% -f%signed-char -fshort-wchar -m%-endian,$(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS))

quiet_cmd_auo_bindgen = BINDGEN $@
      cmd_auo_bindgen = $(BINDGEN) $< $(shell sed '/^$(pound)/d' $(src)/rust/bindings/parameters) \
	-o $@ -- $(auo-bindgen-cflags)

targets += rust/bindings/generated.rs
$(obj)/rust/bindings/generated.rs: $(src)/rust/bindings/bindings.h FORCE
	$(call if_changed_dep,auo_bindgen)

$(obj)/rust/panel_auo.o: $(obj)/rust/bindings/generated.rs
export PANEL_BINDINGS := $(abspath $(obj)/rust/bindings/generated.rs)
