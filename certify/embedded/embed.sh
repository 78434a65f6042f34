#!/bin/sh
# Prints the C source of EMBEDDED_FILES, with the given text files in it.
set -eu

echo '#include "certify/embedded/embedded.h"'
echo 'const EmbeddedFile EMBEDDED_FILES[] = {'
for file in "$@"; do
  [ -r "$file" ]
  echo "{\"$file\", (const char *)(const unsigned char[]){"
  od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
  echo '0}},'
done
echo '{NULL, NULL}};'
