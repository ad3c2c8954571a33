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
panel-auo-y := rust/module/panel_auo.o rust/module/bindings/helpers.o rust/module/version.o

CFLAGS_rust/module/version.o := -DAUO_VERSION='$(shell sed -n 's/^version = //p' $(src)/rust/Cargo.toml)'

# The driver spends its time asleep, so size matters and speed does not.
RUSTFLAGS_rust/module/panel_auo.o := -Copt-level=z
RUSTFLAGS_rust/module/panel_auo.o += @$(obj)/rust/module/features

# What this kernel's APIs are like, as options for rustc: has_NAME for each probe that builds.
# Those of the backport are tried only if the kernel needs it. See rust/module/backport/mod.rs.
auo-probes := $(wildcard $(src)/rust/module/probes/*)
auo-backport-probes := $(wildcard $(src)/rust/module/backport/probes/*)

# Linux 7.3 counts a panel's users. No function changed with that, so only the version tells.
auo-counts-panels = $(shell [ $$(($(VERSION) * 1000 + $(PATCHLEVEL))) -ge 7003 ] && echo y)

# A probe that does not build says that a feature is missing only if the compiler has ended by itself
# and points at a line of the probe. Anything else, such as a full disk, stops the build. So does a
# failure of the controls, which every kernel must build.
quiet_cmd_auo_probe = PROBE   $@
      cmd_auo_probe = probe() { \
		for file; do \
			status=0; \
			said=$$(case $$file in \
			*.c) $(CC) $(auo-probe-cflags) -w -fsyntax-only $$file ;; \
			*) $(rust_common_cmd) --cap-lints=allow --emit=metadata=$@.rmeta $$file ;; \
			esac 2>&1) || status=$$?; \
			name=$$(basename $${file%.*}); \
			if [ $$status = 0 ]; then \
				[ $$name = control ] || echo --cfg=has_$$name >>$@.new; \
			elif [ $$status = 1 ] && [ $$name != control ] && \
				printf '%s\n' "$$said" | grep -Eq 'probes/[a-z_]+\.(c|rs):[0-9]+:[0-9]+'; then \
				printf '%s\n' "$$said" >>$@.log; \
			else \
				printf '%s\n' "$$said" >&2; \
				echo "error: the compiler could not run the probe $$file (status $$status)," \
					"so the kernel's features are not known. Mend that, and run make again." >&2; \
				exit 1; \
			fi; \
		done; \
	}; \
	rm -f $@; \
	: >$@.log; \
	printf '$(if $(auo-counts-panels),%s\n)' --cfg=counted_panels >$@.new; \
	probe $(auo-probes); \
	grep -q has_current_crate $@.new || probe $(auo-backport-probes); \
	mv $@.new $@

auo-probe-cflags = $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) \
	-include $(srctree)/include/linux/compiler_types.h -DKBUILD_MODNAME='"probe"'

targets += rust/module/features
clean-files += $(addprefix rust/module/features.,log new rmeta)
$(obj)/rust/module/features: $(auo-probes) $(auo-backport-probes) $(objtree)/rust/libkernel.rmeta FORCE
	+$(call if_changed,auo_probe)

# The same for C, as HAS_NAME. It is known only once the probes have run.
auo-defines = $(shell sed -n 's/^--cfg=has_/-DHAS_/p' $(obj)/rust/module/features | tr a-z A-Z)
CFLAGS_rust/module/bindings/helpers.o = $(auo-defines)
$(obj)/rust/module/bindings/helpers.o: $(obj)/rust/module/features

# bindgen uses clang whichever compiler builds the kernel, so it gets only those flags that say
# what the headers mean.
auo-target-arm := arm-linux-gnueabi
auo-target-arm64 := aarch64-linux-gnu
auo-target-loongarch := loongarch64-linux-gnusf
auo-target-riscv := riscv64-linux-gnu
auo-target-x86 := x86_64-linux-gnu
auo-bindgen-cflags = --target=$(auo-target-$(SRCARCH)) -w -fno-builtin -D__BINDGEN__ $(auo-defines) \
	$(if $(filter m,$(CONFIG_DRM_PANEL_AUO)),-DMODULE) \
	-Wp,-MMD,$(depfile) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(modname_flags) \
	-include $(srctree)/include/linux/compiler_types.h \
	$(filter -D% -std=% -fms-% -f%signed-char -fshort-wchar -m%-endian,$(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS))

auo-parameters := $(addprefix $(src)/rust/module/,bindings/parameters bindings/shared backport/parameters)
auo-unused-parameters = $(if $(filter -DHAS_CURRENT_CRATE,$(auo-defines)),%/backport/parameters,%/shared)

quiet_cmd_auo_bindgen = BINDGEN $@
      cmd_auo_bindgen = $(BINDGEN) $< \
	$(shell sed '/^$(pound)/d' $(filter-out $(auo-unused-parameters),$(auo-parameters))) \
	-o $@ -- $(auo-bindgen-cflags)

targets += rust/module/bindings/generated.rs
$(obj)/rust/module/bindings/generated.rs: $(src)/rust/module/bindings/bindings.h $(auo-parameters) \
		$(obj)/rust/module/features FORCE
	$(call if_changed_dep,auo_bindgen)

$(obj)/rust/module/panel_auo.o: $(obj)/rust/module/bindings/generated.rs $(obj)/rust/module/features
export PANEL_BINDINGS := $(abspath $(obj)/rust/module/bindings/generated.rs)
