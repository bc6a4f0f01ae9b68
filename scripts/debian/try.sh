#!/bin/sh
# What check-dist.sh does inside its Debian, once systemd is up.
set -eu
exec >/check/log 2>&1
cd /tmp

# eventually COMMAND... waits up to two minutes for it to succeed.
eventually() {
	for _ in $(seq 240); do
		"$@" >/dev/null 2>&1 && return
		sleep 0.5
	done
	echo "gave up on: $*" >&2
	return 1
}

useradd --create-home ordinary
for user in root ordinary; do
	for binary in /usr/bin/fairmile /check/go/fairmile; do
		home=$(getent passwd "$user" | cut -d : -f 6)
		rm -rf "$home/.local"
		HOME=$home setpriv --reuid "$user" --regid "$user" --init-groups "$binary" serve --demo 2>demo.log &
		eventually grep 'The demo is ready' demo.log || { cat demo.log; exit 1; }
		curl -fsS -H "Authorization: Bearer $(sed -n 's/.*TOKEN=//p' demo.log)" 127.0.0.1:8080/api/v1/weeks | grep -q '"state":"current"'
		kill $!
		wait $!
		echo "ok: the demo, from $binary, as $user"
	done
done

as_service() { runuser -u fairmile -- fairmile "$@"; }
ready() { eventually curl -fsS 127.0.0.1:8080/readyz || { journalctl -u fairmile; exit 1; }; }
sed -i 's/^schedule = .*/schedule = "@every 1s"/' /etc/fairmile/fairmile.toml
systemctl enable --quiet --now fairmile
ready
as_service rates set --from 2026-01-01 --currency EUR --per-km 1 >/dev/null
token=$(as_service token create check --role analyst)
api() { curl -fsS -H "Authorization: Bearer $token" "$@"; }
has_history() { api 127.0.0.1:8080/api/v1/customers/Birch/history | grep '"amount":"110.00"'; }
api 127.0.0.1:8080/api/v1/imports -F file=@/usr/share/doc/fairmile/examples/stops.csv >/dev/null
eventually has_history
echo "ok: the service computes a week on schedule"

systemctl kill --signal=KILL fairmile
eventually sh -c 'systemctl show fairmile | grep NRestarts=1'
eventually has_history
dpkg --install /check/fairmile.deb >/dev/null
eventually has_history
as_service backup /var/lib/fairmile/check.dump >/dev/null
if journalctl -u fairmile | grep -e '?code=' -e "$token"; then exit 1; fi
echo "ok: it comes back after kill -9 and after an upgrade, and its journal has no secret"

dpkg --purge fairmile >/dev/null
if systemctl is-active --quiet fairmile; then exit 1; fi
[ -d /var/lib/fairmile/postgres/data ]
[ ! -e /var/lib/fairmile/postgres/data/postmaster.pid ]
echo "ok: purging it stops it cleanly, and keeps the data"
touch /check/passed
