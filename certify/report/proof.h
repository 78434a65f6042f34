/* The part of the page about one proof: its shape, source, steps and ghosts. */
#ifndef CERTIFY_REPORT_PROOF_H
#define CERTIFY_REPORT_PROOF_H

#include "certify/report/reader.h"

/* `number` counts the theorems from 1, and `name` is HTML. The steps are shown as far as they fit
   in about `room` bytes. Returns false if one of them could not be retraced. */
bool add_proof(Text *html, Pool *pool, const Theorem *theorem, size_t number, const char *name,
               size_t room);

#endif
