#!/bin/sh
# kaisar-verify on damaged and hostile files, and when the system fails it.
. tests/support/suite.sh
. tests/rules/certificates.sh

size=$(wc -c <one.kcert)

# piped TEXT COMMAND...: what the command writes is rejected, within 1 GB.
piped() {
  reason=$1
  shift
  # shellcheck disable=SC3045 # dash, bash and busybox all have it
  sanitized || ulimit -v 1000000
  "$@" 2>/dev/null | rejects "$reason" -
}

# damaged OFFSET: the gzip file, with the byte at the offset changed.
damaged() {
  head -c "$1" one.kcert
  tail -c "+$(($1 + 1))" one.kcert | head -c 1 | LC_ALL=C tr '\0-\377' '\1-\377\0'
  tail -c "+$(($1 + 2))" one.kcert
}

followed_by() {
  cat one.kcert && printf '%b' "$1"
}

in_two_members() {
  head -n 3 one.xml | gzip && tail -n +4 one.xml | gzip
}

every_start_is_rejected() {
  mkdir starts
  for length in $(seq 0 $((size - 1))); do head -c "$length" one.kcert >"starts/$length"; done
  rejects 'cut short' starts/* && [ "$(grep -c 'rejected at line' err)" -eq "$size" ]
}

takes_a_byte_at_a_time() {
  { head -c 1 one.kcert && sleep 0.1 && tail -c +2 one.kcert | dd bs=1 2>/dev/null; } | "$VERIFY" -
}

# The member ends just where a read of 64 KiB does, so what follows it needs another.
ending_with_a_read() {
  printf '\037\213\010\010\0\0\0\0\0\003'
  head -c $((65536 - size - 1)) /dev/zero | tr '\0' n
  printf '\0' && tail -c +11 one.kcert && printf '%s' "$1"
}

sees_past_a_full_read() {
  ending_with_a_read '' | "$VERIFY" - && piped 'nothing after the gzip member' ending_with_a_read x
}

a_full_disk_is_an_error() {
  "$VERIFY" "$@" >/dev/full 2>err
  [ $? -eq 2 ] && complains 'cannot write to standard output'
}

# The verifier gets its input only after the reader of its output has gone.
a_closed_pipe_is_an_error() {
  mkfifo gone
  { cat gone one.xml | "$VERIFY" - 2>err; echo $? >status; } | { exec <&- && : >gone; }
  [ "$(cat status)" -eq 2 ] && complains 'cannot write to standard output'
}

failing_allocation() {
  FAIL_AT=$1 LD_PRELOAD=$BUILD/tests/rules/failing_malloc.so "$VERIFY" one.kcert >out 2>err
}

# The first allocation that matters is for a constant, before there is a certificate to reject.
ends_without_memory() {
  for at in $(seq 20); do
    failing_allocation "$at"
    status=$?
    [ "$status" -eq 0 ] || break
  done
  [ "$status" -eq 1 ] && complains 'kaisar-verify: out of memory' && [ ! -s out ]
}

# Each run has one allocation fail, until there are no more. A few failures do no harm.
survives_failed_allocations() {
  "$VERIFY" one.kcert >wanted
  at=0
  while at=$((at + 1)); do
    failing_allocation "$at"
    case $? in
    0) cmp wanted out ;;
    1) complains 'out of memory' && ! grep valid out ;;
    2) complains 'Cannot allocate memory' ;;
    *) false ;;
    esac || { echo "when allocation $at fails" && return 1; }
    grep -q 'an allocation fails' err || break
  done
  [ "$at" -gt 20 ]
}

needs_the_whole_document() {
  LD_PRELOAD=$BUILD/tests/rules/silent_parser.so "$VERIFY" one.kcert >out 2>err
  [ $? -eq 1 ] && complains 'rejected at line 1' && [ ! -s out ]
}

# endless START LINE: a document that starts so, and then has the line for ever.
endless() {
  printf '<certificate version="1">%s' "$1" && yes "$2"
}

bomb() {
  endless '' "$(printf '%4000s' '')" | gzip -1
}

endless_gzip_header() {
  printf '\037\213\010\010\0\0\0\0\0\003' && yes
}

laughs() {
  printf '<!DOCTYPE certificate [<!ENTITY e0 "ha">'
  for i in $(seq 30); do printf '<!ENTITY e%d "&e%d;&e%d;">' "$i" $((i - 1)) $((i - 1)); done
  printf ']>' && certificate '&e30;'
}

# To open the pipe would be to hang.
external_entity() {
  mkfifo secret
  printf '<!DOCTYPE certificate SYSTEM "secret" [<!ENTITY %% e SYSTEM "secret">%%e;]>' && certificate one
}

TABLE='<theorem name="t"><expressions>'

# rows COUNT ELEMENT PARTS: in PARTS, each @ is the row before.
rows() {
  printf '<certificate version="1">%s<variable id="1" name="x"/>\n' "$TABLE"
  seq "$1" | while read -r row; do
    case $3 in @) parts=$row ;; *) parts="$row $row" ;; esac
    echo "<$2 id=\"$((row + 1))\" of=\"$parts\"/>" || break
  done
}

many_leaves() {
  rows 60 add '@ @' && echo '<equal id="62" of="61 61"/></expressions><proof formula="62">'
}

# power VARIABLES EXPONENT: sets out to prove that this power of their sum equals itself.
power() {
  printf '<certificate version="1">%s<number id="1" value="0"/>\n' "$TABLE"
  for row in $(seq 2 2 $((2 * $1))); do
    echo "<variable id=\"$row\" name=\"x$row\"/><add id=\"$((row + 1))\" of=\"$((row - 1)) $row\"/>"
  done
  echo "<power id=\"$((row + 2))\" of=\"$((row + 1))\" exponent=\"$2\"/>"
  echo "<equal id=\"$((row + 3))\" of=\"$((row + 2)) $((row + 2))\"/></expressions>"
  echo "<proof formula=\"$((row + 3))\"><arith><fact at=\"1\"/></arith></proof></theorem></certificate>"
}

gigabyte_number() {
  printf '<certificate version="1">%s<number id="1" value="' "$TABLE"
  head -c 1000000000 /dev/zero | tr '\0' 9
}

check "an empty file" piped 'rejected at line 1: the file is empty' true
check "a file that is not XML" piped 'the XML is malformed' echo Theorem
check "a file in UTF-16" piped 'no zero byte' iconv -t UTF-16 one.xml
check "gzip within gzip" piped 'no zero byte' gzip -nc one.kcert
check "an unknown method of compression" piped 'damaged: unknown compression method' damaged 2
check "a wrong checksum" piped 'damaged: incorrect data check' damaged $((size - 8))
check "a wrong length" piped 'damaged: incorrect length check' damaged $((size - 1))
check "a byte after the member" piped 'nothing after the gzip member' followed_by '\0'
check "a second member" piped 'nothing after the gzip member' in_two_members
check "a byte after a member that ends with a read" sees_past_a_full_read
check "every start of a file is rejected" every_start_is_rejected
check "short reads do no harm" takes_a_byte_at_a_time
check "a full disk is an error" a_full_disk_is_an_error one.xml
check "also for JSON" a_full_disk_is_an_error --json one.xml
check "a closed pipe is an error" a_closed_pipe_is_an_error
check "entities are not expanded" piped 'no document type declaration' laughs
check "an external entity is not opened" piped 'no document type declaration' external_entity
check "a term a million deep" piped 'limit of 10000 on the depth' rows 1000000 negate @
check "a term with 2^60 leaves" piped 'limit of 4000000 bytes in a printed statement' many_leaves
check "x^(10^9)" piped 'limit of 10000 on an exponent' power 1 1000000000
check "a sum of 30 variables to the 30th power" piped 'limit of 200000 monomials' power 30 30
check "a gigabyte number" piped 'limit of 8000000 bytes in a tag' gigabyte_number
check "elements nested for ever" piped 'can hold none' endless '' '<note>'
if ! sanitized; then
  check "a gzip bomb" piped 'limit of 500000000 bytes in an inflated file' bomb
  check "a gzip header without end" piped 'limit of 500000000 bytes in a file' endless_gzip_header
  check "with no memory at all, it says so and ends" ends_without_memory
  check "a parser that gives up in silence is a refusal" needs_the_whole_document
fi
# The sanitizers have an allocator of their own, and the writer of coverage counts needs a sound one.
if ! sanitized && [ "${BUILD##*/}" != coverage ]; then
  check "a failed allocation is a refusal" survives_failed_allocations
fi
