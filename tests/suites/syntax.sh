#!/bin/sh
# Reading files with `kaisar list` and `kaisar claim`: encodings, imports and limits.
. tests/support/suite.sh

cd "$SCRATCH" || exit 2
cat >car.kyx <<'END'
/* Café */
ArchiveEntry "café"
Definitions Real b; Real stop(Real w) = w^2/(2*b); End.
ProgramVariables Real x, v; End.
Problem
  stop(v) <= x -> [{v' = -b}@invariant(true)] x >= 0
End.
End.
END
cat >car.claim <<'END'
Theorem "café"
Problem
  v^2/(2*b) <= x -> [{v' = -b}](x >= 0)
End.
End.
END

# same_claim COMMAND...: the model means the same after it has gone through the filter.
same_claim() {
  "$@" <car.kyx >variant.kyx && exits 0 "$KAISAR" claim variant.kyx && diff car.claim out
}

without_last_line_end() {
  printf %s "$(cat)"
}

with_mark() {
  { printf '\357\273\277' && cat; } | iconv -f UTF-8 -t "$1"
}

check "claim prints the theorem without definitions and hints" same_claim cat
for encoding in UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE; do
  check "$encoding with a byte order mark is read" same_claim with_mark "$encoding"
done
for encoding in UTF-16LE UTF-16BE ISO-8859-1; do
  check "$encoding without a mark is read" same_claim iconv -f UTF-8 -t "$encoding"
done
check "CRLF line ends are read" same_claim sed "s/\$/$(printf '\r')/"
check "CR line ends are read" same_claim tr '\n' '\r'
check "tabs are spaces" same_claim tr ' ' '\t'
check "no-break spaces are spaces" same_claim sed "s/ /$(printf '\302\240')/g"
check "the last line needs no end" same_claim without_last_line_end
check "a claim is an archive" same_claim "$KAISAR" claim -

# refused MESSAGE FILE
refused() {
  exits 2 "$KAISAR" list "$2" && complains "$1"
}

: >empty.kyx
printf 'PK\003\004\000\000' >binary.kyx
check "a missing file is refused" refused "missing.kyx: error: cannot read the file" missing.kyx
check "a folder is refused" refused "cannot read the file" .
check "an empty file is refused" refused "has no entry" empty.kyx
check "a binary file is refused" refused "not a text file" binary.kyx

lists_every_entry() {
  exits 2 "$KAISAR" list "$ROOT/tests/proofs/syntax/faults.kyx" && complains "faults.kyx:12:16:" &&
    [ "$(wc -l <out)" -eq 5 ] && prints "a game"
}
check "list names every entry and shows the errors" lists_every_entry

imports_are_relative_and_may_nest() {
  mkdir -p proofs/inner &&
    echo 'Import "../../car.kyx". Proof "café" End.' >proofs/inner/first.kaisar &&
    echo 'Import "inner/first.kaisar". Import "../car.kyx". Proof "café" End.' >proofs/second.kaisar &&
    exits 0 "$KAISAR" claim proofs/second.kaisar && diff car.claim out
}
check "imports are relative to their file, and may nest" imports_are_relative_and_may_nest

echo 'Import "pong.kaisar". Proof "a" End.' >ping.kaisar
echo 'Import "./ping.kaisar".' >pong.kaisar
check "an import cycle is refused" refused "ping.kaisar -> pong.kaisar -> ping.kaisar" ping.kaisar
echo 'Import "gone.kyx". Proof "a" End.' >lost.kaisar
check "a missing import is refused" refused "lost.kaisar:1:8: error: cannot import" lost.kaisar
mkfifo pipe
echo 'Import "pipe".' >piped.kaisar
check "an import of a pipe does not wait" refused "not a regular file" piped.kaisar
cp car.kyx copy.kyx
echo 'Import "car.kyx". Import "copy.kyx". Proof "café" End.' >twice.kaisar
check "a name in two imports is ambiguous" refused "two imported entries" twice.kaisar
for level in $(seq 40); do
  echo "Import \"level$((level + 1))\". Import \"level$((level + 1))\"." >"level$level"
done
check "imports nest only so deep" refused "beyond the limit of 32" level1

# nest COUNT START OPENING MIDDLE CLOSING END: writes deep.kyx.
nest() {
  START=$2 OPENING=$3 MIDDLE=$4 CLOSING=$5 FINISH=$6 awk -v count="$1" 'BEGIN {
    printf "Problem %s", ENVIRON["START"]
    for (i = 0; i < count; i++) printf "%s", ENVIRON["OPENING"]
    printf "%s", ENVIRON["MIDDLE"]
    for (i = 0; i < count; i++) printf "%s", ENVIRON["CLOSING"]
    print ENVIRON["FINISH"] " End."
  }' >deep.kyx
}

# bounded ALLOWED START…: so many levels are read, and ten times as many are refused.
bounded() {
  allowed=$1
  shift
  nest "$allowed" "$@" && exits 0 "$KAISAR" claim deep.kyx && mv out deep.claim &&
    exits 0 "$KAISAR" claim deep.claim && diff deep.claim out &&
    nest "${allowed}0" "$@" && refused "the limit of" deep.kyx
}

check "parentheses nest up to the limit" bounded 10000 "" "(" true ")" ""
check "negations nest up to the limit" bounded 9999 "" "!" true "" ""
check "implications chain up to the limit" bounded 9999 "" "true -> " true "" ""
check "sums chain up to the limit" bounded 9998 "" "x + " "x > 0" "" ""
check "calls nest up to the limit" bounded 9998 "" "abs(" x ")" " > 0"
check "quantifiers nest up to the limit" bounded 9999 "" '\forall x ' true "" ""
check "statements chain up to the limit" bounded 9997 "[" "x := 1; " "" "" "]true"
check "loops nest up to the limit" bounded 9997 "[" "{" "x := 1;" "}*" "]true"
check "conditionals chain up to the limit" bounded 3000 "[" "if (true) {?true;} else " "{?true;}" "" "]true"
check "numbers are as long as the limit" bounded 100000 "x > " 7 "" "" ""
check "names are as long as the limit" bounded 255 "0 < " x "" "" ""
check "blocks nest up to the limit" bounded 1000 "true End. Proof " "have true {" "" "}" ""
check "arguments nest up to the limit" bounded 100 "true End. Proof note a = " "f (" g ")" ";"

survives() {
  "$KAISAR" list "$1" >out 2>err
  [ $? -le 2 ] && { [ -s out ] || complains "error:"; }
}
for input in "$ROOT"/tests/fuzz/parser-inputs/*; do
  check "the fuzzer's input ${input##*/} is read or refused" survives "$input"
done
