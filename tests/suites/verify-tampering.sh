#!/bin/sh
# A real certificate that has been changed is rejected, at the place of the change.
. tests/support/suite.sh
source=$ROOT/corpus/examples/skydiver.kaisar
. tests/rules/certificates.sh

"$KAISAR" certify --quiet "$source" -o real.kcert
gzip -dc real.kcert >real.xml

# first PATTERN [LINE]: the number of the first line that has the pattern, from that line on.
first() {
  awk -v pattern="$1" -v from="${2:-1}" 'NR >= from && $0 ~ pattern { print NR; exit }' real.xml
}

# place LINE RULE: how a rejection names the step that the line is part of.
place() {
  steps=$(sed -n "$(first '<proof ')"',$p;'"$1q" real.xml | grep '^ *<[a-z]' |
    grep -cvE '<(proof|note|fact|square|product|sum|multiple) ')
  echo "rejected at line $1, theorem \"skydiver\", step $steps ($2): "
}

# edited SCRIPT TEXT: with the sed script applied, the certificate is rejected with the text.
edited() {
  sed "$1" real.xml | gzip >edited.kcert && rejects "$2" edited.kcert
}

# The last bound of the theorem's table is its guarantee, abs(v) <= m.
with_another_guarantee() {
  theorem=$(sed -n 's/.*<proof formula="\([0-9]*\)".*/\1/p' real.xml)
  line=$(sed "/ id=\"$theorem\"/q" real.xml | grep -n '<less-equal ' | tail -n 1)
  edited "${line%%:*}s/<less-equal/<greater/" 'theorem "skydiver", step '
}

with_another_coefficient() {
  line=$(first '<sum lines="[0-9]+ ')
  edited "${line}s/by=\"/by=\"7919/" "$(place "$(first '</arith>' "$line")" arith)"
}

with_a_used_ghost() {
  line=$(first '<assign-eq ')
  edited "${line}s/ghost=\"[^\"]*\"/ghost=\"v\"/" "$(place "$line" assign-eq)v must be fresh"
}

without_a_step() {
  edited "$(first '<loop ')d" 'theorem "skydiver", step '
}

without_the_last_branch() {
  line=$(grep -n '<arith>' real.xml | tail -n 1)
  edited "${line%%:*},$(($(first '</proof>') - 1))d" 'no goal may be left, but after step'
}

cut_short() {
  line=$(first '<loop ')
  head -c $(($(wc -c <real.kcert) * 3 / 4)) real.kcert | rejects 'cut short' - &&
    complains 'theorem "skydiver"' && edited "${line}q" "line $((line + 1)), theorem \"skydiver\""
}

anywhere() {
  cd "$ROOT" && SAMPLE=150 tests/mutate/certificates.sh "$source"
}

check "the certificate is valid as it is" "$VERIFY" real.kcert
check "another guarantee" with_another_guarantee
check "another coefficient in a witness" with_another_coefficient
check "a ghost with a used name" with_a_used_ghost
check "a dropped step" without_a_step
check "a dropped end of the proof" without_the_last_branch
check "a file that is cut short" cut_short
check "a sample of changes anywhere passes off no other theorem" anywhere
