#!/bin/sh
# Builds dist/: for each platform such as linux/amd64 an archive and, for Linux, a Debian package.
set -eu
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || { echo "usage: $0 OS/ARCH..." >&2; exit 2; }

# A tag such as v1.2.0 names a release. Otherwise the version is the commit's, and sorts before any release.
if [ -z "${VERSION:-}" ]; then
	VERSION=$(git describe --tags --match 'v[0-9]*' 2>/dev/null | sed 's/^v//; s/-/+/g')
	VERSION=${VERSION:-0.0.0+$(TZ=UTC git log -1 --date=format-local:%Y%m%d%H%M%S --format=%cd.%h)}
fi
umask 022
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
rm -rf dist
mkdir dist "$work/doc"
scripts/notices.sh >"$work/doc/NOTICES"
cp -R README.md docs configs examples "$work/doc"

# debian ARCH BINARY
debian() {
	root=$work/debian-$1
	mkdir -p "$root/DEBIAN" "$root/usr/bin" "$root/usr/share/doc" "$root/etc/fairmile" "$root/lib/systemd/system" \
		"$root/usr/share/bash-completion/completions" "$root/usr/share/fish/vendor_completions.d" "$root/usr/share/zsh/vendor-completions"
	cp "$2" "$root/usr/bin"
	cp -R "$work/doc" "$root/usr/share/doc/fairmile"
	mv "$root/usr/share/doc/fairmile/NOTICES" "$root/usr/share/doc/fairmile/copyright"
	sed 's/^# data_dir =/data_dir =/' configs/fairmile.toml >"$root/etc/fairmile/fairmile.toml"
	cp configs/fairmile.service "$root/lib/systemd/system"
	cp internal/cli/completions/bash "$root/usr/share/bash-completion/completions/fairmile"
	cp internal/cli/completions/fish "$root/usr/share/fish/vendor_completions.d/fairmile.fish"
	cp internal/cli/completions/zsh "$root/usr/share/zsh/vendor-completions/_fairmile"
	install -m 755 scripts/debian/postinst scripts/debian/prerm scripts/debian/postrm "$root/DEBIAN"
	echo /etc/fairmile/fairmile.toml >"$root/DEBIAN/conffiles"
	sed "s/@VERSION@/$VERSION/; s/@ARCH@/$1/; s/@SIZE@/$(du -sk "$root" | cut -f 1)/" scripts/debian/control >"$root/DEBIAN/control"
	chmod -R go=u-w "$root"
	dpkg-deb --root-owner-group -Zgzip --build "$root" "dist/fairmile_${VERSION}_$1.deb" >/dev/null
}

for platform; do
	os=${platform%/*} arch=${platform#*/}
	name=fairmile_${VERSION}_${os}_$arch
	cp -R "$work/doc" "$work/$name"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -ldflags="-s -w -X fairmile/internal/cli.packagedVersion=$VERSION" -o "$work/$name/fairmile" .
	tar -C "$work" -czf "dist/$name.tar.gz" "$name"
	[ "$os" != linux ] || debian "$arch" "$work/$name/fairmile"
done
(cd dist && shasum -a 256 fairmile_* >SHA256SUMS && ls)
