/* Guessing invariants. */
#ifndef AUTO_ODE_CANDIDATES_H
#define AUTO_ODE_CANDIDATES_H

#include "auto/ode/algebraic.h"
#include "auto/ode/simulation.h"

/* The terms whose signs and bounds are worth a guess: those of the facts and of the formula that is
   wanted, the right sides, their factors, and what the algebra has found. */
Exprs candidates_choose_terms(const System *system, const Algebra *algebra, const Expr *wanted);

/* Adds the relations between the two terms that no simulated state contradicts, = first. */
void candidates_compare(const Simulation *simulation, const Expr *term, const Expr *level,
                        bool strictly, Exprs *candidates);

/* Each adds normal formulas that no simulated state contradicts, the plainer ones first. */
void candidates_add_signs(const Simulation *simulation, const System *system,
                          const Algebra *algebra, Exprs terms, Exprs *candidates);
/* From the rational first integrals: the levels between which the start lies. */
void candidates_add_levels(const Simulation *simulation, const System *system,
                           const Algebra *algebra, Exprs *candidates);
void candidates_add_bounds(const Simulation *simulation, const System *system, Exprs terms,
                           Exprs *candidates);

#endif
