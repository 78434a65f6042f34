#!/bin/sh
# Makes one wrong edit at a time to the verifier's logic, and fails unless some case notices each.
# These are the faults that no disabled check shows: a wrong side, a premise that forgets nothing.
#
# Usage: make mutate-rules
set -u

scratch=$(mktemp -d) || exit 2
trap 'rm -rf "$scratch"' EXIT
count=0 survivors=0

# survives FILE: whether the cases pass with $scratch/mutant.c in the place of the file.
survives() {
  others=$(find "$BUILD/objects/verify" -name '*.o' ! -name main.o ! -name "${1%.c}.o")
  # shellcheck disable=SC2086 # these are lists of words
  $CC -Iverify -o "$scratch/run" "$scratch/mutant.c" $others \
    "$BUILD"/objects/tests/rules/run.o "$BUILD"/objects/tests/rules/infix.o \
    "$BUILD"/objects/tests/rules/notation.o $LIBS || exit 2
  for cases in tests/rules/*.cases; do
    { "$scratch/run" "$cases"; } >/dev/null 2>&1 </dev/null || return 1
  done
}

# mutate FILE PATTERN REPLACEMENT: at each match in turn.
mutate() {
  places=$(grep -noE "$2" "verify/$1" | cut -d : -f 1 | uniq -c | while read -r matches line; do
    seq -f "$line:%g" "$matches"
  done)
  [ -n "$places" ] || { echo "$1 has no $2" && exit 2; }
  for place in $places; do
    sed -E "${place%:*}s@$2@$3@${place#*:}" "verify/$1" >"$scratch/mutant.c"
    count=$((count + 1))
    survives "$1" || continue
    survivors=$((survivors + 1))
    echo "survives: verify/$1:${place%:*}:$(sed -n "${place%:*}p" "$scratch/mutant.c")"
  done
}

# shellcheck disable=SC3045 # dash, bash and busybox all have it
ulimit -c 0 && ulimit -t 15
cp verify/rules.c "$scratch/mutant.c"
survives rules.c || { echo "the cases fail with no edit" && exit 2; }

mutate rules.c '(headed|member|modality|box_or_diamond)\(("[a-z]*", )?(LEFT|RIGHT)' '\1(\2EITHER'
mutate rules.c ', LEFT, ([^A-Z])' ', RIGHT, \1'
mutate rules.c ', RIGHT, ([^A-Z])' ', LEFT, \1'
mutate rules.c 'l\.side' 'LEFT'
mutate rules.c 'l\.side' 'RIGHT'
mutate rules.c '  FORGETTING\([^,]*,' '  PREMISE('
mutate rules.c 'goal_swap' '(void)'
mutate rules.c 'with_fresh\((NULL|fresh), ([^)]*)\)' 'set_union(\1, \2->free)'
mutate rules.c '\b(GREATER|LESS)_EQUAL\b' '\1'
mutate rules.c '\b(GREATER|LESS)\b' '\1_EQUAL'
mutate operations.c '!sets_meet\(bound, [^)]*\)' 'true'
mutate operations.c '([a-z]+->)?kind == [A-Z]+' 'false'
mutate operations.c 'changed\((e->[ab]|first|second)\)' '(\1)'
mutate operations.c '\(e->[ab] && image\(e->[ab]\)\)' 'false'
mutate expression.c '([a-z]+->)?kind == [A-Z]+' 'false'
mutate expression.c '\b[ab]->(mentioned|free|may|must)' 'NULL'
mutate witness.c '([^{] )(IS_ZERO|NOT_NEGATIVE)([};])' '\1IS_POSITIVE\3'
mutate witness.c 'holds == [A-Z_]+' 'false'
echo "$count wrong edits made, $survivors unnoticed"
[ "$survivors" -eq 0 ]
