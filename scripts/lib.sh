# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the set-up scripts share: where things are, and steps that survive interruption.
#
# The scripts that fill the cache or start a make target run on the host. One that says "in the
# toolchain root" is started through scripts/in-root, and fetch-* are hooks of mmdebstrap.

# shellcheck source=scripts/kernel/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/kernel/lib.sh"

cache=$(realpath -m "${CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/panel-auo}")

# The series that the set-up can fetch: those of backports, newest first, and Debian 13's own.
backported_series=(7.3 7.2)
own_series=6.12
supported_series=("${backported_series[@]}" "$own_series")

# Whether the series is the name that scripts/name-source gives a user's tree.
is_users() {
	[[ $1 == *-source-* ]]
}

# The kernel that stands for a series: Debian's `stock` one, or a `plain` one from its source if
# Debian has none with Rust.
usual_kind() {
	if [ "$1" = "$own_series" ] || is_users "$1"; then
		echo plain
	else
		echo stock
	fi
}

is_cached() {
	[ -e "$cache/linux-$1/debian/.done" ]
}

# Whether a series can be had. scripts/setup-series keeps the list of backports' packages.
is_available() {
	[ "$(usual_kind "$1")" = plain ] || is_cached "$1" || [ ! -e "$cache/backports" ] ||
		grep -q "^linux-modules-${1/./\\.}\..*deb13-arm64$" "$cache/backports"
}

# The newest series that can be had, other than $1.
newest_series() {
	local candidate
	for candidate in "${supported_series[@]}"; do
		[ "$candidate" = "${1:-}" ] || ! is_available "$candidate" || { echo "$candidate" && return; }
	done
}

series=${SERIES:-$(newest_series)}

# The tests also run on a series from the other end of the range, unless they are of a user's tree.
case $series in
"$own_series") other_series=$(newest_series "$series") ;;
*-source-*) other_series= ;;
*) other_series=$own_series ;;
esac
other_series=${OTHER_SERIES-$other_series}
export top cache series other_series

# step NAME KEY TITLE COMMAND...
#
# Makes the folder NAME in the cache by running COMMAND with the folder as its last argument.
# KEY is a digest of the inputs and is written last, so an interrupted or outdated step runs
# again. The folder is emptied first, unless `resume` is set and the inputs are the same.
step() {
	local dir=$cache/$1 key=$2 title=$3
	shift 3
	mkdir -p "$(dirname "$dir")"
	(
		flock -n 9 || { echo "  waiting for another run to finish: $title" && flock 9; }
		[ "$(cat "$dir/.done" 2>/dev/null)" != "$key" ] || exit 0
		rm -f "$dir/.done"
		[[ -n ${resume:-} && $(cat "$dir/.begun" 2>/dev/null) == "$key" ]] || rm -rf "$dir"
		mkdir -p "$dir"
		[ -z "${resume:-}" ] || echo "$key" >"$dir/.begun"
		logged "$title" "$dir.log" "$@" "$dir"
		echo "$key" >"$dir/.done"
	) 9>"$dir.lock"
}

# logged TITLE LOG COMMAND...: runs COMMAND quietly, with a line of progress every 20 s.
logged() {
	local title=$1 log=$2 start=$SECONDS tick=$SECONDS line
	shift 2
	echo "==> $title"
	set +e
	(
		set -e
		"$@"
	) 2>&1 </dev/null | tee "$log" | while IFS= read -r line; do
		if ((SECONDS - tick >= 20)); then
			tick=$SECONDS
			echo "    $((SECONDS - start)) s: ${line:0:80}"
		fi
	done
	local status=${PIPESTATUS[0]}
	set -e
	if ((status != 0)); then
		tail -n 25 "$log" >&2
		die "this step failed: $title. Its log is $log; the same command tries again."
	fi
	echo "    done in $((SECONDS - start)) s"
}

digest() {
	cat "$@" | sha256sum | cut -c1-16
}

# debian ARCHITECTURES TARGET [OPTION...]: runs mmdebstrap for Debian 13 with its backports.
debian() {
	local architectures=$1 target=$2
	shift 2
	# shellcheck disable=SC2016 # The hook's shell expands it.
	local backports='sed -n "1s/ trixie / trixie-backports /p" "$1/etc/apt/sources.list" \
		>"$1/etc/apt/sources.list.d/backports.list"'
	mmdebstrap --verbose --architectures="$architectures" \
		--keyring=/usr/share/keyrings/debian-archive-keyring.gpg \
		--aptopt='Acquire::Retries "3"' --setup-hook="$backports" \
		"$@" trixie "$target" ${MIRROR:+"$MIRROR"}
}

# unpack ARCH PACKAGES DIR [OPTION...]
#
# Unpacks Debian 13 packages and their dependencies into DIR. No package script runs, so this
# needs no privilege, mount or emulator.
unpack() {
	mkdir -p "$3"
	debian "$1" "$3" --variant=extract --mode=chrootless --skip=check/chrootless --include="$2" "${@:4}"
	rm -rf "${3:?}/dev"
}
