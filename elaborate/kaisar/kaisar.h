/* Elaborating a Kaisar proof into a derivation. */
#ifndef KAISAR_KAISAR_H
#define KAISAR_KAISAR_H

#include "arith/search.h"
#include "syntax/archive.h"

typedef struct {
  Diagnostic diagnostic;
  Verdict verdict; /* of the search that failed, if one did; else VERDICT_UNKNOWN */
  Goal *open;      /* the goal that a search left, for --emit-smt2, or NULL */
} Failure;

/* Lives in the pool's arena. */
typedef VECTOR(Failure) Failures;

/* Follows the entry's proof from the root of a new derivation. Returns every failure, in the order
   of the source; if there is none, the root is proved. */
Failures kaisar_elaborate(const Search *search, const Entry *entry, Derivation *derivation);

#endif
