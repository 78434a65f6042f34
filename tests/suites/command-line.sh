#!/bin/sh
# The `kaisar` command as a script sees it: options, exit statuses, JSON, and the files it writes.
. tests/support/suite.sh

# entry NAME FORMULA
entry() {
  printf 'ArchiveEntry "%s"\nProblem\n  %s\nEnd.\nEnd.\n' "$1" "$2"
}

# Each test starts in a new folder that holds these three files.
in_new_folder() {
  cd "$(mktemp -d "$SCRATCH/with spaces.XXXXXX")" || return 1
  entry square 'x^2 >= 0' >true.kyx
  { entry square 'x^2 >= 0' && entry negative 'x >= 0'; } >mixed.kyx
  { entry broken 'x + >= 0' && entry square 'x^2 >= 0'; } >broken.kyx
  "$@"
}

test_that() {
  test_name=$1
  shift
  check "$test_name" in_new_folder "$@"
}

# json FILTER: the filter is true of what the last command printed.
json() {
  jq -e "$1" "$SCRATCH/out" >/dev/null || { echo "not so in the JSON: $1" && false; }
}

silent() {
  [ ! -s "$SCRATCH/out" ] && [ ! -s "$SCRATCH/err" ]
}

# has_written [FILE]: the folder holds nothing else that is new.
has_written() {
  [ "$(find . -mindepth 1 ! -name '*.kyx' ! -path './bin*')" = "${1:+./$1}" ]
}

# refuses TEXT ARGUMENT...: exit status 2 and one line that has the text.
refuses() {
  text=$1
  shift
  exits 2 "$KAISAR" "$@" && complains "$text" && [ "$(wc -l <"$SCRATCH/err")" -eq 1 ] && has_written
}

introduces_itself() {
  exits 0 "$KAISAR" --help && prints 'kaisar certify FILE' &&
    exits 0 "$KAISAR" check --help && prints '--emit-smt2' &&
    exits 0 "$KAISAR" --version && grep -qx 'kaisar [0-9]*\.[0-9]*\.[0-9]*' "$SCRATCH/out" &&
    exits 2 "$KAISAR" && complains 'Usage:'
}
test_that 'help and version are printed' introduces_itself

test_that 'an unknown command is refused' refuses 'no command prove' prove true.kyx
test_that 'an unknown option is refused' refuses 'no option --time' check true.kyx --time 1
test_that "another command's option is refused" refuses 'no option -o' check true.kyx -o x
test_that 'a missing operand is refused' refuses 'takes one source file' certify
test_that 'a second operand is refused' refuses 'takes one source file' certify true.kyx mixed.kyx
test_that 'a missing value is refused' refuses '-o needs a path' certify true.kyx -o
for value in 0 -1 soon nan 1s; do
  test_that "--timeout $value is refused" refuses 'positive number' check true.kyx --timeout "$value"
done
for value in 0 1.5 all; do
  test_that "-j $value is refused" refuses 'positive whole number' check true.kyx -j "$value"
done
test_that 'a missing file gets one message' refuses 'absent.kaisar' certify absent.kaisar
test_that 'a folder as the source gets one message' refuses 'directory' check .
test_that 'a missing output folder is refused' refuses 'cannot write no/x' certify true.kyx -o no/x
test_that 'a folder as the output is refused' refuses 'Is a directory' certify true.kyx -o .
test_that 'the source is never overwritten' refuses 'overwrite' certify true.kyx -o ./true.kyx
test_that 'JSON and a certificate do not mix' refuses 'both' certify true.kyx --json -o -

refuses_an_empty_file() {
  : >empty.kyx
  refuses 'empty.kyx' certify empty.kyx
}
test_that 'an empty file gets one message' refuses_an_empty_file

writes_beside_the_source() {
  exits 0 "$KAISAR" certify true.kyx && prints 'wrote true.kcert' && has_written true.kcert &&
    gzip -t <true.kcert && exits 0 "$VERIFY" true.kcert && prints 'x^2 >= 0'
}
test_that 'the certificate is written beside the source' writes_beside_the_source

check_writes_nothing() {
  exits 0 "$KAISAR" check --quiet true.kyx && silent && has_written
}
test_that 'a quiet check prints and writes nothing' check_writes_nothing

works_in_a_pipe() {
  "$KAISAR" certify - -o - <true.kyx | exits 0 "$VERIFY" - && prints 'x^2 >= 0' &&
    refuses 'use -o' certify - <true.kyx
}
test_that 'a dash is standard input or output' works_in_a_pipe

keeps_an_earlier_certificate() {
  echo earlier >mixed.kcert
  exits 1 "$KAISAR" certify mixed.kyx && complains 'mixed.kyx:8:3: error: the theorem is false' &&
    [ "$(cat mixed.kcert)" = earlier ] && has_written mixed.kcert
}
test_that 'a failure leaves an earlier certificate untouched' keeps_an_earlier_certificate

writes_the_proved_part() {
  exits 1 "$KAISAR" certify mixed.kyx --partial && exits 0 "$VERIFY" --json mixed.kcert &&
    json '[.certificates[0].theorems[].name] == ["square"]'
}
test_that '--partial certifies what is proved, and still fails' writes_the_proved_part

selects_entries() {
  exits 0 "$KAISAR" check mixed.kyx --entry square --json && json '.entries | length == 1' &&
    exits 2 "$KAISAR" check mixed.kyx --entry sqare && complains 'no entry "sqare"' &&
    complains 'square'
}
test_that '--entry selects, and suggests a name' selects_entries

goes_on_after_a_syntax_error() {
  exits 2 "$KAISAR" certify broken.kyx --json && complains 'broken.kyx:3:7: error:' &&
    json '[.entries[].status] == ["error", "proved"] and .entries[0].line == 3' && has_written
}
test_that 'a syntax error fails its own entry only' goes_on_after_a_syntax_error

prints_the_fixed_keys() {
  exits 1 "$KAISAR" check mixed.kyx --json && json '.file == "mixed.kyx"' &&
    json '.entries[0] | .name == "square" and .status == "proved" and .seconds >= 0' &&
    json '.entries[1] | .status == "refuted" and .line == 8 and .column == 3' &&
    json '.entries[1] | (.message | contains("false")) and (.counterexample.x | startswith("-"))' &&
    exits 2 "$KAISAR" check absent.kyx --json && json '.entries == [] and (.errors | length == 1)'
}
test_that '--json has the fixed keys' prints_the_fixed_keys

keeps_names_as_text() {
  entry "$(printf '<a b=\047c\047> & \342\200\256 é')" 'x^2 >= 0' >odd.kyx
  exits 0 "$KAISAR" certify odd.kyx --json &&
    json '.entries[0].name == "<a b=\u0027c\u0027> & \u202e é"' &&
    exits 0 "$KAISAR" check odd.kyx && prints '& \u{202e} é' &&
    exits 0 "$VERIFY" odd.kcert && prints '& \u{202e} é'
}
test_that 'an odd name stays text in XML, JSON and on a terminal' keeps_names_as_text

ties_claims_to_certificates() {
  "$KAISAR" certify true.kyx && "$KAISAR" claim true.kyx >met && "$KAISAR" claim mixed.kyx >unmet &&
    exits 0 "$VERIFY" true.kcert --expect met && exits 1 "$VERIFY" true.kcert --expect unmet &&
    exits 0 "$KAISAR" list mixed.kyx && [ "$(cat "$SCRATCH/out")" = "$(printf 'square\nnegative')" ]
}
test_that 'list and claim print what the source holds' ties_claims_to_certificates

is_reproducible() {
  cp "$ROOT/corpus/examples/discrete.kaisar" . &&
    "$KAISAR" certify discrete.kaisar -j 1 -o one.kcert &&
    "$KAISAR" certify "$ROOT/corpus/examples/discrete.kaisar" -j 5 -o five.kcert &&
    cmp one.kcert five.kcert
}
test_that 'a certificate is the same bytes at any -j and from any folder' is_reproducible

# warns FORMULA PIECE
warns() {
  entry vacuous "$1" >vacuous.kyx
  exits 0 "$KAISAR" certify vacuous.kyx && complains 'vacuous.kyx:3:3: warning: the assumptions' &&
    sed -n '/no state/,$p' "$SCRATCH/err" >culprits && grep -qF "$2" culprits && ! grep z culprits
}
test_that 'contradictory assumptions get a warning that names them' \
  warns 'x > 1 & z > 0 & x < 0 -> [x := x + 1;] x = 7' 'x < 0'
test_that 'a nonlinear contradiction gets the warning' \
  warns 'z > 0 -> x*y > 1 -> x^2 + y^2 < 1 -> z = 7' 'x*y > 1'

emits_open_goals() {
  exits 1 "$KAISAR" check mixed.kyx --emit-smt2 open/goals &&
    [ "$(ls open/goals)" = 2-negative-1.smt2 ] && grep -q check-sat open/goals/*
}
test_that '--emit-smt2 writes the goals that are not proved' emits_open_goals

writes_through_a_link() {
  echo earlier >real && chmod 640 real && ln -s real link &&
    "$KAISAR" certify true.kyx -o link && [ -L link ] && "$VERIFY" real &&
    [ "$(stat -c %a real)" = 640 ]
}
test_that 'a link and the permissions of a replaced file stay' writes_through_a_link

reports_a_full_disk() {
  exits 2 "$KAISAR" certify true.kyx -o /dev/full && complains 'No space left' || return 1
  "$KAISAR" claim true.kyx >/dev/full
  [ $? -eq 2 ]
}
test_that 'a full disk is an error' reports_a_full_disk

# with_verifier SCRIPT: puts a copy of kaisar in bin/, beside a verifier that runs the script.
with_verifier() {
  mkdir bin && cp "$KAISAR" bin/ && printf '#!/bin/sh\n%s\n' "$1" >bin/kaisar-verify &&
    chmod +x bin/kaisar-verify
}

# disagrees SCRIPT
disagrees() {
  with_verifier "$1" && exits 1 bin/kaisar certify true.kyx && complains 'internal error' &&
    has_written
}
test_that 'nothing is written that the verifier rejects' disagrees 'exit 1'
test_that 'nothing is written if the verifier prints another theorem' disagrees 'echo other'

finds_the_verifier_on_the_path() {
  mkdir bin && cp "$KAISAR" bin/ &&
    exits 2 env PATH=/nowhere bin/kaisar certify true.kyx && complains 'cannot run kaisar-verify' &&
    has_written && exits 0 env PATH="$BUILD" bin/kaisar certify true.kyx
}
test_that 'the verifier is looked for on PATH' finds_the_verifier_on_the_path

cleans_up_when_interrupted() {
  # shellcheck disable=SC2016 # for the script to expand
  with_verifier 'kill -TERM $PPID; exec "$VERIFY" "$@"' &&
    exits 143 bin/kaisar certify true.kyx && has_written
}
test_that 'an interrupt during verification leaves no file' cleans_up_when_interrupted
