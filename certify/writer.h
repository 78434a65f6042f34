/* Writing derivations as a certificate. */
#ifndef CERTIFY_WRITER_H
#define CERTIFY_WRITER_H

#include "logic/derivation.h"
#include "support/text.h"
#include "syntax/archive.h"

/* Adds the `theorem` element of the entry's finished and pruned derivation. Returns the number of
   steps. */
size_t write_theorem(Text *xml, const Entry *entry, const Derivation *derivation);

/* The bytes of a .kcert file with the given `theorem` elements. */
Text write_certificate(const char *const *theorems, size_t count);

#endif
