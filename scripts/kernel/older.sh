# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# lib.sh, and what the scripts need to know of the older kernels that the module supports.

# shellcheck source=scripts/kernel/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

export oldest=6.12

# is_older RELEASE SERIES
is_older() {
	! printf '%s\n' "$2" "$1" | sort -CV
}

# As metadata_fault. Before Linux 6.15, pin-init is part of the kernel crate, and has no files.
missing_metadata() {
	local fault
	fault=$(metadata_fault)
	if [[ $fault == *pin_init* ]] && is_older "$release" 6.15; then
		fault=
		[ "$(machine_of "$kdir/rust/libmacros.so" 2>/dev/null)" = "$(machine_of "$BASH")" ] ||
			fault="no Rust macro library for this $(uname -m) (rust/libmacros.so)"
	fi
	echo "$fault"
}
