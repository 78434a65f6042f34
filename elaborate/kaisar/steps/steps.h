/* The steps of a proof. Each follows the scope's current step, and sets the goal to NULL if it
   closes it. It returns false after a failure that leaves nothing to go on with. */
#ifndef KAISAR_STEPS_STEPS_H
#define KAISAR_STEPS_STEPS_H

#include "kaisar/scope.h"

/* facts.c */
bool step_assume(Scope *scope);
bool step_let(Scope *scope);
bool step_have(Scope *scope);
bool step_note(Scope *scope);
bool step_focus(Scope *scope);
bool step_state(Scope *scope);
/* show.c */
bool step_show(Scope *scope);
/* Proves the goal by the current step's `using` and `by`. */
void justify(Scope *scope, const char *claim);
/* arms.c */
bool step_case(Scope *scope);
bool step_or(Scope *scope);
bool step_cases(Scope *scope);
/* assign.c */
bool step_assign(Scope *scope);
/* after.c */
bool step_after(Scope *scope);
/* solve.c */
bool step_solve(Scope *scope);
bool step_solve_for(Scope *scope);
/* invariants.c */
bool step_inv(Scope *scope);
bool step_finally(Scope *scope);
/* ghost.c */
bool step_ghost(Scope *scope);
/* con.c */
bool step_con(Scope *scope);

/* Follows the steps of a block for as long as it can. */
bool follow_block(Scope *scope, const Block *block);
/* The same for a block that must close its goal. Without a block, `auto` must prove `claim`. */
void prove_by_block(Scope *scope, const Block *block, const char *claim);

/* "`name`", or `otherwise` if the name was left out. */
const char *quoted_name(const Scope *scope, Name name, const char *otherwise);

#endif
