#!/bin/sh
# Kaisar against Z3 on goals of real arithmetic, one file and one whole process for each goal.
#
# Usage: BUILD=build [LIMIT=10] [RUNS=5] tests/bench/arithmetic.sh [FILE...]
# `check` finds a proof. `certify` also writes the certificate and has kaisar-verify replay it, and
# only then does a goal count as solved. A time is the median of the runs, in milliseconds.
set -eu

BUILD=${BUILD:-build}
LIMIT=${LIMIT:-10}
RUNS=${RUNS:-5}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# milliseconds COMMAND...
milliseconds() {
  hyperfine -N --style none --runs "$RUNS" --export-json "$scratch/times" \
    "$(jq -rn '$ARGS.positional | @sh' --args -- "$@")" 2>/dev/null
  jq '.results[0].median * 10000 | round / 10' "$scratch/times"
}

# measure FILE NAME: prints the times of check, certify and Z3, with - for a goal that is not solved.
measure() {
  checking=- certifying=- deciding=-
  "$BUILD/tests/bench/to_smtlib" "$1" "$2" >"$scratch/goal.smt2"
  "$BUILD/kaisar" claim "$1" --entry "$2" >"$scratch/goal.kyx"
  set -- "$scratch/goal.kyx" --timeout "$LIMIT" --quiet
  if "$BUILD/kaisar" certify "$@" -o "$scratch/goal.kcert" 2>/dev/null; then
    checking=$(milliseconds "$BUILD/kaisar" check "$@")
    certifying=$(milliseconds "$BUILD/kaisar" certify "$@" -o "$scratch/goal.kcert")
  fi
  if z3 "-T:$LIMIT" "$scratch/goal.smt2" | grep -qx unsat; then
    deciding=$(milliseconds z3 "-T:$LIMIT" "$scratch/goal.smt2")
  fi
  printf '%9s %9s %9s' "$checking" "$certifying" "$deciding"
}

# solved COLUMN, median COLUMN: the second among the goals that both solve.
solved() {
  awk -v column="$1" '$column != "-"' "$scratch/rows" | wc -l
}

median() {
  awk -v column="$1" '$2 != "-" && $3 != "-" { print $column }' "$scratch/rows" | sort -n |
    awk '{ time[NR] = $1 } END { print (time[int((NR + 1) / 2)] + time[int(NR / 2) + 1]) / 2 }'
}

[ $# -gt 0 ] || set -- tests/bench/arithmetic.kyx
printf '%9s %9s %9s  %s\n' check certify z3 goal
for file in "$@"; do
  "$BUILD/kaisar" list "$file" | while IFS= read -r name; do
    printf '%s  %s\n' "$(measure "$file" "$name" </dev/null)" "$name"
  done
done | tee "$scratch/rows"
printf '%9d %9d %9d  solved, of %d, in %s s each\n' "$(solved 1)" "$(solved 2)" "$(solved 3)" \
  "$(wc -l <"$scratch/rows")" "$LIMIT"
printf '%9s %9s %9s  median, where both solve\n' "$(median 1)" "$(median 2)" "$(median 3)"
