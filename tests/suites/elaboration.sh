#!/bin/sh
# What needs more than a source file to test: a model that changes under its proof, and long proofs.
. tests/support/suite.sh

cd "$SCRATCH" || exit 2

# The controller no longer leaves room for a period of free fall.
a_careless_skydiver_fails_at_room() {
  cp "$ROOT/corpus/examples/skydiver.kaisar" . && exits 0 "$KAISAR" certify skydiver.kaisar &&
    cp skydiver.kcert earlier.kcert &&
    sed 's/v - g\*T/v/' "$ROOT/corpus/examples/skydiver.kaisar" >skydiver.kaisar &&
    line=$(grep -n 'have room' skydiver.kaisar | cut -d : -f 1) &&
    exits 1 "$KAISAR" certify skydiver.kaisar &&
    complains "skydiver.kaisar:$line:9: error: \`room\` does not follow from the facts" &&
    complains 'loop(v)' && complains 'counterexample: ' && [ "$(grep -c ' error: ' err)" -eq 1 ] &&
    cmp earlier.kcert skydiver.kcert
}
check "a careless skydiver fails at \`room\`, and keeps its certificate" a_careless_skydiver_fails_at_room

# steps STYLE COUNT: prints how many steps the certificate of a generated proof has.
steps() {
  "$ROOT/tests/support/long-proof.sh" "$1" "$2" >long.kaisar &&
    "$KAISAR" certify --quiet long.kaisar &&
    "$VERIFY" --json long.kcert | jq '.certificates[0].theorems[0].steps'
}

grows_linearly() {
  short=$(steps "$1" 30) && long=$(steps "$1" 120) && [ "$long" -le $((5 * short)) ]
}
for style in context using variables; do
  check "a long proof in the style '$style' has linearly many steps" grows_linearly "$style"
done
