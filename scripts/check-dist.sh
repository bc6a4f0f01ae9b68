#!/bin/sh
# Installs the Debian package of dist/ in a new, minimal Debian, and tries it as users would:
# the demo as root and as an ordinary user, from the package and from go install, and then
# the service under systemd. It needs root, and changes nothing outside a temporary folder.
set -eu
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
trap 'exit 130' INT TERM
root=$work/debian

# shellcheck disable=SC1091 # It is the machine's.
debootstrap --variant=minbase --include=systemd,systemd-sysv,curl "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$root" >"$work/log" ||
	{ cat "$work/log"; exit 1; }
mkdir "$root/check"
cp dist/*_"$(dpkg --print-architecture)".deb "$root/check/fairmile.deb"
cp scripts/debian/try.sh "$root/check"
git clone --quiet . "$work/clone"
(cd "$work/clone" && GOBIN=$root/check/go go install .)

inside() { systemd-nspawn --quiet --register=no --keep-unit --console=pipe --directory "$root" "$@"; }
inside sh -c 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends /check/fairmile.deb' >"$work/log" 2>&1 ||
	{ cat "$work/log"; exit 1; }
inside --private-network --boot -- systemd.run=/check/try.sh >"$work/log" 2>&1 || true
cat "$root/check/log" || cat "$work/log"
[ -e "$root/check/passed" ]
