#!/bin/sh
# For each example file: its steps and bytes, and the time and memory to certify and to verify it.
#
# Usage: BUILD=build tests/bench/proofs.sh [FILE...]
# A time is the median of whole processes. Memory is the peak resident size of the largest process.
set -eu

BUILD=${BUILD:-build}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure COMMAND: prints milliseconds and megabytes.
measure() {
  hyperfine -N --style none --warmup 1 --runs 5 --export-json "$scratch/times" "$1" 2>/dev/null
  /usr/bin/time -f %M -o "$scratch/memory" sh -c "exec $1"
  printf '%10.1f %6.1f' "$(jq '.results[0].median * 1000' "$scratch/times")" \
    "$(jq '. / 1024' "$scratch/memory")"
}

[ $# -gt 0 ] || set -- corpus/examples/*.kaisar
certificate=$scratch/proof.kcert
printf '%-20s %8s %7s %8s %10s %6s %10s %6s\n' \
  file theorems steps bytes 'certify ms' MB 'verify ms' MB
for file in "$@"; do
  certifying=$(measure "'$BUILD/kaisar' certify --quiet '$file' -o '$certificate'")
  verifying=$(measure "'$BUILD/kaisar-verify' --quiet '$certificate'")
  "$BUILD/kaisar-verify" --json "$certificate" | jq '.certificates[0].theorems' >"$scratch/theorems"
  printf '%-20s %8d %7d %8d %s %s\n' "${file##*/}" "$(jq length "$scratch/theorems")" \
    "$(jq 'map(.steps) | add' "$scratch/theorems")" "$(wc -c <"$certificate")" \
    "$certifying" "$verifying"
done
