# shellcheck shell=sh
# Small certificates for the suites that run kaisar-verify. They work in the scratch folder.
cd "$SCRATCH" || exit 2

# theorem NAME [VARIABLE]: proves that its square is not negative.
theorem() {
  cat <<END
<theorem name="$1"><expressions>
<variable id="1" name="${2:-x}"/><power id="2" of="1" exponent="2"/>
<number id="3" value="0"/><greater-equal id="4" of="2 3"/>
</expressions><proof formula="4">
<arith><fact at="1"/><square terms="1" by="1"/><sum lines="1 2" by="1 1"/></arith>
</proof></theorem>
END
}

# certificate NAME...: with one such theorem for each name.
certificate() {
  echo '<certificate version="1">'
  for name in "$@"; do theorem "$name"; done
  echo '</certificate>'
}

# rejects TEXT WORD...: the verifier, given the words, says the text, and does not call anything valid.
rejects() {
  reason=$1
  shift
  exits 1 "$VERIFY" "$@" && complains "$reason" && [ ! -s out ] && ! grep -w valid err
}

certificate one >one.xml
gzip -n <one.xml >one.kcert

# Whether this build is one of those for finding faults, which are slow and map memory of their own.
instrumented() {
  sanitized || [ "${BUILD##*/}" = mutants ] || [ "${BUILD##*/}" = coverage ]
}
