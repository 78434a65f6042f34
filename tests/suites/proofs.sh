#!/bin/sh
# Certifies each source file in corpus/examples, tests/must-fail and tests/proofs, or those given.
#
# Every entry of NAME.kaisar or NAME.kyx must be proved, unless NAME.expected beside it says
# otherwise. That file has a line for each entry that is not proved, in the order of the source:
#
#   STATUS LINE:COLUMN NAME
#     any number of indented lines, each a piece of text that the entry's message must have
#
# Whatever is proved must verify, with the claimed statement, and be valid by the schema.
. tests/support/suite.sh

outcomes() {
  jq -r '.entries[] | select(.status != "proved") | "\(.status) \(.line):\(.column) \(.name)"' "$1"
}

# Prints each expected piece of a message that is missing.
missing_pieces() {
  jq -r --rawfile expected "$2" '
    [.entries[] | select(.status != "proved")] as $failed
    | foreach ($expected | split("\n")[] | select(. != "")) as $line (-1;
        if $line | startswith(" ") then . else . + 1 end;
        select($line | startswith(" ")) | $failed[.] as $entry | ($line | sub("^ +"; "")) as $piece
        | select($entry.message | contains($piece) | not)
        | "\($entry.name): the message lacks: \($piece)\n\($entry.message)")' "$1"
}

certifies_as_expected() {
  expected=${1%.*}.expected
  [ -f "$expected" ] || expected=/dev/null
  certificate=$SCRATCH/proofs.kcert
  report=$SCRATCH/report.json
  rm -f "$certificate"
  "$KAISAR" certify "$1" --partial --json --timeout 300 -o "$certificate" >"$report" 2>"$SCRATCH/err"
  status=$?

  outcomes "$report" >"$SCRATCH/outcomes" || return 1
  grep '^[a-z]' "$expected" | diff - "$SCRATCH/outcomes" || return 1
  missing_pieces "$report" "$expected" >"$SCRATCH/missing" || return 1
  ! grep '' "$SCRATCH/missing" || return 1
  wanted=0
  [ ! -s "$expected" ] || wanted=1
  ! grep -q '^error ' "$expected" || wanted=2
  [ "$status" -eq "$wanted" ] || { echo "exit status $status, not $wanted" && return 1; }

  proved=$(jq -r '[.entries[] | select(.status == "proved") | "--entry", .name] | @sh' "$report")
  if [ -z "$proved" ]; then
    [ ! -e "$certificate" ]
    return
  fi
  eval "set -- \"\$1\" $proved"
  "$KAISAR" claim "$@" >"$SCRATCH/claims" &&
    "$VERIFY" --quiet --expect "$SCRATCH/claims" "$certificate" &&
    gzip -dc "$certificate" | xmllint --noout --huge --schema schema/certificate.xsd -
}

if [ $# -eq 0 ]; then
  find corpus/examples tests/must-fail tests/proofs -name '*.kaisar' -o -name '*.kyx' | sort
else
  printf '%s\n' "$@"
fi | while read -r file; do
  check "$file" certifies_as_expected "$file" </dev/null
done
