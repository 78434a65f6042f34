/* Shortcuts through a long run of assignments. */
#ifndef KAISAR_SHORTCUT_H
#define KAISAR_SHORTCUT_H

#include "kaisar/relevance.h"

/* Proves, for each equation x = θ of the state that the step may need, one that gives x in terms of
   values that nothing has assigned. Returns the goal with these, and fills `shortcuts` with their
   labels, by those of the equations. Each takes a small search, where the arithmetic would need a
   large one for the whole run. */
Goal *prove_shortcuts(const Scope *scope, const Search *search, const Grounds *grounds,
                      Map *shortcuts);

#endif
