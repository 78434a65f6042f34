#!/bin/sh
# The ARCH-COMP archives: each entry by `auto`, and by its proof in corpus/arch-comp if it has one.
#
# Usage: BUILD=build [LIMIT=60] tests/bench/arch-comp.sh FOLDER [SUITE...]
# A suite is FOLDER/SUITE.kyx; the default is all of them. An entry counts as proved only if
# kaisar-verify accepts its certificate as one of the archive's own statement. Times are in
# milliseconds: `search` is the entry's own, and `whole` that of `kaisar certify`, which also starts
# up, reads the archive and runs the verifier. Memory is that of its largest process.
# Fails if a certificate is rejected or an entry ends in an error.
set -eu

BUILD=${BUILD:-build}
LIMIT=${LIMIT:-60}
folder=${1:-}
if [ -z "$folder" ]; then
  echo "ARCH-COMP is skipped. Its archives are in the folder benchmarks/ of the public repository"
  echo "LS-Lab/KeYmaeraX-projects. Put basic.kyx, advanced.kyx, nonlinear.kyx and"
  echo "counterexample.kyx in a folder, and run: make bench-arch-comp ARCH_COMP=FOLDER"
  exit 0
fi
shift
if [ $# -eq 0 ]; then
  for archive in "$folder"/*.kyx; do set -- "$@" "$(basename "$archive" .kyx)"; done
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
certificate=$scratch/entry.kcert

# measure METHOD FILE ARCHIVE NAME: prints the entry's row.
measure() {
  rm -f "$certificate"
  start=$(date +%s%N)
  /usr/bin/time -q -f %M -o "$scratch/memory" "$BUILD/kaisar" certify "$2" --entry "$4" --json \
    --timeout "$LIMIT" -o "$certificate" >"$scratch/report" 2>/dev/null || true
  milliseconds=$((($(date +%s%N) - start) / 1000000))
  status=$(jq -r '.entries[0].status // empty' "$scratch/report" 2>/dev/null) || status=error
  search=$(jq '.entries[0].seconds * 1000 | round' "$scratch/report" 2>/dev/null) || search=0
  bytes=-
  if [ "$status" = proved ]; then
    status=rejected
    if "$BUILD/kaisar" claim "$3" --entry "$4" >"$scratch/claim" &&
      "$BUILD/kaisar-verify" --quiet --expect "$scratch/claim" "$certificate"; then
      status=proved bytes=$(wc -c <"$certificate")
    fi
  fi
  printf '%-6s %-11s %6d %6d %5d %8s  %s\n' "$1" "${status:-error}" "${search:-0}" "$milliseconds" \
    $(($(cat "$scratch/memory") / 1024)) "$bytes" "$4"
}

# measure_all METHOD FILE ARCHIVE
measure_all() {
  "$BUILD/kaisar" list "$2" 2>/dev/null | while IFS= read -r name; do
    measure "$@" "$name" </dev/null
  done
}

# median SUITE COLUMN: of `auto`, over all entries.
median() {
  awk -v column="$2" '$1 == "auto" { print $column }' "$scratch/$1.rows" | sort -n |
    awk '{ at[NR] = $1 } END { print (at[int((NR + 1) / 2)] + at[int(NR / 2) + 1]) / 2 }'
}

# summarize SUITE: its line of the last table.
summarize() {
  awk -v suite="$1" -v search="$(median "$1" 3)" -v whole="$(median "$1" 4)" '
    { name = $0; for (i = 0; i < 6; i++) sub(/^[^ ]+ +/, "", name) }
    $2 == "proved" && !(name in proved) { proved[name]; either++ }
    $1 == "auto" { entries++; count[$2]++ }
    $4 > longest { longest = $4 }
    $5 > memory { memory = $5 }
    END {
      printf "%-16s %7d %7d %11d %7d %13d %12d %7d %7d\n", suite, entries, count["proved"], either,
        count["refuted"], search, whole, longest, memory
    }' "$scratch/$1.rows"
}

for suite in "$@"; do
  # A proof imports its archive from beside itself.
  archive=$scratch/$suite.kyx
  cp "$folder/$suite.kyx" "$archive"
  printf '\n%-6s %-11s %6s %6s %5s %8s  %s\n' by status search whole MB bytes "entry of $suite.kyx"
  {
    measure_all auto "$archive" "$archive"
    if [ -f "corpus/arch-comp/$suite.kaisar" ]; then
      cp "corpus/arch-comp/$suite.kaisar" "$scratch"
      measure_all Kaisar "$scratch/$suite.kaisar" "$archive"
    fi
  } | tee "$scratch/$suite.rows"
done

printf '\n%-16s %7s %7s %11s %7s %13s %12s %7s %7s\n' "at $LIMIT s each" entries 'by auto' \
  'with proofs' refuted 'median search' 'median whole' longest 'peak MB'
for suite in "$@"; do summarize "$suite"; done
! grep -hE '^[^ ]+ +(error|rejected) ' "$scratch"/*.rows
