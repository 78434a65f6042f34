/* The leaves of a proof: handing a goal to a search. */
#ifndef KAISAR_LEAF_H
#define KAISAR_LEAF_H

#include "kaisar/message.h"
#include "kaisar/relevance.h"

typedef enum { PROVER_ARITHMETIC, PROVER_AUTO, PROVER_ODE_INVARIANCE } Prover;

/* Closes the scope's goal, or reports that `claim` was not proved. */
bool leaf_prove(const Scope *scope, const Grounds *grounds, Prover prover, const char *claim);

/* The two halves of that. */
Miss leaf_search(const Scope *scope, const Grounds *grounds, Prover prover, Effort effort);
bool leaf_report(const Scope *scope, const Grounds *grounds, Miss miss, const char *claim);

#endif
