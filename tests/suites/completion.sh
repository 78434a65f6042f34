#!/bin/sh
# Bash completion, and that it and the man pages know every option that --help does.
. tests/support/suite.sh

mkdir "$SCRATCH/work" "$SCRATCH/work/models"
cd "$SCRATCH/work" || exit 2
printf 'ArchiveEntry "%s" Problem true End. End.\n' 'safe stop' live >'my car.kaisar'
touch car.kcert notes.txt

# offers PROGRAM WORD...: what bash would offer for the last word, on one line.
offers() {
  # shellcheck disable=SC2016 # for bash to expand
  bash -c '. "$0/${1##*/}"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
    $(complete -p "${1##*/}" | grep -o "_kaisar\w*") "$1" "${@: -1}" "${@: -2:1}"
    printf "%s\n" "${COMPREPLY[@]}"' "$ROOT/certify/packaging/bash" "$@" | LC_ALL=C sort | paste -sd ,
}

# completes OFFERS PROGRAM WORD...
completes() {
  wanted=$1
  shift
  got=$(offers "$@")
  [ "$got" = "$wanted" ] || { echo "offers $got" && false; }
}

check "commands are completed" completes certify,check,claim "$KAISAR" c
check "a command is offered only its own options" completes --help,--output "$KAISAR" report --
check "certify is offered sources and folders" completes 'models,my car.kaisar' "$KAISAR" certify ''
check "report is offered certificates and folders" completes car.kcert,models "$KAISAR" report ''
check "--entry is offered the entries of the file" \
  completes 'safe stop' "$KAISAR" check 'my\ car.kaisar' --entry s

# knows_options PROGRAM
knows_options() {
  name=${1##*/}
  options=$("$1" --help | grep -o -e '--[a-z0-9][a-z0-9-]*') || return 1
  for option in $options; do
    echo "looking for $option"
    grep -qF -e "$option" "$ROOT/certify/packaging/bash/$name" || return 1
    sed 's/\\-/-/g' "$ROOT/docs/man/$name.1" | grep -qF -e "${option#-}" || return 1
  done
}
check "each option of kaisar is completed, and in its man page" knows_options "$KAISAR"
check "each option of kaisar-verify is completed, and in its man page" knows_options "$VERIFY"
