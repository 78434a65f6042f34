#!/bin/sh
# The robots are safe only with the margin for the distance that they cover in one period.
. tests/support/suite.sh

cd "$SCRATCH" || exit 2

fail_where_they_accelerate() {
  sed 's| + ep\*(s + U)||' "$ROOT/corpus/examples/robots.kaisar" >cut.kaisar
  exits 1 "$KAISAR" check cut.kaisar --timeout 300 --json &&
    jq -e '.entries | length == 5 and all(.status == "unproved" and
                                          (.message | contains("counterexample")))' out || return 1
  jq '.entries[].errors[].line' out >failing
  grep -n 'case driving' cut.kaisar | cut -d : -f 1 | diff - failing
}
check 'without it each fails at the step for acceleration, with a counterexample' \
  fail_where_they_accelerate
