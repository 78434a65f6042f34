#!/bin/sh
# How time, memory and size grow from a proof of 200 assignments to one of 2,000.
#
# Usage: BUILD=build tests/bench/long-proof.sh
set -eu

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

set --
for style in context using variables; do
  for count in 200 2000; do
    tests/support/long-proof.sh "$style" "$count" >"$scratch/$style-$count"
    set -- "$@" "$scratch/$style-$count"
  done
done

tests/bench/proofs.sh "$@" | awk '
  { print }
  NR > 1 && NR % 2 == 0 { bytes = $4; time = $5 }
  NR > 1 && NR % 2 == 1 { printf "  growth: %.1f times the bytes, %.1f times the time\n", $4 / bytes, $5 / time }'
