#!/bin/sh
# The command line of kaisar-verify, what it prints, and claims.
. tests/support/suite.sh
. tests/rules/certificates.sh

certificate first second >two.xml
certificate first second | sed '$!{/<sum/{x;s/^/+/;/++/{x;s/"1 1"/"1 2"/;x};x}}' >wrong.xml

claim() {
  printf 'Theorem "%s"\nProblem\n  %s\nEnd.\nEnd.\n' "$1" "$2"
}

json_has() {
  jq -e "$1" out
}

prints_each_theorem_and_then_the_verdict() {
  { claim first 'x^2 >= 0' && echo && claim second 'x^2 >= 0' && echo; } >wanted
  echo '/* two.xml: valid (2 theorems, 2 steps) */' >>wanted
  exits 0 "$VERIFY" two.xml && cmp wanted out && [ ! -s err ]
}

goes_on_after_a_rejection() {
  exits 1 "$VERIFY" wrong.xml one.kcert && prints 'one.kcert: valid (1 theorem, 1 step)' &&
    complains wrong.xml && ! prints first
}

goes_on_after_a_missing_file() {
  exits 2 "$VERIFY" missing wrong.xml one.xml && complains 'missing: cannot open it: No such file' &&
    prints 'one.xml: valid'
}

reads_standard_input() {
  exits 0 "$VERIFY" - <one.kcert && prints '/* -: valid'
}

takes_a_path_after_two_dashes() {
  cp one.xml ./--json && exits 0 "$VERIFY" -- --json && prints '--json: valid'
}

is_quiet() {
  exits 0 "$VERIFY" --quiet one.xml && [ ! -s out ] && [ ! -s err ] &&
    rejects 'step 1' wrong.xml --quiet
}

misused() {
  reason=$1
  shift
  exits 2 "$VERIFY" "$@" && complains "$reason" && complains --help && [ ! -s out ]
}

helps() {
  exits 0 "$VERIFY" --help && prints 'Usage: kaisar-verify CERT...'
}

has_the_version_of_the_project() {
  exits 0 "$VERIFY" --version && prints "kaisar-verify $(sed -n 's/^VERSION := //p' "$ROOT/Makefile")"
}

traces() {
  printf 'line 6, theorem "one", step 1 (arith)\n  |-\n  1: x^2 >= 0\n' >wanted
  exits 0 "$VERIFY" --trace --quiet one.xml && cmp wanted out &&
    exits 0 "$VERIFY" --trace --json one.xml && cmp wanted err && json_has '.certificates[0].valid'
}

prints_json() {
  exits 2 "$VERIFY" --json two.xml wrong.xml missing &&
    json_has '.certificates | map([.file, .valid]) == [["two.xml", true], ["wrong.xml", false], ["missing", false]]' &&
    json_has '.certificates[0].theorems[1] == {name: "second", statement: "x^2 >= 0", steps: 1}' &&
    json_has '.certificates[1] | .theorems == [] and (.error | contains("\"second\", step 1"))' &&
    json_has '.claims_met == null and (.certificates[0] | has("error") | not)'
}

escapes_names() {
  certificate '&quot;\&#10;&#x7f;&#xad;&#x202e;&#xe0041;é𝛼&lt;&amp;' >name.xml
  exits 0 "$VERIFY" name.xml && prints 'Theorem "\"\\\u{a}\u{7f}\u{ad}\u{202e}\u{e0041}é𝛼<&"' &&
    cp out name.claims && exits 0 "$VERIFY" --json --expect name.claims name.xml &&
    json_has '.certificates[0].theorems[0].name == "\"\\\n\u007f\u00ad\u202e\udb40\udc41é𝛼<&"'
}

escapes_paths() {
  path=$(printf 'a*/\033\377\200\300\257\355\240\200\342')
  mkdir 'a*' && cp one.xml "$path" && exits 0 "$VERIFY" "$path" &&
    prints '/* a\u{2a}/\u{1b}��������: valid' && exits 0 "$VERIFY" --json "$path" &&
    json_has '.certificates[0].file == "a*/\u001b��������"'
}

breaks_long_statements_into_lines() {
  exits 0 "$BUILD/tests/rules/run" --keep . "$ROOT/tests/rules/layout.cases" &&
    exits 0 "$VERIFY" accepted-*.xml && grep -v '^/\*' out | cat -s | diff "$ROOT/tests/rules/layout.expected" -
}

checks_large_certificates() {
  for shape in 'mixed 3000' 'context 20000' 'program 1000' 'squares 20'; do
    # shellcheck disable=SC2086 # two words
    "$BUILD/tests/rules/generate" $shape | "$VERIFY" --quiet - || return 1
  done
}

builds_alone() {
  # shellcheck disable=SC2046 # the flags are words
  cp -R "$ROOT/verify" alone && cd alone &&
    cc ./*.c $(pkg-config --cflags --libs libxml-2.0 zlib gmp) && ./a.out ../one.kcert
}

is_small() {
  lines=$(cat "$ROOT"/verify/*.[ch] | gcc -w -fpreprocessed -dD -E -P -x c - | grep -c '[^[:space:]]')
  echo "$lines lines"
  [ "$lines" -gt 0 ] && [ "$lines" -le 2500 ] && ! grep -w 'float\|double' "$ROOT"/verify/*.[ch]
}

meets_its_own_output() {
  "$VERIFY" two.xml one.xml >claims && exits 0 "$VERIFY" --expect claims one.kcert two.xml &&
    prints '/* claims: every claim is met */' && exits 0 "$VERIFY" --expect=- --json two.xml one.xml <claims &&
    json_has '.claims_met'
}

ignores_white_space_in_claims() {
  printf '\357\273\277/**/Theorem\t"one" Problem x ^2>=\r\n0\r\nEnd. End./* " */' >claims
  exits 0 "$VERIFY" --expect claims one.xml
}

# not_met NAME STATEMENT TEXT PATH...
not_met() {
  claim "$1" "$2" >claims
  reason=$3
  shift 3
  exits 1 "$VERIFY" --expect claims "$@" && complains "$reason" && ! prints 'every claim'
}

keeps_words_apart_in_claims() {
  certificate | { read -r first && echo "$first" && theorem one xy && cat; } >xy.xml
  not_met one 'x y^2 >= 0' 'the statements differ' xy.xml && claim one 'xy^2 >= 0' >claims &&
    exits 0 "$VERIFY" --expect claims one.xml xy.xml one.xml
}

shows_where_statements_part() {
  cat >wanted <<'END'
kaisar-verify: claims: the claim "one" is not met: the statements differ
The claim is:
  x^2 > 0
The certificate proves:
  x^2 >= 0
They part here:
  claimed: x^2 > 0
                 ^
  proved:  x^2 >= 0
                ^
END
  not_met one 'x^2  > 0' differ one.xml && diff wanted err &&
    exits 1 "$VERIFY" --json --expect claims one.xml && json_has '.claims_met == false'
}

indents_a_claim_that_closes_too_much() {
  not_met one "* $(yes ')' | head -n 200 | tr '\n' ' ')" differ one.xml && ! grep '^   *   )' err
}

needs_every_claim() {
  { claim one 'x^2 >= 0' && claim one false; } >claims
  exits 1 "$VERIFY" --quiet --expect claims one.xml
}

# bad_claims CONTENTS TEXT
bad_claims() {
  printf '%b' "$1" >claims
  exits 2 "$VERIFY" --expect claims one.xml && complains "$2" && [ ! -s out ]
}

unreadable() {
  reason=$1
  shift
  exits 2 "$VERIFY" "$@" && complains "$reason" && [ ! -s out ]
}

check "prints each theorem and then the verdict" prints_each_theorem_and_then_the_verdict
check "a rejection names the place and prints no theorem" rejects \
  'kaisar-verify: wrong.xml: rejected at line 12, theorem "second", step 1 (arith): the polynomial' wrong.xml
check "goes on after a rejection" goes_on_after_a_rejection
check "goes on after a missing file" goes_on_after_a_missing_file
check "a folder cannot be read" unreadable 'cannot read it: Is a directory' .
check "reads standard input" reads_standard_input
check "takes a path after two dashes" takes_a_path_after_two_dashes
check "--quiet leaves only the reasons for failing" is_quiet
check "needs a certificate" misused 'no certificate is given' --json
check "refuses an unknown option" misused --trust --trust one.xml
check "--expect needs a file" misused --expect one.xml --expect
check "--expect is given once" misused 'only once' --expect a --expect b one.xml
check "--help" helps
check "--version is that of the project" has_the_version_of_the_project
check "--trace shows each step with its goal" traces
check "--json has every file" prints_json
check "names stay text" escapes_names
check "paths stay text" escapes_paths
check "breaks long statements into lines" breaks_long_statements_into_lines
check "checks large certificates" checks_large_certificates
check "what it prints is a claims file" meets_its_own_output
check "white space in a claim does not count" ignores_white_space_in_claims
check "except between words" keeps_words_apart_in_claims
check "shows where two statements part" shows_where_statements_part
check "a claim may not be the start of the theorem" not_met one 'x^2' differ one.xml
check "nor go on after it" not_met one 'x^2 >= 0 & false' differ one.xml
check "a claim needs its name" not_met other 'x^2 >= 0' 'no theorem of that name is proved' one.xml
check "a rejected certificate meets no claim" not_met first 'x^2 >= 0' 'no theorem of that name' wrong.xml
check "stray brackets in a claim do not indent it" indents_a_claim_that_closes_too_much
check "every claim must be met" needs_every_claim
check "an empty claims file is an error" bad_claims '' 'a claims file must have a theorem'
check "so is one of comments" bad_claims '/* a */\n' 'a claims file must have a theorem'
check "a comment must end" bad_claims '/*/' 'the comment has no end'
check "a claim starts with Theorem" bad_claims '\nLemma "one"' "claims: line 2: expected 'Theorem'"
check "a name must end" bad_claims 'Theorem "one\\"\nProblem' 'the name must end on its line'
check "a statement must end" bad_claims 'Theorem "one" Problem x^2 >= 0' "and then 'End.'"
check "a statement is ASCII" bad_claims 'Theorem "one" Problem x^2 ≥ 0 End. End.' 'in ASCII'
check "a zero byte hides no claim" bad_claims 'Theorem "one" Problem x^2 >= 0 End. End.\0Theorem' 'no zero byte'
check "a missing claims file" unreadable 'missing: cannot open it' --expect missing one.xml
check "a folder for a claims file" unreadable 'cannot read it: Is a directory' --expect . one.xml
if ! instrumented; then
  check "verify/ builds alone with one command" builds_alone
  check "verify/ has at most 2,500 lines, and no floating point" is_small
fi
