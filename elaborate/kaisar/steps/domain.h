/* What the steps for ODEs and invariants share. */
#ifndef KAISAR_STEPS_DOMAIN_H
#define KAISAR_STEPS_DOMAIN_H

#include "kaisar/scope.h"

/* The invariants so far, newest first. Their conjunction groups to the left. For an ODE it is the
   domain, and the oldest link is the domain that the model gives. */
typedef struct Chain {
  const char *name;
  Label known; /* for a loop: the fact that the conjunction holds after any number of runs */
  const struct Chain *earlier;
} Chain;

void chain_add(Scope *scope, const char *name, Label known);
/* Starts the chain of an ODE, unless that has been done. */
void chain_start_ode(Scope *scope);
/* Takes apart the conjunction on the left at the label, and names its parts. */
void chain_name_facts(Scope *scope, const Chain *chain, Label label);
/* The same for the start state. The label is the domain of an ODE, or a loop's `known`. */
void chain_name_at_start(Scope *scope, const Chain *chain, Label label);

bool is_ode_box(const Expr *formula);
/* For ⊢ [ode & Q]φ: the same goal with Q on the left at the label `added`. */
Premises assume_domain(Goal *goal, Label at);

#endif
