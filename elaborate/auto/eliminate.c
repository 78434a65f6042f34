/* Programs are removed from the inside out, so that every substitution is into arithmetic and is
   admissible. `image` computes the result, and `bridge` retraces it with proof steps. */
#include "auto/eliminate.h"

#include "auto/execute.h"
#include "auto/solve.h"
#include "logic/derived.h"
#include "logic/substitute.h"

enum { MOST_PATHS = 32, MOST_DEPTH = 600, MOST_FORMULAS = 20000 };

static size_t count_shared(Map *counted, const Expr *expr, size_t limit) {
  if (!expr || expr->kind == EXPR_REPEAT || expr->kind == EXPR_ODE) return 1;
  if (expr_sort(expr) != SORT_PROGRAM && !has_modality(expr)) return 1;
  size_t count = map_get_number(counted, expr->id);
  if (count) return count;
  const size_t first = count_shared(counted, expr->part[0], limit);
  const size_t second = count_shared(counted, expr->part[1], limit);
  if (expr->kind == EXPR_CHOICE)
    count = first + second;
  else if (expr->kind == EXPR_SEQUENCE || expr_is_modality(expr))
    count = first * second;
  else
    count = first + second - 1;
  if (count > limit) count = limit;
  map_put_number(counted, expr->id, count);
  return count;
}

size_t count_paths(const Expr *expr, size_t limit) {
  Map counted = {0};
  const size_t count = count_shared(&counted, expr, limit);
  map_release(&counted);
  return count;
}

const Expr *final_condition(Pool *pool, const Expr *formula) {
  while (expr_is_modality(formula)) formula = formula->part[1];
  if (!has_modality(formula)) return formula;
  if (formula->kind == EXPR_FORALL || formula->kind == EXPR_EXISTS || formula->kind == EXPR_IMPLIES)
    return final_condition(pool, formula->part[1]);
  const Expr *second = formula->part[1] ? final_condition(pool, formula->part[1]) : NULL;
  return expr_make(pool, formula->kind, final_condition(pool, formula->part[0]), second);
}

typedef struct {
  Pool *pool;
  Map images; /* a result is its own image */
} Eliminator;

static const Expr *image(Eliminator *eliminator, const Expr *formula);

static const Expr *quantified(Pool *pool, ExprKind kind, const Expr *x, const Expr *body) {
  const Expr *fresh = expr_fresh(pool, x->name);
  return expr_make(pool, kind, fresh, expr_swap(pool, body, x, fresh));
}

static const Expr *solved_box(Pool *pool, const Expr *ode, const Expr *after) {
  const Expr *time = fresh_duration(pool);
  const Expr *solution = ode_solution(pool, ode, time, NULL);
  if (!solution || (ode->part[1]->traits & (HAS_MODALITY | HAS_QUANTIFIER))) return NULL;
  const Expr *run = expr_make(pool, EXPR_IMPLIES, solution_stays(pool, ode, solution, time),
                              solution_applied(pool, ode, solution, after));
  const Expr *forward = expr_make(pool, EXPR_GREATER_EQUAL, time, expr_integer(pool, 0));
  return expr_make(pool, EXPR_FORALL, time, expr_make(pool, EXPR_IMPLIES, forward, run));
}

/* The image of a modality whose postcondition is an image already. */
static const Expr *image_of_run(Eliminator *eliminator, const Expr *formula) {
  Pool *pool = eliminator->pool;
  const ExprKind modality = formula->kind;
  const bool box = modality == EXPR_BOX;
  const Expr *program = formula->part[0];
  const Expr *a = program->part[0];
  const Expr *b = program->part[1];
  const Expr *after = formula->part[1];
  switch (program->kind) {
  case EXPR_ASSIGN: return expr_substitute(pool, after, a, b);
  case EXPR_ANY: return quantified(pool, box ? EXPR_FORALL : EXPR_EXISTS, a, after);
  case EXPR_TEST:
    return image(eliminator, expr_make(pool, box ? EXPR_IMPLIES : EXPR_AND, a, after));
  case EXPR_SEQUENCE:
    return image(eliminator, expr_make(pool, modality, a, expr_make(pool, modality, b, after)));
  case EXPR_CHOICE: {
    const Expr *first = expr_make(pool, modality, a, after);
    const Expr *second = expr_make(pool, modality, b, after);
    return image(eliminator, expr_make(pool, box ? EXPR_AND : EXPR_OR, first, second));
  }
  case EXPR_ODE: {
    if (box) return solved_box(pool, program, after);
    const Expr *dual = expr_make(pool, EXPR_BOX, program, expr_make(pool, EXPR_NOT, after, NULL));
    return image(eliminator, expr_make(pool, EXPR_NOT, dual, NULL));
  }
  default: return NULL;
  }
}

/* ∀x φ as [x:=*]φ, and ∃x φ as <x:=*>φ. */
static const Expr *as_modality(Pool *pool, const Expr *quantifier) {
  return expr_make(pool, quantifier->kind == EXPR_FORALL ? EXPR_BOX : EXPR_DIAMOND,
                   expr_make(pool, EXPR_ANY, quantifier->part[0], NULL), quantifier->part[1]);
}

static const Expr *compute_image(Eliminator *eliminator, const Expr *formula) {
  Pool *pool = eliminator->pool;
  if (formula->kind == EXPR_FORALL || formula->kind == EXPR_EXISTS)
    return image(eliminator, as_modality(pool, formula));
  const Expr *second = formula->part[1] ? image(eliminator, formula->part[1]) : NULL;
  if (formula->part[1] && !second) return NULL;
  if (expr_is_modality(formula)) {
    if (second == formula->part[1]) return image_of_run(eliminator, formula);
    return image(eliminator, expr_with_part(pool, formula, 1, second));
  }
  const Expr *first = image(eliminator, formula->part[0]);
  return first ? expr_make(pool, formula->kind, first, second) : NULL;
}

static const Expr *image(Eliminator *eliminator, const Expr *formula) {
  if (!(formula->traits & (HAS_MODALITY | HAS_QUANTIFIER))) return formula;
  const Expr *result = map_get(&eliminator->images, formula->id);
  if (result) return result;
  if (formula->depth > MOST_DEPTH || eliminator->images.count > MOST_FORMULAS) return NULL;
  result = compute_image(eliminator, formula);
  if (!result) return NULL;
  map_put(&eliminator->images, formula->id, result);
  map_put(&eliminator->images, result->id, result);
  return result;
}

static const Expr *whole_image(Eliminator *eliminator, const Expr *formula) {
  if ((formula->traits & HAS_LOOP) || count_paths(formula, MOST_PATHS + 1) > MOST_PATHS)
    return NULL;
  return image(eliminator, formula);
}

const Expr *formula_first_order(Pool *pool, const Expr *formula) {
  Eliminator eliminator = {.pool = pool};
  const Expr *result = whole_image(&eliminator, formula);
  map_release(&eliminator.images);
  return result;
}

/* Each of these closes a goal that has a formula at `at`, and its image opposite. */
typedef bool Closer(Eliminator *eliminator, Goal *goal, Label at, Label opposite);

/* For two formulas with one connective at the top. The one that does not branch goes first. */
static bool by_parts(Eliminator *eliminator, Goal *goal, Label at, Label opposite, Closer *close) {
  const ExprKind kind = goal_expr(goal, at)->kind;
  const bool at_first = goal_on_right(goal, at) != (kind == EXPR_AND);
  const Label early = at_first ? at : opposite;
  const Label late = at_first ? opposite : at;
  const Premises opened = derive_connective(goal, sequent_find(&goal->sequent, early));
  if (!opened.applied) return false;
  const Premises split = derive_connective(opened.first, sequent_find(&goal->sequent, late));
  if (kind == EXPR_NOT || kind == EXPR_EQUIVALENT)
    return close(eliminator, split.first, at, opposite);
  const Label first = kind == EXPR_IMPLIES ? opened.added : early;
  const Label second = kind == EXPR_IMPLIES ? early : opened.added;
  return close(eliminator, split.first, at_first ? first : late, at_first ? late : first) &&
         close(eliminator, split.second, at_first ? second : late, at_first ? late : second);
}

/* For formulas that differ only in bound names, and in the assignments that `solve` leaves. */
static bool alike(Eliminator *eliminator, Goal *goal, Label at, Label opposite) {
  if (!goal) return false;
  const Expr *formula = goal_expr(goal, at);
  if (formula == goal_expr(goal, opposite)) return derive_meet(goal, at, opposite);
  if (formula->kind == EXPR_BOX) {
    size_t assignments = 0;
    for (; formula->kind == EXPR_BOX; formula = formula->part[1]) assignments++;
    return alike(eliminator, derive_parallel(goal, at, assignments / 2), at, opposite);
  }
  if (formula->kind != EXPR_FORALL && formula->kind != EXPR_EXISTS)
    return by_parts(eliminator, goal, at, opposite, alike);
  const bool opens = is_universal(sequent_find(&goal->sequent, at));
  const Expr *variable = goal_expr(goal, opens ? at : opposite)->part[0];
  goal = derive_open(goal, opens ? at : opposite, NULL);
  return alike(eliminator, derive_instance(goal, opens ? opposite : at, variable), at, opposite);
}

static bool bridge(Eliminator *eliminator, Goal *goal, Label at, Label opposite);

/* Puts the image of the postcondition in its place. */
static Goal *derive_inner_image(Eliminator *eliminator, Goal *goal, Label at) {
  const Expr *formula = goal_expr(goal, at);
  const Expr *after = image(eliminator, formula->part[1]);
  if (after == formula->part[1]) return goal;
  const Premises cut =
      derive_exchange(goal, at, expr_with_part(eliminator->pool, formula, 1, after));
  const bool right = goal_on_right(goal, at);
  const Step mono = {
      .rule = RULE_MONO, .at = right ? at : cut.added, .with = right ? cut.added : at};
  return bridge(eliminator, derive(cut.second, mono).first, at, cut.added) ? cut.first : NULL;
}

static bool bridge_run(Eliminator *eliminator, Goal *goal, Label at, Label opposite) {
  if (!goal) return false;
  const Expr *formula = goal_expr(goal, at);
  switch (formula->part[0]->kind) {
  case EXPR_ASSIGN: return alike(eliminator, derive_substitution(goal, at), at, opposite);
  case EXPR_ANY: return alike(eliminator, derive_next(goal, RULE_UNFOLD, at), at, opposite);
  case EXPR_ODE:
    if (formula->kind == EXPR_DIAMOND)
      return bridge(eliminator, derive_next(goal, RULE_DUAL, at), at, opposite);
    goal = derive_solve(goal, at, fresh_duration(eliminator->pool));
    return alike(eliminator, goal, at, opposite);
  default: return bridge(eliminator, derive_next(goal, RULE_UNFOLD, at), at, opposite);
  }
}

static bool bridge(Eliminator *eliminator, Goal *goal, Label at, Label opposite) {
  if (!goal) return false;
  const Expr *formula = goal_expr(goal, at);
  if (!has_modality(formula)) return alike(eliminator, goal, at, opposite);
  if (expr_is_modality(formula))
    return bridge_run(eliminator, derive_inner_image(eliminator, goal, at), at, opposite);
  if (formula->kind != EXPR_FORALL && formula->kind != EXPR_EXISTS)
    return by_parts(eliminator, goal, at, opposite, bridge);
  const Premises cut = derive_exchange(goal, at, as_modality(eliminator->pool, formula));
  return derive_meet(derive_next(cut.second, RULE_UNFOLD, cut.added), at, cut.added) &&
         bridge(eliminator, cut.first, at, opposite);
}

Goal *derive_first_order(Goal *goal, Label at) {
  Eliminator eliminator = {.pool = goal_pool(goal)};
  const Expr *result = whole_image(&eliminator, goal_expr(goal, at));
  const Premises cut = result ? derive_exchange(goal, at, result) : (Premises){0};
  const bool closed = bridge(&eliminator, cut.second, at, cut.added);
  map_release(&eliminator.images);
  if (!closed) goal_reset(goal);
  return closed ? cut.first : NULL;
}
