#!/bin/sh
# The verifier on generated certificates, beside the time that xmllint needs only to read them.
#
# Usage: BUILD=build tests/bench/verifier.sh
# tests/rules/generate.c describes the shapes. A time is the median of whole processes on a gzip file.
set -eu

BUILD=${BUILD:-build}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
file=$scratch/proof.kcert

milliseconds() {
  hyperfine -N --style none --runs "${RUNS:-5}" --export-json "$scratch/times" "$1" 2>/dev/null
  jq '.results[0].median * 1000' "$scratch/times"
}

# measure SHAPE SIZE [TIME]: prints a line, with the growth since the time if one is given.
measure() {
  "$BUILD/tests/rules/generate" "$1" "$2" | gzip -1 >"$file"
  steps=$(/usr/bin/time -f %M -o "$scratch/memory" "$BUILD/kaisar-verify" --json "$file" |
    jq '.certificates[0].theorems[0].steps')
  verifying=$(milliseconds "'$BUILD/kaisar-verify' --quiet '$file'")
  reading=$(milliseconds "xmllint --stream --noout '$file'")
  printf '%-16s %8d %7.1f %10.0f %6.0f %11.0f %6.2f %7s\n' "$1 $2" "$steps" \
    "$(gzip -dc "$file" | wc -c | jq '. / 1e6')" "$verifying" "$(jq '. / 1024' "$scratch/memory")" \
    "$reading" "$(jq -n "$verifying / $reading")" "${3:+$(jq -n "$verifying / $3 * 10 | round / 10")}"
}

printf '%-16s %8s %7s %10s %6s %11s %6s %7s\n' \
  shape steps 'XML MB' 'verify ms' MB 'xmllint ms' ratio growth
for shape in mixed context; do
  measure "$shape" 100000
  measure "$shape" 1000000 "$verifying"
done
measure program 5000
measure squares 120
