/* The instances of a fact are written down as one weaker formula, which is then derived from it. */
#include "auto/ground.h"

#include "auto/ode/claim.h"
#include "auto/terms.h"
#include "logic/derived.h"
#include "logic/substitute.h"

enum { MOST_INSTANCES = 48 };

typedef struct {
  const Goal *goal;
  const Expr *whole; /* the fact at hand */
  Map terms;         /* from the id of a ∀ to the list of its terms */
  size_t instances;
} Grounder;

/* How many ∀ lie within each other, also in the conclusions of implications. */
static size_t nesting(const Expr *fact) {
  if (!(fact->traits & HAS_QUANTIFIER)) return 0;
  if (fact->kind == EXPR_FORALL) return 1 + nesting(fact->part[1]);
  return fact->kind == EXPR_IMPLIES ? nesting(fact->part[1]) : 0;
}

static const Expr *terms_for(Grounder *grounder, const Expr *fact) {
  const Expr *list = map_get(&grounder->terms, fact->id);
  if (list) return list;
  const Exprs terms = likeliest_terms(grounder->goal, grounder->whole, fact);
  list = expr_list(goal_pool(grounder->goal), terms.items, terms.count);
  map_put(&grounder->terms, fact->id, list);
  return list;
}

/* NULL if there are too many instances, or one would capture a variable. */
static const Expr *instances_of(Grounder *grounder, const Expr *fact) {
  Pool *pool = goal_pool(grounder->goal);
  if (nesting(fact) == 0) return ++grounder->instances <= MOST_INSTANCES ? fact : NULL;
  if (fact->kind == EXPR_IMPLIES) {
    const Expr *conclusion = instances_of(grounder, fact->part[1]);
    return conclusion ? expr_with_part(pool, fact, 1, conclusion) : NULL;
  }
  Exprs conjuncts = {0};
  FOR_EACH (cell, terms_for(grounder, fact)) {
    const Expr *instance = expr_substitute(pool, fact->part[1], fact->part[0], cell->part[0]);
    if (instance) instance = instances_of(grounder, instance);
    if (!instance) return NULL;
    ARENA_PUSH(pool_arena(pool), conjuncts, instance);
  }
  return formula_conjunction(pool, conjuncts);
}

/* Closes a goal with the fact on the left, and its instances on the right at `at`. */
static bool derive_instances(Grounder *grounder, Goal *goal, Label fact, Label at) {
  const Expr *formula = goal_expr(goal, fact);
  if (!formula || nesting(formula) == 0) return derive_id(goal, fact, at);
  if (formula->kind == EXPR_IMPLIES) {
    const Premises assumed = derive_at(goal, RULE_IMPLIES_RIGHT, at);
    const Premises used = derive_at(assumed.first, RULE_IMPLIES_LEFT, fact);
    return derive_id(used.first, assumed.added, fact) &&
           derive_instances(grounder, used.second, fact, at);
  }
  FOR_EACH (cell, terms_for(grounder, formula)) {
    const Premises halves =
        cell->part[1] ? derive_at(goal, RULE_AND_RIGHT, at) : (Premises){.first = goal};
    if (!derive_instances(grounder, derive_instance(halves.first, fact, cell->part[0]), fact, at))
      return false;
    goal = halves.second;
  }
  return true;
}

Goal *derive_ground_facts(Goal *goal) {
  Grounder grounder = {.goal = goal};
  Goal *current = goal;
  FOR_EACH_FORMULA (fact, &goal->sequent, IN_FACTS) {
    if (nesting(fact->expr) < 2 || (fact->expr->traits & HAS_MODALITY)) continue;
    grounder.whole = fact->expr;
    const Expr *instances = instances_of(&grounder, fact->expr);
    if (!instances) continue;
    const Premises cut = derive_cut(current, instances);
    if (derive_instances(&grounder, cut.first, fact->label, cut.added))
      current = goal_forget(cut.second, fact->label);
    else
      goal_reset(current);
  }
  map_release(&grounder.terms);
  return current == goal ? NULL : current;
}
