#!/bin/sh
# Runs the examples of the manual. What becomes of a fenced block depends on its opening line:
#
#   ```kaisar              must certify
#   ```kaisar NAME         is saved as NAME, for the commands that follow
#   ```kaisar DIR/NAME     must be an excerpt of that file of the project, indentation aside
#   ```console             has commands after "$ ", each followed by all that it prints
. tests/support/suite.sh

cd "$SCRATCH" && ln -s "$ROOT/corpus" corpus || exit 2
PATH=$BUILD:$PATH

# Saves each block of the page as block-LINE, and prints "LINE KIND [NAME]" for it.
blocks() {
  awk '/^```/ && file { close(file); file = ""; next }
       /^```/ { file = "block-" NR; print NR, substr($0, 4); next }
       file { print >file }' "$1"
}

on_one_line() {
  tr -s ' \n' ' ' <"$1"
}

is_excerpt() {
  on_one_line "$ROOT/$2" | grep -qF -- "$(on_one_line "$1")"
}

# The size of a certificate changes with every gain in the search.
without_sizes() {
  sed -E 's/[0-9]+ (bytes|steps)\)/N \1)/'
}

prints_as_shown() {
  sed -n 's/^\$ //p' "$1" | while read -r command; do
    printf '$ %s\n' "$command"
    sh -c "$command" 2>&1 </dev/null
  done | without_sizes >printed
  without_sizes <"$1" | diff - printed
}

for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
  blocks "$page" >fences
  while read -r line kind name; do
    place=${page#"$ROOT"/}:$line
    case $kind:$name in
    kaisar:) check "$place certifies" "$KAISAR" certify "block-$line" -o example.kcert ;;
    kaisar:*/*) check "$place is from $name" is_excerpt "block-$line" "$name" ;;
    kaisar:*) cp "block-$line" "$name" ;;
    console:) check "$place prints as shown" prints_as_shown "block-$line" ;;
    esac
  done <fences
done

# Each rule in the table for the paper's appendix names an entry that tests it.
rules_have_tests() {
  sed -n '/^## The paper/,$s/^|.*| "\(.*\)" |$/\1/p' "$ROOT/docs/language.md" >tested &&
    cat "$ROOT"/tests/proofs/kaisar/*.kaisar "$ROOT"/corpus/examples/*.kaisar |
    sed -n 's/^ArchiveEntry "\(.*\)"$/\1/p' >entries &&
    [ -s tested ] && ! grep -vxFf entries tested
}
check "each rule of the paper names a test that exists" rules_have_tests

# Prints the anchor of each heading of the page.
anchors() {
  sed -n 's/^##* //p' "$1" | tr '[:upper:] ' '[:lower:]-' | tr -cd '[:alnum:]\n-'
}

# Code is left out, since a box such as [a](p) looks like a link.
links() {
  awk '/^ *```/ { code = !code } !code { gsub(/`[^`]*`/, ""); print }' "$1" |
    grep -o '\]([^ ):]*)' | tr -d ']()'
}

# leads_somewhere PAGE LINK
leads_somewhere() {
  file=${2%%#*}
  target=${1%/*}/${file:-${1##*/}}
  case $2 in
  *'#'*) anchors "$target" | grep -qx -- "${2#*#}" ;;
  *) [ -e "$target" ] ;;
  esac
}

links_lead_somewhere() {
  for page in "$ROOT"/README.md "$ROOT"/corpus/README.md "$ROOT"/docs/*.md; do
    links "$page" | while read -r link; do
      leads_somewhere "$page" "$link" && echo fine || echo "broken in $page: $link"
    done
  done >verdicts
  [ -s verdicts ] && ! grep -vx fine verdicts
}
check "the manual's links lead somewhere" links_lead_somewhere
