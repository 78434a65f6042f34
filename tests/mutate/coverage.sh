#!/bin/sh
# Runs the verifier's suites, and fails unless they reach every line of it.
#
# Usage: make coverage
set -u

rm -f "$BUILD"/objects/verify/*.gcda
for suite in rules verify-command verify-files; do
  "tests/suites/$suite.sh" | grep -A 20 '^not ok' && exit 2
done

report=$BUILD/lines.txt
gcov --stdout --object-directory "$BUILD/objects/verify" verify/*.c >"$report" || exit 2
missed=$(grep -c '^ *#####:' "$report")
reached=$(grep -c '^ *[0-9][0-9]*\*\{0,1\}:' "$report")
[ "$missed" -eq 0 ] || grep '^ *#####:\|0:Source:' "$report"
echo "$reached lines reached, $missed not; $report has the counts"
[ "$reached" -gt 0 ] && [ "$missed" -eq 0 ]
