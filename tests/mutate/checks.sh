#!/bin/sh
# Disables each check of the verifier in turn, and fails unless some test notices each time.
#
# Usage: make mutate-checks
set -u

# noticed COMMAND...: a test fails, or the run crashes or hangs. The limit that ends a hang is on
# processor time, so that a busy machine does not pass for a test that notices.
noticed() {
  { timeout 600 "$@" 2>&1 </dev/null || echo 'not ok'; } | grep -q '^not ok'
}

# The quickest come first.
killer() {
  for cases in tests/rules/*.cases; do
    noticed "$BUILD/tests/rules/run" "$cases" && echo "$cases" && return
  done
  for suite in tests/suites/verify-command.sh tests/suites/verify-files.sh; do
    noticed "$suite" && echo "$suite" && return
  done
  false
}

# shellcheck disable=SC3045 # dash, bash and busybox all have it
ulimit -c 0 && ulimit -v 2000000 && ulimit -t 15
if failing=$(killer); then
  echo "$failing fails with no check disabled" && exit 2
fi

# The compiler's own list, so that no check is missed.
sites=$(grep -aoh 'verify/[a-z]*\.c:[0-9][0-9]*' "$BUILD"/objects/verify/*.o | sort -u -t : -k 1,1 -k 2n)
count=0 survivors=0
for MUTANT in $sites; do
  export MUTANT
  count=$((count + 1))
  killer >/dev/null 2>&1 && continue
  survivors=$((survivors + 1))
  echo "survives: $MUTANT:$(sed -n "${MUTANT#*:}p" "${MUTANT%:*}")"
done
echo "$count checks disabled, $survivors unnoticed"
[ "$count" -gt 0 ] && [ "$survivors" -eq 0 ]
