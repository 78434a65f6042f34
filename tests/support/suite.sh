# shellcheck shell=sh
# What every suite in tests/suites/ starts with. A suite runs from the project's root:
#   BUILD=build tests/suites/NAME.sh
set -u

ROOT=$(pwd)
BUILD=$(cd "${BUILD:-build}" && pwd) || exit 2
KAISAR=$BUILD/kaisar
VERIFY=$BUILD/kaisar-verify
SCRATCH=$(mktemp -d) || exit 2
export ROOT BUILD KAISAR VERIFY
trap 'rm -rf "$SCRATCH"' EXIT

# A sanitizer's finding must not pass for one of the programs' own exit codes.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1

# sanitized: whether the programs under test were built with the sanitizers.
sanitized() {
  [ "${BUILD##*/}" = sanitized ]
}

# check NAME COMMAND...: one test, which passes if the command succeeds.
check() {
  check_name=$1
  shift
  : >"$SCRATCH/out"
  : >"$SCRATCH/err"
  if ("$@") >"$SCRATCH/check.log" 2>&1; then
    echo "ok - $check_name"
  else
    echo "not ok - $check_name"
    cat "$SCRATCH/check.log" "$SCRATCH/out" "$SCRATCH/err" | head -n 60 | sed 's/^/    /'
  fi
}

# exits STATUS COMMAND...: runs the command into $SCRATCH/out and $SCRATCH/err.
exits() {
  wanted=$1
  shift
  "$@" >"$SCRATCH/out" 2>"$SCRATCH/err"
  got=$?
  [ "$got" -eq "$wanted" ] || { echo "exit status $got, not $wanted" && false; }
}

# prints TEXT, complains TEXT: the last command wrote TEXT to standard output, or error.
prints() {
  grep -qF -- "$1" "$SCRATCH/out" || { echo "not on standard output: $1" && false; }
}

complains() {
  grep -qF -- "$1" "$SCRATCH/err" || { echo "not on standard error: $1" && false; }
}
