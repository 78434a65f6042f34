/* Depth-first search with backjumping. Linear arithmetic is tried at every node, and its point
   picks the next formula to split. Nonlinear arithmetic is tried only where nothing is left to
   split, so one failure there ends the search. A split whose first case closes without using it is
   dropped, and a plan that has closed one branch closes every other that has its literals. */
#include "arith/cases/explore.h"

#include "arith/cases/instances.h"
#include "arith/cases/opaque.h"
#include "arith/cases/quantifiers.h"
#include "arith/refute/evaluate.h"

#include <flint/fmpq_vec.h>
#include <string.h>

enum { DEEPEST = 1500, MOST_LEARNED = 2000, SHARES_OF_A_LEAF = 4 };

/* A literal that holds just if one of two others does. */
typedef struct {
  Rule rule;
  Literal cases[2];
} Disjunction;

static bool as_disjunction(const Pool *pool, Literal literal, Disjunction *disjunction) {
  const Expr *formula = literal_formula(pool, literal);
  const bool right = literal_on_right(literal);
  const bool implication = !right && formula->kind == EXPR_IMPLIES;
  if (!implication && formula->kind != (right ? EXPR_AND : EXPR_OR)) return false;
  const Rule rule = right ? RULE_AND_RIGHT : implication ? RULE_IMPLIES_LEFT : RULE_OR_LEFT;
  *disjunction = (Disjunction){
      rule,
      {literal_of(formula->part[0], right || implication), literal_of(formula->part[1], right)}};
  return true;
}

static Truth truth_of_comparison(Tableau *tableau, Literal literal, bool at_point) {
  const Comparison *comparison = tableau_comparison(tableau, literal);
  Signs signs = comparison->constant;
  if (at_point && comparison->form) signs = simplex_sign(tableau->simplex, comparison->form);
  if (!signs) return TRUTH_UNKNOWN;
  return signs & comparison->signs ? TRUTH_TRUE : TRUTH_FALSE;
}

/* By the comparisons and quantified formulas of the branch, or also by the simplex's point. */
static Truth truth_of(Tableau *tableau, Literal literal, bool at_point) {
  const Expr *formula = literal_formula(tableau->means.pool, literal);
  const bool right = literal_on_right(literal);
  meter_spend(&tableau->meter, 1);
  if (tableau_has(tableau, literal_opposite(literal))) return TRUTH_FALSE;
  switch (formula->kind) {
  case EXPR_TRUE:
  case EXPR_FALSE: return right == (formula->kind == EXPR_FALSE) ? TRUTH_TRUE : TRUTH_FALSE;
  case EXPR_NOT: return truth_of(tableau, literal_of(formula->part[0], !right), at_point);
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_IMPLIES: {
    const Truth decisive = right == (formula->kind == EXPR_AND) ? TRUTH_TRUE : TRUTH_FALSE;
    const Literal first = literal_of(formula->part[0], right != (formula->kind == EXPR_IMPLIES));
    const Truth a = truth_of(tableau, first, at_point);
    if (a == decisive) return a;
    const Truth b = truth_of(tableau, literal_of(formula->part[1], right), at_point);
    return b == decisive || a == b ? b : TRUTH_UNKNOWN;
  }
  default:
    if (tableau_has(tableau, literal)) return TRUTH_TRUE;
    return expr_is_comparison(formula) ? truth_of_comparison(tableau, literal, at_point)
                                       : TRUTH_UNKNOWN;
  }
}

static const Plan *recall(Tableau *tableau) {
  for (size_t i = tableau->learned.count; i-- > 0;) {
    const Plan *plan = tableau->learned.items[i];
    uint32_t missing = set_next(plan->used, 0);
    while (missing != SET_END && tableau_has(tableau, missing))
      missing = set_next(plan->used, missing + 1);
    meter_spend(&tableau->meter, 1);
    if (missing == SET_END) return plan;
  }
  return NULL;
}

static const Plan *learn(Tableau *tableau, const Plan *plan) {
  if (plan && !plan->has_fresh && tableau->learned.count < MOST_LEARNED)
    PUSH(tableau->learned, plan);
  return plan;
}

static const Plan *explore_case(Tableau *tableau, Literal literal, Literal beside, bool from_goal) {
  const Member added[] = {{literal, from_goal, 0}, {beside, false, 0}};
  tableau->depth++;
  const Plan *plan = explore(tableau, added, COUNT_OF(added));
  tableau->depth--;
  return plan;
}

/* The opposite of a closed case, if that is worth knowing in the next. */
static Literal lesson_of(Tableau *tableau, Literal closed) {
  const Literal opposite = literal_opposite(closed);
  if (!expr_is_comparison(literal_formula(tableau->means.pool, closed)) ||
      tableau_has(tableau, opposite))
    return 0;
  return tableau_comparison(tableau, opposite)->signs == SIGN_NONZERO ? 0 : opposite;
}

static const Plan *split(Tableau *tableau, Member member, Disjunction disjunction) {
  /* An implication's conclusion comes first: if that is of no use, its condition is never raised.
   */
  const size_t first = disjunction.rule == RULE_IMPLIES_LEFT;
  const Literal *cases = disjunction.cases;
  const Plan *plans[2];
  plans[first] = explore_case(tableau, cases[first], 0, member.from_goal);
  if (!plan_uses(plans[first], cases[first])) return plans[first];
  const Literal lesson = first ? 0 : lesson_of(tableau, cases[first]);
  plans[!first] = explore_case(tableau, cases[!first], lesson, member.from_goal);
  if (!plans[!first]) return NULL;

  const Plan *closed = plans[first];
  const bool taught = plan_uses(plans[!first], lesson);
  if (taught) plans[first] = plan_clash(&tableau->arena, lesson);
  const Plan *plan = plans[!first];
  if (plan_uses(plan, cases[!first]))
    plan = plan_new(&tableau->arena, (Move){.rule = disjunction.rule, .at = member.literal},
                    (Branch){plans[0], {cases[0]}}, (Branch){plans[1], {cases[1]}});
  if (taught) plan = plan_cases(&tableau->arena, tableau->means.pool, lesson, plan, closed);
  return learn(tableau, plan);
}

/* How much is to be said for splitting the member next; 0 if it needs no splitting. */
static size_t urgency(Tableau *tableau, Member member, Disjunction disjunction) {
  Truth known[2];
  for (size_t i = 0; i < 2; i++) {
    if (tableau_has(tableau, disjunction.cases[i])) return 0;
    known[i] = truth_of(tableau, disjunction.cases[i], false);
    if (known[i] == TRUTH_TRUE) return 0;
  }
  const size_t forced = (size_t)(known[0] == TRUTH_FALSE) + (known[1] == TRUTH_FALSE);
  const bool violated = truth_of(tableau, member.literal, true) != TRUTH_TRUE;
  return 1 + member.depth + DEEPEST * (member.from_goal + 2 * (size_t)violated + 4 * forced);
}

static bool choose_split(Tableau *tableau, Member *chosen, Disjunction *cases) {
  size_t best = 0;
  for (size_t i = 0; i < tableau->members.count; i++) {
    const Member member = tableau->members.items[i];
    Disjunction disjunction;
    if (!as_disjunction(tableau->means.pool, member.literal, &disjunction)) continue;
    const size_t score = urgency(tableau, member, disjunction);
    if (score <= best) continue;
    best = score;
    *chosen = member;
    *cases = disjunction;
  }
  meter_spend(&tableau->meter, tableau->members.count / 2);
  return best > 0;
}

/* What the branch is made of, once nothing is left to split. */
typedef struct {
  VECTOR(Conjunct) conjuncts;
  bool nonlinear, universal, unread;
  Member equated; /* a disequality that fails at the point */
} Leaf;

static Leaf survey(Tableau *tableau) {
  Leaf leaf = {0};
  for (size_t i = 0; i < tableau->members.count; i++) {
    const Member member = tableau->members.items[i];
    const Expr *formula = literal_formula(tableau->means.pool, member.literal);
    leaf.universal |= literal_is_universal(tableau->means.pool, member.literal);
    if (!expr_is_comparison(formula)) continue;
    const Comparison *comparison = tableau_comparison(tableau, member.literal);
    leaf.unread |= !comparison->form && !comparison->constant;
    if (!comparison->form) continue;
    PUSH(leaf.conjuncts, (Conjunct){member.literal, member.from_goal});
    leaf.nonlinear |= comparison->nonlinear;
    if (comparison->signs == SIGN_NONZERO && (!leaf.equated.literal || member.from_goal) &&
        simplex_sign(tableau->simplex, comparison->form) == SIGN_ZERO)
      leaf.equated = member;
  }
  return leaf;
}

static const Plan *refute_leaf(Tableau *tableau, const Leaf *leaf, Reach reach) {
  Means means = tableau->means;
  means.reach = reach;
  const long limit = meter_narrow(&tableau->meter, tableau->leaf_units);
  const Plan *plan = conjunction_refute(means, leaf->conjuncts.items, leaf->conjuncts.count);
  tableau->meter.limit = limit;
  return learn(tableau, plan);
}

static const Plan *split_on(Tableau *tableau, Literal literal, bool from_goal) {
  const Plan *holds = explore_case(tableau, literal, 0, from_goal);
  if (!plan_uses(holds, literal)) return holds;
  const Plan *fails = explore_case(tableau, literal_opposite(literal), 0, from_goal);
  return fails ? plan_cases(&tableau->arena, tableau->means.pool, literal, holds, fails) : NULL;
}

/* Splits a != b into a < b, a > b, and neither, which is absurd. */
static const Plan *split_disequality(Tableau *tableau, Member member) {
  Pool *pool = tableau->means.pool;
  const Expr *formula = literal_formula(pool, member.literal);
  Conjunct conjuncts[3] = {{member.literal, true}};
  for (size_t i = 1; i < COUNT_OF(conjuncts); i++) {
    const ExprKind kind = i == 1 ? EXPR_LESS : EXPR_GREATER;
    const Expr *strict = expr_make(pool, kind, formula->part[0], formula->part[1]);
    conjuncts[i].literal = literal_of(strict, true);
    if (!tableau_has(tableau, conjuncts[i].literal))
      return split_on(tableau, literal_of(strict, false), member.from_goal);
  }
  return conjunction_refute(tableau->means, conjuncts, COUNT_OF(conjuncts));
}

static void keep_point(Tableau *tableau) {
  Pool *pool = tableau->means.pool;
  Set variables = NULL;
  for (size_t i = 0; i < tableau->members.count; i++)
    variables = set_union(&tableau->arena, variables,
                          literal_formula(pool, tableau->members.items[i].literal)->free);
  Exprs atoms = {0};
  FOR_EACH_MEMBER (index, variables) ARENA_PUSH(&tableau->arena, atoms, pool_variable(pool, index));
  fmpq *values = _fmpq_vec_init((slong)atoms.count + 1);
  simplex_values(tableau->simplex, atoms.items, atoms.count, values);
  tableau->point.count = 0;
  for (size_t i = 0; i < atoms.count; i++) {
    char *digits = fmpq_get_str(NULL, 10, values + i);
    const Value value = {atoms.items[i], arena_string(&tableau->arena, digits, strlen(digits))};
    ARENA_PUSH(&tableau->arena, tableau->point, value);
    flint_free(digits);
  }
  _fmpq_vec_clear(values, (slong)atoms.count + 1);
}

/* Of the many branches that instances make, most stay open, so each gets less. */
static const Plan *refute_leaf_cheaply(Tableau *tableau, const Leaf *leaf) {
  const long limit = meter_narrow(&tableau->meter, tableau->leaf_units / SHARES_OF_A_LEAF);
  const Reach reach = tableau->means.reach;
  const Plan *plan = refute_leaf(tableau, leaf, reach > REACH_PRODUCTS ? reach - 1 : reach);
  tableau->meter.limit = limit;
  return plan;
}

static const Plan *close_leaf(Tableau *tableau, const Leaf *leaf) {
  if (!leaf->nonlinear && leaf->equated.literal) {
    const Plan *plan = refute_leaf(tableau, leaf, REACH_EQUATIONS);
    return plan ? plan : split_disequality(tableau, leaf->equated);
  }
  const Plan *plan = NULL;
  if (leaf->nonlinear)
    plan = leaf->universal ? refute_leaf_cheaply(tableau, leaf)
                           : refute_leaf(tableau, leaf, tableau->means.reach);
  if (plan) return plan;
  keep_point(tableau);
  tableau->linear = !leaf->nonlinear;
  tableau->met_nonlinear |= leaf->nonlinear;
  if (!leaf->universal) {
    tableau->satisfiable = !leaf->nonlinear && !leaf->unread;
    return NULL;
  }
  plan = close_by_instances(tableau);
  if (plan || tableau->satisfiable || tableau->guessed_at > 0 || !leaf->nonlinear) return plan;
  return refute_leaf(tableau, leaf, tableau->means.reach);
}

static const Plan *close_branch(Tableau *tableau) {
  const Plan *plan = tableau_expand(tableau);
  if (!plan) plan = recall(tableau);
  if (plan || !meter_left(&tableau->meter) || tableau->depth + 1 >= DEEPEST) return plan;
  Member member = {0};
  Disjunction cases = {0};
  if (choose_split(tableau, &member, &cases)) return split(tableau, member, cases);
  if (relate_undefined_atoms(tableau)) return close_branch(tableau);
  const Leaf leaf = survey(tableau);
  plan = close_leaf(tableau, &leaf);
  free(leaf.conjuncts.items);
  return plan;
}

const Plan *explore(Tableau *tableau, const Member *added, size_t count) {
  const Mark mark = tableau_mark(tableau);
  for (size_t i = 0; i < count; i++) tableau_add(tableau, added[i].literal, added[i].from_goal);
  return tableau_return(tableau, mark, close_branch(tableau));
}
