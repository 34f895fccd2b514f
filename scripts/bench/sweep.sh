#!/usr/bin/env bash
# Times a sweep of a script that does nothing, one case at a time, beside the bare start of the program.
# Usage: scripts/bench/sweep.sh [CASES...]. The cost includes syncing files, so it depends on TMPDIR's disk.
set -euo pipefail
cd "$(dirname "$0")/../.."

if [ $# -eq 0 ]; then
  set -- 100 1000
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -o "$work/saddlelab" ./cmd/saddlelab
cd "$work"
echo 'return { square = require("saddlelab").params{ x = 0 }.x ^ 2 }' >case.lua

# Prints the label, and the milliseconds for each of so many cases that the command takes.
per_case() {
  local label=$1 cases=$2 start=${EPOCHREALTIME/[.,]/}
  shift 2
  "$@" >/dev/null
  awk -v label="$label" -v us=$((${EPOCHREALTIME/[.,]/} - start)) -v n="$cases" \
    'BEGIN { printf "%-24s %6.2f ms per case\n", label, us / n / 1000 }'
}

bare_starts() { for _ in $(seq 100); do ./saddlelab case.lua; done; }

per_case "bare start" 100 bare_starts
for cases; do
  flags=(--quiet --jobs 1 --out "out-$cases" --sweep "x=1:$cases:$cases")
  per_case "$cases cases" "$cases" ./saddlelab "${flags[@]}" case.lua
  per_case "$cases cases, resumed" "$cases" ./saddlelab --resume "${flags[@]}" case.lua
done
