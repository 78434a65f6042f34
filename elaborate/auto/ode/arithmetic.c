/* Arithmetic that is guided by points found in floating point. */
#include "auto/ode/arithmetic.h"

#include "arith/arith.h"
#include "auto/ode/claim.h"
#include "auto/ode/darboux.h"
#include "auto/ode/steps.h"
#include "auto/ode/zone.h"
#include "logic/derived.h"
#include "support/clock.h"

enum { TRIES = 60, MAX_VARIABLES = 120, MAX_CORE_TO_SHRINK = 14 };

bool attempt_proved(Attempt attempt) {
  return attempt.verdict == VERDICT_PROVED;
}

Search search_share(const Search *search, double share) {
  Search part = *search;
  const double now = clock_seconds();
  if (now < search->deadline) part.deadline = now + share * (search->deadline - now);
  return part;
}

typedef struct {
  Pool *pool;
  const Expr *formula;
  Exprs facts;
  Set variables;
  bool *chosen;
  double *point;
} Selection;

static const Expr *chosen_formula(const Selection *selection) {
  const Expr *formula = selection->formula;
  for (size_t i = 0; i < selection->facts.count; i++)
    if (selection->chosen[i])
      formula = expr_make(selection->pool, EXPR_AND, formula, selection->facts.items[i]);
  return formula;
}

static bool find_point(Selection *selection, size_t tries) {
  Zone *zone = zone_new(selection->pool, chosen_formula(selection), selection->variables);
  const bool found =
      zone_enter(zone, selection->point) || zone_sample(zone, tries, selection->point);
  zone_free(zone);
  return found;
}

/* Chooses a fact that fails at the point, if it can be one about the variables at hand. */
static bool choose_fact(Selection *selection) {
  const Set at_hand = chosen_formula(selection)->free;
  for (size_t pass = 0; pass < 3; pass++) {
    for (size_t i = 0; i < selection->facts.count; i++) {
      const Expr *fact = selection->facts.items[i];
      const size_t distance = !set_includes(at_hand, fact->free) + !set_meets(at_hand, fact->free);
      if (selection->chosen[i] || distance != pass) continue;
      Zone *zone = zone_new(selection->pool, fact, selection->variables);
      selection->chosen[i] = !zone_has(zone, selection->point);
      zone_free(zone);
      if (selection->chosen[i]) return true;
    }
  }
  return false;
}

static void shrink(Selection *selection, Exprs *core) {
  size_t count = 0;
  for (size_t i = 0; i < selection->facts.count; i++) count += selection->chosen[i];
  for (size_t i = selection->facts.count; count > 1 && count <= MAX_CORE_TO_SHRINK && i-- > 0;) {
    if (!selection->chosen[i]) continue;
    selection->chosen[i] = false;
    selection->chosen[i] = find_point(selection, TRIES);
  }
  for (size_t i = 0; i < selection->facts.count; i++)
    if (selection->chosen[i]) exprs_include(selection->pool, core, selection->facts.items[i]);
}

bool seems_possible(Pool *pool, const Expr *formula, Exprs facts, Exprs *core) {
  Selection selection = {.pool = pool, .formula = formula, .facts = facts};
  selection.variables = formula->free;
  for (size_t i = 0; i < facts.count; i++)
    selection.variables = set_union(pool_arena(pool), selection.variables, facts.items[i]->free);
  const size_t width = set_count(selection.variables);
  if (width > MAX_VARIABLES) {
    for (size_t i = 0; core && i < facts.count; i++) exprs_include(pool, core, facts.items[i]);
    return false;
  }
  selection.chosen = allocate(facts.count + 1, sizeof *selection.chosen);
  selection.point = allocate(width + 1, sizeof *selection.point);
  for (size_t i = 0; i < width; i++) selection.point[i] = 0.7 - 0.37 * (double)(i % 5);
  bool possible = find_point(&selection, TRIES);
  while (possible && choose_fact(&selection)) possible = find_point(&selection, TRIES);
  if (!possible && core) shrink(&selection, core);
  free(selection.chosen);
  free(selection.point);
  return possible;
}

/* The first-order formulas of a goal: its facts, the oldest first, and its negated right side. */
typedef struct {
  Exprs facts, denials;
  bool quantified;
} Sides;

static Sides sides_of(const Goal *goal) {
  Pool *pool = goal_pool(goal);
  Sides sides = {0};
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    const Expr *expr = formula->expr;
    if (expr_is_modality(expr)) continue;
    sides.quantified |= (expr->traits & HAS_QUANTIFIER) != 0;
    if (formula_on_right(formula))
      exprs_include(pool, &sides.denials, formula_opposite(pool, expr));
    else
      ARENA_PUSH(pool_arena(pool), sides.facts, expr);
  }
  exprs_reverse(sides.facts);
  return sides;
}

static Goal *keep_only(Goal *goal, Exprs core) {
  const Sequent *original = &goal->sequent;
  FOR_EACH_FORMULA (formula, original, IN_LEFT)
    if (!exprs_have(core, formula->expr)) goal = goal_forget(goal, formula->label);
  return goal;
}

Attempt prove_guided(const Search *search, Goal *goal, Effort effort) {
  if (!goal) return (Attempt){.verdict = VERDICT_UNKNOWN};
  Pool *pool = goal_pool(goal);
  const Attempt quick = arith_prove(search, goal, EFFORT_QUICK);
  if (effort == EFFORT_QUICK || quick.verdict != VERDICT_UNKNOWN) return quick;
  Goal *split = derive_facts(goal);
  const Sides sides = sides_of(split);
  Exprs core = sides.quantified ? sides.facts : (Exprs){0};
  Attempt attempt = quick;
  if (sides.quantified ||
      !seems_possible(pool, formula_conjunction(pool, sides.denials), sides.facts, &core)) {
    const Search part = search_share(search, 0.4);
    if (core.count < sides.facts.count)
      attempt = arith_prove(&part, keep_only(split, core), effort);
    if (!attempt_proved(attempt)) {
      const Search rest = search_share(search, 0.4);
      goal_reset(split);
      attempt = arith_prove(&rest, split, effort);
    }
  }
  if (!attempt_proved(attempt)) goal_reset(goal);
  if (attempt.verdict == VERDICT_TIMEOUT && !search_expired(search)) return quick;
  return attempt;
}

Premises prove_fact(const Search *search, Goal *goal, const Expr *fact) {
  const Label known = goal_find_fact(goal, fact);
  if (known) return (Premises){.applied = true, .first = goal, .added = known};
  const Premises cut = derive_cut(goal, fact);
  if (!attempt_proved(prove_guided(search, cut.first, EFFORT_NORMAL))) return (Premises){0};
  return (Premises){.applied = true, .first = cut.second, .added = cut.added};
}

Premises prove_fact_from(const Search *search, Goal *goal, const Expr *fact, Exprs facts) {
  const Premises cut = derive_cut(goal, fact);
  if (!cut.applied) return cut;
  Goal *lemma = cut.first;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL)
    if (formula_on_right(formula) || !exprs_have(facts, formula->expr))
      lemma = goal_forget(lemma, formula->label);
  if (!attempt_proved(arith_prove(search, lemma, EFFORT_NORMAL))) return (Premises){0};
  return (Premises){.applied = true, .first = cut.second, .added = cut.added};
}

Goal *cut_consequence(const Search *search, Goal *goal, Label at, const Expr *formula,
                      Effort effort) {
  const Premises cut = derive_differential_cut(goal, at, formula);
  Goal *side = derive_next(cut.first, RULE_DW, at);
  return attempt_proved(prove_guided(search, side, effort)) ? cut.second : NULL;
}

Premises cut_darboux(const Search *search, Goal *goal, Label at, const Expr *inequality,
                     const Expr *cofactor, Exprs start_facts) {
  const Premises initial = prove_fact_from(search, goal, inequality, start_facts);
  Premises cut = derive_differential_cut(initial.first, at, inequality);
  cut.first = derive_darboux_within((Invariance){cut.first, at, initial.added}, cofactor);
  return cut;
}
