/* Finding the invariants from which a postcondition follows, the cheaper kinds first. */
#include "auto/ode/discover.h"

#include "auto/ode/arithmetic.h"
#include "auto/ode/barrier.h"
#include "auto/ode/candidates.h"
#include "auto/ode/claim.h"
#include "auto/ode/envelope.h"
#include "auto/ode/fraction.h"
#include "auto/ode/hints.h"
#include "auto/ode/keep.h"
#include "auto/ode/saturate.h"
#include "logic/derived.h"
#include "support/text.h"

enum { MAX_VARIABLES = 40, CUTS_FOR_A_BARRIER = 4, CUTS_FOR_ANY_USE = 12, MAX_SPLITS = 3 };

/* What is known of one slice of the goal's system. */
typedef struct {
  Saturation saturation;
  Simulation simulation;
  Algebra algebra;
  Exprs terms;
} Study;

static Study study(const Search *search, Goal *goal, Label at, const System *system,
                   const Expr *wanted, Effort effort) {
  Study study = {saturation_start(search, goal, at, system, effort),
                 .simulation = simulate(system)};
  const System cleared = system_without_quotients(system);
  study.algebra = algebra_of(search, &cleared, effort);
  study.terms = candidates_choose_terms(system, &study.algebra, wanted);
  candidates_add_signs(&study.simulation, system, &study.algebra, study.terms,
                       &study.saturation.candidates);
  return study;
}

static bool by_candidates(Study *study) {
  Saturation *saturation = &study->saturation;
  if (saturation_prove(saturation)) return true;
  candidates_add_levels(&study->simulation, &saturation->system, &study->algebra,
                        &saturation->candidates);
  candidates_add_bounds(&study->simulation, &saturation->system, study->terms,
                        &saturation->candidates);
  return saturation_prove(saturation);
}

/* Extra facts can make a barrier possible, but they make the programs larger and less regular. */
static bool by_barrier(Study *study, const System *bare, Effort effort) {
  Saturation *saturation = &study->saturation;
  BarrierLeads leads = {bare, &study->simulation, study->algebra.cofactors};
  if (prove_by_barrier(saturation->search, saturation->goal, saturation->at, leads, effort))
    return true;
  saturation->effort = EFFORT_NORMAL;
  saturation_cut(saturation, CUTS_FOR_A_BARRIER);
  leads.system = &saturation->system;
  return leads.system->lasting.count > bare->lasting.count &&
         prove_by_barrier(saturation->search, saturation->goal, saturation->at, leads, effort);
}

static System slice_of(const Goal *goal, Label at, Slice slice) {
  const System whole = system_of(goal, at);
  return system_slice(&whole, goal_expr(goal, at)->part[1]->free, slice);
}

static bool within_slice(const Search *search, Goal *goal, Label at, const System *system,
                         bool with_barriers, Effort effort) {
  if (set_count(system->mentioned) > MAX_VARIABLES || search_expired(search)) return false;
  Study known = study(search, goal, at, system, goal_expr(goal, at)->part[1], effort);
  const bool proved =
      by_candidates(&known) || (with_barriers && by_barrier(&known, system, effort));
  simulation_release(&known.simulation);
  return proved;
}

/* Compares terms with their own values at the start, where no equation gives those. */
static bool by_start_values(const Search *search, Goal *goal, Label at, Set variables,
                            Effort effort) {
  Goal *named = remember_start(goal, at, variables);
  if (named == goal) return false;
  const System system = slice_of(named, at, SLICE_WIDE);
  return within_slice(search, named, at, &system, false, effort);
}

/* Bounds the variables by polynomials in the time that a clock shows. */
static bool by_envelopes(const Search *search, Goal *goal, Label at, Set variables, Effort effort) {
  Goal *named = remember_start(goal, at, variables);
  const System system = slice_of(named, at, SLICE_WIDE);
  if (set_count(system.mentioned) > MAX_VARIABLES) return false;
  Saturation saturation = saturation_start(search, named, at, &system, effort);
  Simulation simulation = simulate(&system);
  candidates_add_signs(&simulation, &system, &(Algebra){0}, system.variables,
                       &saturation.candidates);
  envelopes_add(&simulation, &system, &saturation.candidates);
  simulation_release(&simulation);
  return saturation_prove(&saturation);
}

static Label find_disjunction(const Goal *goal, Set changing) {
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_FACTS)
    if (formula->expr->kind == EXPR_OR && formula_is_plain(formula->expr) &&
        set_meets(formula->expr->free, changing))
      return formula->label;
  return 0;
}

static bool discover(const Search *search, Goal *goal, Label at, Effort effort, size_t splits) {
  const System narrow = slice_of(goal, at, SLICE_NARROW);
  const Label disjunction = splits < MAX_SPLITS ? find_disjunction(goal, narrow.changing) : 0;
  if (disjunction) {
    const Premises cases = derive_at(goal, RULE_OR_LEFT, disjunction);
    return discover(search, derive_facts(cases.first), at, effort, splits + 1) &&
           discover(search, derive_facts(cases.second), at, effort, splits + 1);
  }
  if (splits > 0 && attempt_proved(prove_kept(search, goal, at, EFFORT_NORMAL))) return true;
  const System wide = slice_of(goal, at, SLICE_WIDE);
  if (system_clock(&narrow) && by_envelopes(search, goal, at, wide.changing, effort)) return true;
  if (within_slice(search, goal, at, &narrow, true, effort)) return true;
  return (wide.variables.count > narrow.variables.count &&
          within_slice(search, goal, at, &wide, true, effort)) ||
         by_start_values(search, goal, at, wide.changing, effort);
}

bool discover_and_prove(const Search *search, Goal *goal, Label at, Effort effort) {
  return discover(search, goal, at, effort, 0);
}

Goal *discover_and_cut(const Search *search, Goal *goal, Label at, Effort effort) {
  const System system = slice_of(goal, at, SLICE_WIDE);
  if (set_count(system.mentioned) > MAX_VARIABLES) return goal;
  const Expr *wanted = formula_normal(system.pool, goal_expr(goal, at)->part[1]);
  Study known = study(search, goal, at, &system, wanted, effort);
  saturation_cut(&known.saturation, CUTS_FOR_ANY_USE);
  simulation_release(&known.simulation);
  return known.saturation.goal;
}

const char *discover_violation(const Goal *goal, Label at, const Expr *formula) {
  const System whole = system_of(goal, at);
  const System system = system_slice(&whole, formula->free, SLICE_WIDE);
  if (set_count(system.mentioned) > MAX_VARIABLES) return NULL;
  Simulation simulation = simulate(&system);
  const double *state = simulation_violation(&simulation, formula);
  const char *words = NULL;
  if (state) {
    Text text = {0};
    FOR_EACH_MEMBER (index, system.mentioned)
      text_format(&text, "%s%s = %.4g", text.length ? ", " : "",
                  pool_variable(system.pool, index)->name, *state++);
    words = text_finish(&text, pool_arena(system.pool));
  }
  simulation_release(&simulation);
  return words;
}
