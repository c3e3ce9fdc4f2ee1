#!/bin/sh
# Runs a command once the programs that it needs are there:
#
#   scripts/require.sh "servers cc" go test -race ./...
#
# What is missing comes from Debian's packages, as root or through sudo without a
# password. Failing that, the command runs in a container if a Docker engine
# answers. Otherwise this says what to install.
set -eu

needs=$1
shift

have() { command -v "$1" >/dev/null 2>&1; }

# The same places as in internal/testserver.
have_postgres() {
	for place in /usr/lib/postgresql/* /usr/pgsql-* /opt/homebrew/opt/postgresql* /usr/local/opt/postgresql*; do
		[ ! -x "$place/bin/initdb" ] || return 0
	done
	have initdb
}

# Sets PYTHON to an interpreter that can run the package's tests. Debian's
# packages are seen only by its own, which need not be the first on the PATH.
have_python() {
	for PYTHON in ${PYTHON:+"$PYTHON"} /usr/bin/python3 python3; do
		export PYTHON
		! "$PYTHON" -c 'import importlib.util as u; exit(not all(map(u.find_spec, "tomllib pandas pulp pytest".split())))' 2>/dev/null || return 0
	done
	PYTHON=/usr/bin/python3
	return 1
}

packages=
for need in $needs; do
	case $need in
	servers)
		have_postgres || packages="$packages postgresql"
		have redis-server || packages="$packages redis-server"
		have pgbouncer || have /usr/sbin/pgbouncer || packages="$packages pgbouncer"
		;;
	cc) have "$(go env CC)" || packages="$packages gcc libc6-dev" ;; # for the race detector
	python) have_python || packages="$packages python3-pandas python3-pulp python3-pytest" ;;
	*) have "$need" || packages="$packages $need" ;;
	esac
done
[ -n "$packages" ] || exec "$@"

sudo=
[ "$(id -u)" = 0 ] || sudo="sudo -n"
if have apt-get && $sudo true 2>/dev/null; then
	echo "Installing$packages" >&2
	$sudo apt-get update -qq || echo "Could not refresh the package lists; trying the old ones." >&2
	# shellcheck disable=SC2086 # one word for each package
	if $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages >&2; then
		exec "$@"
	fi
fi

if have docker && docker info >/dev/null 2>&1; then
	echo "Missing$packages: running in a container instead" >&2
	exec docker run --rm --init -v "$PWD:/src:ro" -w /src -v lpscreen-go:/go \
		-e GOCACHE=/go/cache -e GOFLAGS=-buildvcs=false golang:1.26-bookworm scripts/require.sh "$needs" "$@"
fi

cat >&2 <<END
Missing:$packages. Install them, or start a Docker engine, and run this again.
  Debian, Ubuntu:  sudo apt-get install$packages
  Fedora:          sudo dnf install postgresql-server redis pgbouncer gcc
  macOS:           brew install postgresql@17 redis pgbouncer
  Python 3.11 or later, elsewhere than on Debian:  pip install pandas pulp pytest
END
exit 1
