#!/bin/sh
# Writes FOLDER/NAME.tar.gz, whose bytes depend only on the sources and SOURCE_DATE_EPOCH.
#
# Usage: certify/packaging/dist.sh NAME FOLDER
set -eu
tarball=$2/$1.tar
trap 'rm -f "$tarball" "$tarball.list"' EXIT

if [ -e .git ]; then
  git ls-files -z
else
  find .ci .clang-format .clang-tidy .gitattributes .gitignore LICENSE Makefile README.md \
    certify corpus docs elaborate schema tests verify -type f -print0
fi >"$tarball.list"

LC_ALL=C sort -z "$tarball.list" |
  tar --create --file "$tarball" --null --files-from - --transform "s|^|$1/|" --format gnu \
    --owner 0 --group 0 --numeric-owner --mode u+w,go=rX --mtime "@$SOURCE_DATE_EPOCH"
gzip -9nf "$tarball"
echo "wrote $tarball.gz"
