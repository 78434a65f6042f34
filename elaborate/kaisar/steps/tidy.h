/* Making a derivative fit to be read. */
#ifndef KAISAR_STEPS_TIDY_H
#define KAISAR_STEPS_TIDY_H

#include "kaisar/scope.h"

/* Rids the goal's terms of the zeros and ones that differentiation leaves in them. */
void tidy_goal(Scope *scope);

#endif
