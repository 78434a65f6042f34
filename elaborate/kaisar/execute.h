/* Changing the state: the rules for programs, with the trace kept in step. */
#ifndef KAISAR_EXECUTE_H
#define KAISAR_EXECUTE_H

#include "kaisar/scope.h"

/* Whether the variables may be assigned by substitution in the goal: it is small, and no step at or
   after the place names one of them. An equation costs more, but keeps the name in the goal. */
bool execute_may_substitute(const Scope *scope, Set variables, uint64_t place);
/* Notes that a substitution has assigned the variables. */
void execute_replaced(Scope *scope, Set variables);

/* A formula about an earlier state may bind ghosts. Makes those in `bound`, which the goal's
   leading program or quantifier binds, into variables that the user's names stand for. */
bool execute_take_over(Scope *scope, Set bound);

/* Runs the goal's leading assignment: by an equation, */
bool execute_equation(Scope *scope);
/* or by substitution, if that is admissible and no step from the place on stands in the way. */
bool execute_assignment(Scope *scope, uint64_t place);
/* For the step that closes a goal: runs a leading assignment by substitution if it can, and leaves
   the user's names with the state before it. */
bool execute_in_passing(Scope *scope);
/* Opens the goal's \forall. */
bool execute_any(Scope *scope);

/* Puts `to` for `from` in a formula, given their equation either way round. */
Goal *execute_exchange(Goal *goal, Label at, Label equation, const Expr *from, const Expr *to);

/* Before a rule that forgets what a program changes: makes each formula that reads one of the
   variables read its ghost instead, but for the goal's own and the spared ones. */
typedef struct {
  Label labels[2];
} Spared;
bool execute_depart(Scope *scope, Set changing, Spared spared);
/* Undoes that in a premise that forgets nothing. `before` is the goal that was departed from. */
void execute_return(Scope *scope, Set changing, const Goal *before);
/* After that rule: goes on with its premise, in which the variables have new values. */
bool execute_arrive(Scope *scope, Set changing, Goal *premise);

#endif
