/* Instances are tried one at a time, by iterative deepening. Where the simplex's point really
   satisfies the branch, an instance that holds there cannot help, and in a linear branch a plain
   one that fails there is sure progress, which is never taken back. */
#include "arith/cases/instances.h"

#include "arith/cases/candidates.h"
#include "arith/cases/explore.h"
#include "arith/cases/quantifiers.h"
#include "arith/refute/evaluate.h"

enum { MOST_GUESSES = 3, COST_OF_EVALUATING = 150, COST_OF_DECIDING = 2000 };

typedef struct {
  Member universal;
  const Expr *term;
  bool is_guess, is_progress;
} Choice;

typedef VECTOR(Choice) Choices;

static Truth truth_at(Tableau *tableau, State *point, Literal literal) {
  const Expr *formula = literal_formula(tableau->means.pool, literal);
  if (has_nested_quantifiers(formula)) return TRUTH_UNKNOWN;
  meter_spend(&tableau->meter,
              formula->traits & HAS_QUANTIFIER ? COST_OF_DECIDING : COST_OF_EVALUATING);
  const Truth truth = evaluate_formula(point, formula);
  return literal_on_right(literal) ? TRUTH_TRUE - truth : truth;
}

/* The point, if the comparisons of the branch hold there; else NULL. */
static State *real_point(Tableau *tableau) {
  State *point = state_new(tableau->means.pool);
  state_load(point, &tableau->point);
  for (size_t i = 0; i < tableau->members.count; i++) {
    const Literal literal = tableau->members.items[i].literal;
    if (!expr_is_comparison(literal_formula(tableau->means.pool, literal)) ||
        truth_at(tableau, point, literal) == TRUTH_TRUE)
      continue;
    state_free(point);
    return NULL;
  }
  return point;
}

static const Exprs *candidates_for(Tableau *tableau, Literal universal) {
  const Exprs *known = map_get(&tableau->candidates, universal);
  if (known) return known;
  Pool *pool = tableau->means.pool;
  const Exprs terms = test_points(pool, &tableau->meter, literal_formula(pool, universal));
  Exprs *kept = ARENA_NEW(&tableau->arena, Exprs);
  for (size_t i = 0; i < terms.count; i++) ARENA_PUSH(&tableau->arena, *kept, terms.items[i]);
  free(terms.items);
  if (meter_left(&tableau->meter)) map_put(&tableau->candidates, universal, kept);
  return kept;
}

static bool is_settled(const Choices *choices) {
  return choices->count > 0 && choices->items[0].is_progress;
}

/* Returns false if the literal holds at the point, and so has no choices. */
static bool add_choices(Tableau *tableau, Choices *choices, State *point, Member universal) {
  if (point && truth_at(tableau, point, universal.literal) == TRUTH_TRUE) return false;
  const Exprs *terms = candidates_for(tableau, universal.literal);
  for (size_t i = 0; i < terms->count && !is_settled(choices) && meter_left(&tableau->meter); i++) {
    const Expr *term = terms->items[i];
    const Literal instance = instance_of(tableau->means.pool, universal.literal, term);
    const Truth truth = point && instance ? truth_at(tableau, point, instance) : TRUTH_UNKNOWN;
    if (truth == TRUTH_TRUE || tableau_has(tableau, instance)) continue;
    const bool progress =
        truth == TRUTH_FALSE && tableau->linear && !(term->traits & HAS_OPAQUE) &&
        !(literal_formula(tableau->means.pool, instance)->traits & HAS_QUANTIFIER);
    /* What the last instance brought in is part of the same guess. */
    const bool nested = tableau->guessed_at > 0 && universal.depth >= tableau->guessed_at;
    if (progress) choices->count = 0;
    PUSH(*choices, (Choice){universal, term, !progress && !nested, progress});
  }
  return true;
}

/* The newest literals first, as they come from the goal or from the last instance. */
static Choices choices_of(Tableau *tableau) {
  State *point = real_point(tableau);
  Choices choices = {0};
  bool all_hold = point != NULL;
  for (int from_goal = 1; from_goal >= 0; from_goal--)
    for (size_t i = tableau->members.count; i-- > 0;) {
      const Member member = tableau->members.items[i];
      if (member.from_goal == from_goal && !is_settled(&choices) &&
          literal_is_universal(tableau->means.pool, member.literal))
        all_hold &= !add_choices(tableau, &choices, point, member);
    }
  tableau->satisfiable = all_hold;
  if (point) state_free(point);
  return choices;
}

static const Plan *try_choice(Tableau *tableau, Choice choice) {
  const Mark mark = tableau_mark(tableau);
  const uint32_t guessed_at = tableau->guessed_at;
  tableau->guessed_at = ++tableau->depth;
  tableau->guesses_left -= choice.is_guess;
  instantiate(tableau, choice.universal, choice.term);
  const Plan *plan = tableau_return(tableau, mark, explore(tableau, NULL, 0));
  tableau->guesses_left += choice.is_guess;
  tableau->depth--;
  tableau->guessed_at = guessed_at;
  return plan;
}

static const Plan *try_choices(Tableau *tableau, const Choices *choices) {
  for (size_t i = 0; i < choices->count && !tableau->satisfiable && meter_left(&tableau->meter);
       i++) {
    if (choices->items[i].is_guess && tableau->guesses_left == 0) continue;
    const long limit = meter_share(&tableau->meter, i + 1 < choices->count ? 2 : 1);
    const Plan *plan = try_choice(tableau, choices->items[i]);
    tableau->meter.limit = limit;
    if (plan) return plan;
  }
  return NULL;
}

const Plan *close_by_instances(Tableau *tableau) {
  const Choices choices = choices_of(tableau);
  const Plan *plan = NULL;
  if (tableau->guessed_at > 0) {
    plan = try_choices(tableau, &choices);
  } else {
    for (unsigned guesses = 1; !plan && guesses <= MOST_GUESSES; guesses++) {
      tableau->guesses_left = guesses;
      plan = try_choices(tableau, &choices);
    }
  }
  free(choices.items);
  return plan;
}
