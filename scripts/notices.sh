#!/bin/sh
# Prints the notices that must go with the binary: those of Go, of every module linked
# into it on any platform, and of the vendored assets. It fails if one has no licence.
set -eu
cd "$(dirname "$0")/.."

# notice TITLE FOLDER
notice() {
	files=$(find "$2" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' \) | sort)
	if [ -z "$files" ]; then
		echo "fairmile: $1 has no licence file in $2" >&2
		exit 1
	fi
	printf '\n\n======== %s ========\n' "$1"
	echo "$files" | while read -r file; do
		echo
		cat "$file"
	done
}

cat <<'TEXT'
Fairmile includes the work of others, under the terms that follow.

River is under the Mozilla Public License 2.0 and is used unchanged. Its source, at
the version named below, is at https://github.com/riverqueue/river.

Portions of this software are copyright of The FreeType Project (www.freetype.org).
All rights reserved. They are used under the FreeType License.

Currency data comes from the Unicode CLDR, under the Unicode License: https://www.unicode.org/license.txt.
TEXT

notice "$(go env GOVERSION)" "$(go env GOROOT)"
for asset in internal/web/static/vendor/*; do
	notice "$(basename "$asset")" "$asset"
done
modules=$(for os in linux darwin; do
	GOOS=$os CGO_ENABLED=0 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' .
done)
echo "$modules" | sort -u | grep . | while read -r module folder; do
	notice "$module" "$folder"
	case $module in
	github.com/golang/freetype@*) cat "$folder/licenses/ftl.txt" ;;
	esac
done
