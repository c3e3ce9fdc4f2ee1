#!/bin/sh
# Takes the example through two workers and prints a SQL report. "make demo" runs
# this beside throw-away servers.
set -eu

scratch=$(mktemp -d)
workers=
# shellcheck disable=SC2086 # one word for each worker
trap '[ -z "$workers" ] || kill $workers; wait; rm -rf "$scratch"' EXIT
trap 'exit 1' HUP INT TERM

CGO_ENABLED=0 go build -o "$scratch/" ./cmd/...
PATH=$scratch:$PATH

show() {
	printf '\n$ %s\n' "$*"
	"$@"
}

query() {
	printf '\n%s\n\n' "$1"
	psql --no-psqlrc --pset pager=off --pset footer=off --dbname "$DATABASE_URL" --command "$1"
}

for _ in 1 2; do
	echo '$ worker --concurrency 1 --log-level warn &'
	worker --concurrency 1 --log-level warn &
	workers="$workers $!"
done

show enqueue base add bakery examples/bakery.mps
show enqueue submit bakery examples/candidates.csv --name products --chunk 1 --break-even --compare-cold --wait
show enqueue submit bakery examples/scenarios.jsonl --name what-if --wait
show enqueue explain products focaccia

query "SELECT rank, candidate, status, round(gain::numeric, 2) AS gain, branch
FROM lpscreen.ranking WHERE batch = 'products' ORDER BY rank;"
query "SELECT rank, candidate, status, round(gain::numeric, 2) AS gain, branch
FROM lpscreen.ranking WHERE batch = 'what-if' ORDER BY rank;"
query "SELECT branch, candidates, improving, round(mean_iterations::numeric, 1) AS mean_iterations, iterations_saved
FROM lpscreen.batch_summary WHERE batch = 'products' ORDER BY candidates DESC, branch;"
