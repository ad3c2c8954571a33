# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the scripts for a user's kernel share: its configuration, and the tools that built it.
#
# They are shell because they must be able to say that Rust is missing.

set -euo pipefail

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

export oldest=6.12

die() {
	echo "error: $*" >&2
	exit 1
}

have() {
	command -v "$1" >/dev/null
}

# is_older RELEASE SERIES
is_older() {
	! printf '%s\n' "$2" "$1" | sort -CV
}

# require_plain_paths PATH...: they are the checkout's, or the user's choice.
require_plain_paths() {
	local path
	for path; do
		[[ $path != *[[:space:]:]* ]] || die "Kbuild takes no space or colon in a path. Move or rename $path"
	done
}

# open_kernel TREE [CONFIG]: sets kdir, config, arch, version and release.
open_kernel() {
	kdir=$1 config=${2:-$1/.config}
	[ -f "$config" ] || config=$kdir/include/config/auto.conf
	[ -f "$config" ] || die "$kdir is no configured kernel tree." \
		"Install your kernel's headers, or name its build folder: make KDIR=/path/to/build"

	read -r arch version < <(sed -n 's|^# Linux/\([^ ]*\) \([^ ]*\) Kernel Configuration$|\1 \2|p' "$config") ||
		die "$config does not say which kernel it is for. Run make olddefconfig in that kernel."
	release=$version
	[ ! -s "$kdir/include/config/kernel.release" ] || release=$(cat "$kdir/include/config/kernel.release")
}

# The value of CONFIG_$1, or nothing.
option() {
	sed -n "s/^CONFIG_$1=\"\\?\\([^\"]*\\)\"\\?\$/\\1/p" "$config"
}

# Whether the tree has the source of the kernel's Rust crates, as headers do not.
has_source() {
	[[ -e ${KERNEL_SOURCE:-$kdir}/rust/kernel/lib.rs || -e $kdir/source/rust/kernel/lib.rs ]]
}

# The word size, byte order and processor that a program or library is for.
machine_of() {
	od -An -tx1 -j4 -N2 "$1" && od -An -tx1 -j18 -N2 "$1"
}

# Says what the tree lacks of what rustc reads, if anything. The macros are libraries that rustc
# loads, so they must be for this machine, and not for the one that built the kernel.
metadata_fault() {
	local name crates=(kernel core compiler_builtins bindings uapi ffi build_error) macros=(macros)
	# Before Linux 6.15, pin-init is part of the kernel crate.
	is_older "$release" 6.15 || crates+=(pin_init) macros+=(pin_init_internal)
	[ ! -e "$kdir/rust/libzerocopy.rmeta" ] || macros+=(zerocopy_derive)

	for name in "${crates[@]}"; do
		[ -e "$kdir/rust/lib$name.rmeta" ] || { echo "no Rust metadata (rust/lib$name.rmeta)" && return; }
	done
	for name in "${macros[@]}"; do
		[ -e "$kdir/rust/lib$name.so" ] || { echo "no Rust macro library (rust/lib$name.so)" && return; }
		[ "$(machine_of "$kdir/rust/lib$name.so" 2>/dev/null)" = "$(machine_of "$BASH")" ] ||
			{ echo "a Rust macro library for another kind of machine than this $(uname -m) (rust/lib$name.so)" && return; }
	done
}

# Where `make metadata` puts the tree that stands in for this kernel's headers.
metadata_folder() {
	echo "$top/build/metadata/$release"
}

# What that tree was made from, and where: it holds its own path.
metadata_stamp() {
	echo "$(cat "$kdir/.config" "$kdir/Module.symvers" 2>/dev/null | sha256sum) $(metadata_folder)"
}

# Puts that tree in the place of the headers, if it has been made from them.
use_metadata() {
	if [ "$(cat "$(metadata_folder)/stamp" 2>/dev/null)" = "$(metadata_stamp)" ]; then
		kdir=$(metadata_folder)/build
		unset KERNEL_SOURCE
	fi
}

# Runs the kernel's make. An output folder need have no Makefile if its source is known, and O=
# overrides what the caller's make would pass on.
run_kbuild() {
	local output=()
	[ -z "${O:-}${KBUILD_OUTPUT:-}" ] || output=(O="$(realpath "$kdir")")
	"${MAKE:-make}" -C "${KERNEL_SOURCE:-$kdir}" "${output[@]}" "$@"
}

# The first line that a tool prints about itself. Asking must not make rustup fetch a toolchain.
version_of() {
	local command
	read -ra command <<<"$1"
	RUSTUP_AUTO_INSTALL=0 LC_ALL=C "${command[@]}" --version 2>/dev/null | sed -n 1p || true
}

# RUSTC if it is given. Else rustc, or rustc-1.NN where only that is the kernel's.
choose_rustc() {
	local wanted numbered
	wanted=$(option RUSTC_VERSION_TEXT)
	numbered=rustc-$(echo "$wanted" | cut -d' ' -f2 | cut -d. -f1,2)

	if [[ -z ${RUSTC:-} && $(version_of rustc) != "$wanted" && $(version_of "$numbered") == "$wanted" ]]; then
		echo "$numbered"
	else
		echo "${RUSTC:-rustc}"
	fi
}

# The prefix of the GNU tools for the kernel's architecture, unless that is this machine's.
usual_prefix() {
	case $arch:$(uname -m) in
	arm64:aarch64 | arm:arm* | x86*:x86_64 | riscv:riscv64 | loongarch:loongarch64) ;;
	arm64:*) echo aarch64-linux-gnu- ;;
	arm:*) echo arm-linux-gnueabihf- ;;
	x86*) echo x86_64-linux-gnu- ;;
	riscv:*) echo riscv64-linux-gnu- ;;
	loongarch:*) echo loongarch64-linux-gnu- ;;
	esac
}

# use_cc NAME ADVICE: adds the C compiler to `tools`, unless the user has named one.
use_cc() {
	[ -z "${GIVEN_CC:-}" ] || return 0
	have "$1" || die "Linux $release was built with $(option CC_VERSION_TEXT). $2"
	tools+=("CC=$1")
}

choose_clang() {
	local suffix=-$(($(option CLANG_VERSION) / 10000))
	have "clang$suffix" || suffix=
	use_cc "clang$suffix" "Install clang, lld and llvm, or say where they are: make LLVM=/path/to/bin/"

	if [ "$(option LD_IS_LLD)" = y ]; then
		have "ld.lld$suffix" || suffix=
		tools+=("LLVM=${suffix:-1}")
	else
		tools+=("CROSS_COMPILE=${CROSS_COMPILE:-$(usual_prefix)}")
	fi
}

choose_gcc() {
	local name prefix=${CROSS_COMPILE:-$(usual_prefix)} suffix=-$(($(option GCC_VERSION) / 10000))

	# The name is that on the machine that built the kernel, which may be another kind than this.
	name=$(option CC_VERSION_TEXT | cut -d' ' -f1)
	if [[ -z ${CROSS_COMPILE:-} && $name == *-gcc* ]] && have "$name"; then
		prefix=${name%gcc*}
	fi
	if [ "$(version_of "${prefix}gcc")" = "$(option CC_VERSION_TEXT)" ] || ! have "${prefix}gcc$suffix"; then
		suffix=
	fi

	tools+=("CROSS_COMPILE=$prefix")
	use_cc "${prefix}gcc$suffix" \
		"Install ${prefix}gcc, or name your compiler's prefix: make CROSS_COMPILE=/path/to/prefix-"
}

# Sets `tools` to the make variables that select the kernel's own compilers, unless the user has
# chosen others.
choose_tools() {
	tools=("ARCH=${ARCH:-$arch}" "RUSTC=$(choose_rustc)" "BINDGEN=${BINDGEN:-bindgen}")

	if [ -n "${LLVM:-}" ]; then
		tools+=("LLVM=$LLVM")
	elif [ "$(option CC_IS_CLANG)" = y ]; then
		choose_clang
	else
		choose_gcc
	fi
}
