#!/bin/sh
# What becomes of a run when a worker runs out of time, hangs or dies, or the run is interrupted.
. tests/support/suite.sh

mkdir "$SCRATCH/work" && cd "$SCRATCH/work" || exit 2

# Twenty pigeons do not fit in nineteen holes, which no search by cases finds out in a lifetime.
awk 'BEGIN {
  print "ArchiveEntry \"pigeons\" Problem"
  for (i = 1; i <= 20; i++) {
    printf "(false"
    for (hole = 1; hole < 20; hole++) printf " | p%d = %d", i, hole
    printf ") &"
    for (j = 1; j < i; j++) printf " p%d != p%d &", i, j
    print ""
  }
  print "true -> false End. End."
  print "ArchiveEntry \"square\" Problem x^2 >= 0 End. End."
}' >slow.kyx

statuses_are() {
  [ "$(jq -r '[.entries[].status] | join(" ")' "$SCRATCH/out")" = "$1" ]
}

# eventually COMMAND...
eventually() {
  tries=0
  until "$@"; do
    tries=$((tries + 1))
    [ "$tries" -lt 600 ] && sleep 0.05 || return 1
  done
}

has_a_worker() {
  worker=$(grep -l "^PPid:[[:space:]]*$run\$" /proc/[0-9]*/status 2>/dev/null | cut -d / -f 3)
  [ -n "$worker" ]
}

has_ended() {
  ! grep -q '^State:[[:space:]]*[^Z[:space:]]' "/proc/$1/status" 2>/dev/null
}

# starts OPTION...: sets $run and $worker. The shell would have a background job ignore Ctrl-C.
starts() {
  env --default-signal=INT "$KAISAR" certify slow.kyx -j 1 --json "$@" \
    >"$SCRATCH/out" 2>"$SCRATCH/err" &
  run=$!
  eventually has_a_worker
}

ends_with() {
  wait "$run"
  [ $? -eq "$1" ] && [ "$(ls -A)" = slow.kyx ] && eventually has_ended "$worker"
}

runs_out_of_time() {
  exits 1 "$KAISAR" check slow.kyx --entry pigeons --timeout 0.2 --json && statuses_are timeout &&
    complains 'slow.kyx:2:1: error'
}
check 'an entry that runs out of time says so, and where' runs_out_of_time

survives_a_hang() {
  starts --timeout 2 && kill -STOP "$worker" && ends_with 1 && statuses_are 'timeout proved'
}
check 'a worker that hangs costs its own entry only' survives_a_hang

survives_a_crash() {
  starts && kill -KILL "$worker" && ends_with 1 && statuses_are 'error proved' &&
    complains 'the worker for this entry crashed'
}
check 'a worker that dies costs its own entry only' survives_a_crash

# stops_on SIGNAL STATUS
stops_on() {
  starts && kill "-$1" "$run" && ends_with "$2"
}
check 'Ctrl-C leaves no process and no file' stops_on INT 130
check 'nor does being killed' stops_on KILL 137
