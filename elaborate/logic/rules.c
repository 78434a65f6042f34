/* The primitive rules of schema/certificate.md, in its order. The verifier has its own, so that
   each checks the other. */
#include "logic/rules.h"

#include "logic/derivative.h"
#include "logic/substitute.h"

/* One use of a rule. `a` and `b` are the parts of the formula at `step->at`. */
typedef struct {
  Pool *pool;
  const Goal *goal;
  const Step *step;
  const Expr *principal, *a, *b;
  Role role;
  Goal **premises;
  size_t premise_count;
  bool retracing, too_deep;
} Use;

#define REQUIRE(condition, refusal)                                                                \
  do {                                                                                             \
    if (!(condition)) return refusal;                                                              \
  } while (false)

static const char NOT_FRESH[] = "the ghost is not fresh";
static const char WRONG_SHAPE[] = "the formula does not have the rule's shape";

Goal *rule_premise(const Goal *goal) {
  Goal *premise = ARENA_NEW(pool_arena(goal_pool(goal)), Goal);
  *premise = (Goal){.derivation = goal->derivation,
                    .sequent = goal->sequent,
                    .ever_free = goal->ever_free,
                    .ever_mentioned = goal->ever_mentioned};
  return premise;
}

/* Starts the next premise. The functions below change the one that was started last. */
static Goal *premise(Use *use) {
  return use->premises[use->premise_count++] = rule_premise(use->goal);
}

static void put(Use *use, Label label, Role role, const Expr *expr) {
  Arena *arena = pool_arena(use->pool);
  Goal *goal = use->premises[use->premise_count - 1];
  sequent_put(use->pool, &goal->sequent, (Formula){label, role, expr});
  goal->written = set_add(arena, goal->written, label);
  goal->ever_free = set_union(arena, goal->ever_free, expr->free);
  goal->ever_mentioned = set_union(arena, goal->ever_mentioned, expr->mentioned);
  use->too_deep |= !use->retracing && expr->bare->depth > MAX_DEPTH;
}

static void assume(Use *use, size_t which, const Expr *expr) {
  put(use, use->step->as[which], ROLE_FACT, expr);
}

/* A premise with this in place of the principal formula. */
static const char *becomes(Use *use, const Expr *expr) {
  premise(use);
  put(use, use->step->at, use->role, expr);
  return NULL;
}

static const char *crosses(Use *use, const Expr *expr) {
  premise(use);
  put(use, use->step->at, use->role == ROLE_GOAL ? ROLE_FACT : ROLE_GOAL, expr);
  return NULL;
}

#define FOR_EACH_MENTIONING(formula, use, variables)                                               \
  for (const Formula *formula = mentioning(use, SEQUENT_END, variables); (formula);                \
       (formula) = mentioning(use, (formula)->label, variables))

static const Formula *mentioning(const Use *use, Label below, Set variables) {
  return sequent_before_mentioning(use->pool, &use->goal->sequent, IN_ALL, below, variables);
}

/* Like `becomes`, for a premise marked °. */
static void forgets(Use *use, const Expr *program, const Expr *expr) {
  Goal *goal = premise(use);
  FOR_EACH_MENTIONING(formula, use, program->may_bind) {
    if (set_meets(formula->expr->free, program->may_bind))
      sequent_remove(use->pool, &goal->sequent, formula->label);
  }
  put(use, use->step->at, use->role, expr);
}

/* Swaps x and the ghost in every formula but the principal one. */
static void rename_context(Use *use, const Expr *x) {
  const Expr *ghost = use->step->ghost;
  FOR_EACH_MENTIONING(formula, use, x->free) {
    if (formula->label != use->step->at)
      put(use, formula->label, formula->role, expr_swap(use->pool, formula->expr, x, ghost));
  }
  /* The verifier may hold formulas that were forgotten here, and renames those too. */
  Goal *goal = use->premises[use->premise_count - 1];
  goal->ever_free = set_add(pool_arena(use->pool), goal->ever_free, ghost->index);
  goal->ever_mentioned = set_add(pool_arena(use->pool), goal->ever_mentioned, ghost->index);
}

static bool is_fresh(const Use *use, const Expr *variable) {
  return variable->kind == EXPR_VARIABLE &&
         (use->retracing || !set_has(use->goal->ever_mentioned, variable->index));
}

static const Expr *make(const Use *use, ExprKind kind, const Expr *first, const Expr *second) {
  return expr_make(use->pool, kind, first, second);
}

static const Expr *against_zero(const Use *use, const Expr *term, ExprKind comparison) {
  return make(use, comparison, term, expr_integer(use->pool, 0));
}

static const Expr *after_assigning(const Use *use, const Expr *x, const Expr *term,
                                   const Expr *formula) {
  return make(use, EXPR_BOX, make(use, EXPR_ASSIGN, x, term), formula);
}

static const char *closes(Use *use) {
  (void)use;
  return NULL;
}

static const char *identity(Use *use) {
  REQUIRE(goal_on_right(use->goal, use->step->with), "there is no such formula on the right");
  REQUIRE(goal_expr(use->goal, use->step->with)->bare == use->principal->bare,
          "the formulas differ");
  return NULL;
}

static const char *cut(Use *use) {
  premise(use);
  put(use, use->step->as[0], ROLE_GOAL, use->step->formula);
  premise(use);
  assume(use, 0, use->step->formula);
  return NULL;
}

static const char *weaken(Use *use) {
  sequent_remove(use->pool, &premise(use)->sequent, use->step->at);
  return NULL;
}

static const char *copy(Use *use) {
  premise(use);
  put(use, use->step->as[0], use->role, use->principal);
  return NULL;
}

static const char *negation(Use *use) {
  return crosses(use, use->a);
}

static const char *both_parts(Use *use) {
  becomes(use, use->a);
  put(use, use->step->as[0], use->role, use->b);
  return NULL;
}

static const char *either_part(Use *use) {
  becomes(use, use->a);
  return becomes(use, use->b);
}

static const char *implies_left(Use *use) {
  crosses(use, use->a);
  return becomes(use, use->b);
}

static const char *implies_right(Use *use) {
  becomes(use, use->b);
  assume(use, 0, use->a);
  return NULL;
}

static const char *equivalence(Use *use) {
  const Expr *forward = make(use, EXPR_IMPLIES, use->a, use->b);
  return becomes(use, make(use, EXPR_AND, forward, make(use, EXPR_IMPLIES, use->b, use->a)));
}

static const char *eigenvariable(Use *use) {
  const Expr *ghost = use->step->ghost;
  REQUIRE(ghost || use->retracing || !set_has(use->goal->ever_free, use->a->index),
          "the variable is free elsewhere");
  REQUIRE(!ghost || is_fresh(use, ghost), NOT_FRESH);
  becomes(use, use->b);
  if (ghost) rename_context(use, use->a);
  return NULL;
}

static const char *instance(Use *use) {
  return becomes(use, after_assigning(use, use->a, use->step->term, use->b));
}

static const char *assign(Use *use) {
  const Expr *result = expr_substitute(use->pool, use->b, use->a->part[0], use->a->part[1]);
  REQUIRE(result, "the substitution is not admissible");
  return becomes(use, result);
}

static const char *assign_eq(Use *use) {
  const Expr *x = use->a->part[0];
  REQUIRE(is_fresh(use, use->step->ghost), NOT_FRESH);
  becomes(use, use->b);
  rename_context(use, x);
  const Expr *value = expr_swap(use->pool, use->a->part[1], x, use->step->ghost);
  put(use, use->step->as[0], ROLE_STATE, make(use, EXPR_EQUAL, x, value));
  return NULL;
}

static const char *ghost(Use *use) {
  const Step *step = use->step;
  REQUIRE(is_fresh(use, step->ghost), NOT_FRESH);
  REQUIRE(!expr_mentions(step->term, step->ghost), "the term mentions the ghost");
  premise(use);
  put(use, step->as[0], ROLE_STATE, make(use, EXPR_EQUAL, step->ghost, step->term));
  return NULL;
}

static const char *swap(Use *use) {
  const Expr *equation = goal_expr(use->goal, use->step->with);
  REQUIRE(equation && !goal_on_right(use->goal, use->step->with) && equation->kind == EXPR_EQUAL &&
              equation->part[0]->kind == EXPR_VARIABLE && equation->part[1]->kind == EXPR_VARIABLE,
          "there is no such equation of two variables");
  return becomes(use, expr_swap(use->pool, use->principal, equation->part[0], equation->part[1]));
}

static const char *unfold(Use *use) {
  REQUIRE(expr_is_modality(use->principal), WRONG_SHAPE);
  const ExprKind modality = use->principal->kind;
  const bool box = modality == EXPR_BOX;
  const ExprKind joint = box ? EXPR_AND : EXPR_OR;
  const Expr *first = use->a->part[0];
  const Expr *second = use->a->part[1];
  switch (use->a->kind) {
  case EXPR_SEQUENCE:
    return becomes(use, make(use, modality, first, make(use, modality, second, use->b)));
  case EXPR_CHOICE: {
    const Expr *left = make(use, modality, first, use->b);
    return becomes(use, make(use, joint, left, make(use, modality, second, use->b)));
  }
  case EXPR_TEST: return becomes(use, make(use, box ? EXPR_IMPLIES : EXPR_AND, first, use->b));
  case EXPR_REPEAT:
    return becomes(use, make(use, joint, use->b, make(use, modality, first, use->principal)));
  case EXPR_ANY: return becomes(use, make(use, box ? EXPR_FORALL : EXPR_EXISTS, first, use->b));
  default: return WRONG_SHAPE;
  }
}

static const char *dual(Use *use) {
  const Expr *box = make(use, EXPR_BOX, use->a, make(use, EXPR_NOT, use->b, NULL));
  return becomes(use, make(use, EXPR_NOT, box, NULL));
}

static const char *split(Use *use) {
  REQUIRE(use->b->kind == EXPR_AND, WRONG_SHAPE);
  const Expr *left = make(use, EXPR_BOX, use->a, use->b->part[0]);
  return becomes(use, make(use, EXPR_AND, left, make(use, EXPR_BOX, use->a, use->b->part[1])));
}

static const char *differential_skip(Use *use) {
  const Expr *now_and_later = make(use, EXPR_AND, use->b, use->principal);
  return becomes(use, make(use, EXPR_IMPLIES, use->a->part[1], now_and_later));
}

static const char *mono(Use *use) {
  const Expr *known = goal_expr(use->goal, use->step->with);
  REQUIRE(expr_is_modality(use->principal), WRONG_SHAPE);
  REQUIRE(known && !goal_on_right(use->goal, use->step->with) &&
              known->kind == use->principal->kind && known->part[0]->bare == use->a->bare,
          "there is no such modality of the same program on the left");
  forgets(use, use->a, use->b);
  put(use, use->step->with, ROLE_FACT, known->part[1]);
  return NULL;
}

static const char *loop(Use *use) {
  const Expr *invariant = use->step->formula;
  becomes(use, invariant);
  forgets(use, use->a, make(use, EXPR_BOX, use->a->part[0], invariant));
  assume(use, 0, invariant);
  forgets(use, use->a, use->b);
  assume(use, 0, invariant);
  return NULL;
}

static const char *convergence(Use *use) {
  const Expr *v = use->step->ghost;
  const Expr *variant = use->step->formula;
  REQUIRE(is_fresh(use, v), NOT_FRESH);
  becomes(use, make(use, EXPR_EXISTS, v, variant));
  const Expr *lower = make(use, EXPR_SUBTRACT, v, expr_integer(use->pool, 1));
  forgets(use, use->a,
          make(use, EXPR_DIAMOND, use->a->part[0], after_assigning(use, v, lower, variant)));
  assume(use, 0, variant);
  assume(use, 1, against_zero(use, v, EXPR_GREATER));
  forgets(use, use->a, use->b);
  assume(use, 0, variant);
  assume(use, 1, against_zero(use, v, EXPR_LESS_EQUAL));
  return NULL;
}

/* The premise ° N: Q ⊢ L: expr. */
static const char *holds_in_domain(Use *use, const Expr *expr) {
  forgets(use, use->a, expr);
  assume(use, 0, use->a->part[1]);
  return NULL;
}

static const char *differential_weakening(Use *use) {
  return holds_in_domain(use, use->b);
}

static const char *differential_cut(Use *use) {
  const Expr *domain = use->step->formula;
  becomes(use, make(use, EXPR_BOX, use->a, domain));
  return becomes(use, make(use, EXPR_BOX, expr_with_part(use->pool, use->a, 1, domain), use->b));
}

static const char *differential_invariant(Use *use) {
  const Expr *equations = use->a->part[0];
  const Expr *derivative = expr_derivative(use->pool, use->b, equations);
  REQUIRE(derivative, "the formula is not made of comparisons, & and |");
  becomes(use, use->b);
  assume(use, 0, use->a->part[1]);
  return holds_in_domain(
      use, expr_guard(use->pool, GUARD_DIFFERENTIABLE, use->b, equations, derivative));
}

static const char *differential_ghost(Use *use) {
  Pool *pool = use->pool;
  const Step *step = use->step;
  const Expr *y = step->ghost;
  const Expr *coefficients = expr_list(pool, (const Expr *[]){step->slope, step->offset}, 2);
  REQUIRE(is_fresh(use, y), NOT_FRESH);
  REQUIRE(!expr_mentions(coefficients, y), "the equation is not linear in the ghost");
  const Expr *rate = make(use, EXPR_ADD, make(use, EXPR_MULTIPLY, step->slope, y), step->offset);
  const Expr *equations = use->a->part[0];
  const Expr *larger = expr_list_append(pool, equations, make(use, EXPR_EQUATION, y, rate));
  const Expr *box = make(use, EXPR_BOX, expr_with_part(pool, use->a, 0, larger), use->b);
  becomes(use, make(use, EXPR_EXISTS, y, box));
  return holds_in_domain(
      use, expr_guard(pool, GUARD_CONTINUOUS, coefficients, equations, expr_true(pool)));
}

/* The lists of a `solve` step, as arrays. */
typedef struct {
  Exprs variables, rates, ghosts, solution;
} Flow;

static Flow flow_of(const Use *use) {
  Arena *arena = pool_arena(use->pool);
  Flow flow = {0};
  FOR_EACH (cell, use->a->part[0]) {
    ARENA_PUSH(arena, flow.variables, cell->part[0]->part[0]);
    ARENA_PUSH(arena, flow.rates, cell->part[0]->part[1]);
  }
  FOR_EACH (cell, use->step->ghosts) ARENA_PUSH(arena, flow.ghosts, cell->part[0]);
  FOR_EACH (cell, use->step->solution) ARENA_PUSH(arena, flow.solution, cell->part[0]);
  return flow;
}

static const char *check_solution(const Use *use, const Flow *flow) {
  Pool *pool = use->pool;
  const Step *step = use->step;
  const Expr *t = step->time;
  const size_t count = flow->variables.count;
  REQUIRE(flow->ghosts.count == count && flow->solution.count == count,
          "there is not one ghost and one solution for each equation");
  const Expr *unmentioned = make(use, EXPR_LIST, step->moment, step->ghosts);
  const Expr *ghosts = make(use, EXPR_LIST, t, unmentioned);
  FOR_EACH (cell, ghosts) REQUIRE(is_fresh(use, cell->part[0]), NOT_FRESH);
  REQUIRE(set_count(ghosts->free) == count + 2, "the ghosts are not distinct");
  REQUIRE(!set_meets(step->solution->free, unmentioned->free), "the solution mentions a ghost");
  REQUIRE(!expr_opaque_over(use->a->part[0], use->a->may_bind), "the ODE is not polynomial");
  REQUIRE(!expr_opaque_over(step->solution, t->free), "the solution is not polynomial in time");
  const Expr *tick = make(use, EXPR_EQUATION, t, expr_integer(pool, 1));
  const Expr *clock = make(use, EXPR_LIST, tick, NULL);
  for (size_t i = 0; i < count; i++) {
    const Expr *value = flow->solution.items[i];
    const Expr *start = expr_substitute(pool, value, t, expr_integer(pool, 0));
    REQUIRE(term_equivalent(pool, start, flow->variables.items[i]),
            "the solution does not start in the current state");
    const Expr *rate = expr_replace(pool, flow->rates.items[i], flow->variables.items,
                                    flow->solution.items, count);
    REQUIRE(term_equivalent(pool, expr_derivative(pool, value, clock), rate),
            "the solution does not satisfy the ODE");
  }
  return NULL;
}

static const Expr *at_time(const Use *use, const Flow *flow, const Expr *when,
                           const Expr *formula) {
  for (size_t i = flow->ghosts.count; i-- > 0;)
    formula = after_assigning(use, flow->variables.items[i], flow->ghosts.items[i], formula);
  for (size_t i = flow->ghosts.count; i-- > 0;) {
    const Expr *value = expr_swap(use->pool, flow->solution.items[i], use->step->time, when);
    formula = after_assigning(use, flow->ghosts.items[i], value, formula);
  }
  return formula;
}

static const char *solve(Use *use) {
  const Flow flow = flow_of(use);
  const char *refusal = use->retracing ? NULL : check_solution(use, &flow);
  REQUIRE(!refusal, refusal);
  const Expr *t = use->step->time;
  const Expr *s = use->step->moment;
  const Expr *begun = make(use, EXPR_LESS_EQUAL, expr_integer(use->pool, 0), s);
  const Expr *during = make(use, EXPR_AND, begun, make(use, EXPR_LESS_EQUAL, s, t));
  const Expr *inside = make(use, EXPR_IMPLIES, during, at_time(use, &flow, s, use->a->part[1]));
  const Expr *throughout = make(use, EXPR_FORALL, s, inside);
  const Expr *run = make(use, EXPR_IMPLIES, throughout, at_time(use, &flow, t, use->b));
  const Expr *forward = make(use, EXPR_IMPLIES, against_zero(use, t, EXPR_GREATER_EQUAL), run);
  return becomes(use, make(use, EXPR_FORALL, t, forward));
}

/* a `holds` b & term = a | a `fails` b & term = otherwise */
static const Expr *two_cases(const Use *use, ExprKind holds, ExprKind fails, const Expr *b,
                             const Expr *otherwise) {
  const Expr *term = use->step->term;
  const Expr *cases[2];
  for (size_t i = 0; i < 2; i++) {
    const Expr *when = make(use, i == 0 ? holds : fails, term->part[0], b);
    const Expr *value = make(use, EXPR_EQUAL, term, i == 0 ? term->part[0] : otherwise);
    cases[i] = make(use, EXPR_AND, when, value);
  }
  return make(use, EXPR_OR, cases[0], cases[1]);
}

static const Expr *defining_fact(const Use *use, const Expr *term) {
  const Expr *a = term->part[0];
  const Expr *b = term->part[1];
  switch (term->kind) {
  case EXPR_INVERSE: {
    const Expr *one = expr_integer(use->pool, 1);
    const Expr *cancels = make(use, EXPR_EQUAL, make(use, EXPR_MULTIPLY, a, term), one);
    return make(use, EXPR_IMPLIES, against_zero(use, a, EXPR_NOT_EQUAL), cancels);
  }
  case EXPR_ROOT: {
    const Expr *undoes = make(use, EXPR_EQUAL, expr_power(use->pool, term, term->index), a);
    const Expr *root = make(use, EXPR_AND, against_zero(use, term, EXPR_GREATER_EQUAL), undoes);
    return make(use, EXPR_IMPLIES, against_zero(use, a, EXPR_GREATER_EQUAL), root);
  }
  case EXPR_ABS: {
    const Expr *zero = expr_integer(use->pool, 0);
    return two_cases(use, EXPR_GREATER_EQUAL, EXPR_LESS, zero, make(use, EXPR_NEGATE, a, NULL));
  }
  case EXPR_MIN: return two_cases(use, EXPR_LESS_EQUAL, EXPR_GREATER, b, b);
  default: return two_cases(use, EXPR_GREATER_EQUAL, EXPR_LESS, b, b);
  }
}

const Expr *rule_definition(Pool *pool, const Expr *term) {
  return defining_fact(&(Use){.pool = pool, .step = &(Step){.term = term}}, term);
}

static const char *define(Use *use) {
  REQUIRE(expr_is_opaque(use->step->term), "the term is not opaque");
  premise(use);
  assume(use, 0, defining_fact(use, use->step->term));
  return NULL;
}

static const char *arith(Use *use) {
  return use->retracing ? NULL : witness_check(use->step->witness, &use->goal->sequent);
}

/* No rule asks for a number as its principal formula or program. */
#define ANY_KIND EXPR_NUMBER

static const struct {
  const char *name;
  const char *(*apply)(Use *use);
  size_t new_labels;
  Region region; /* of the principal formula; 0 if there is none */
  ExprKind kind, program;
} RULES[] = {
    [RULE_ID] = {"id", identity, 0, IN_LEFT, ANY_KIND, ANY_KIND},
    [RULE_TRUE_RIGHT] = {"true-right", closes, 0, IN_RIGHT, EXPR_TRUE, ANY_KIND},
    [RULE_FALSE_LEFT] = {"false-left", closes, 0, IN_LEFT, EXPR_FALSE, ANY_KIND},
    [RULE_CUT] = {"cut", cut, 1, 0, ANY_KIND, ANY_KIND},
    [RULE_WEAKEN] = {"weaken", weaken, 0, IN_ALL, ANY_KIND, ANY_KIND},
    [RULE_COPY] = {"copy", copy, 1, IN_ALL, ANY_KIND, ANY_KIND},
    [RULE_NOT_LEFT] = {"not-left", negation, 0, IN_LEFT, EXPR_NOT, ANY_KIND},
    [RULE_NOT_RIGHT] = {"not-right", negation, 0, IN_RIGHT, EXPR_NOT, ANY_KIND},
    [RULE_AND_LEFT] = {"and-left", both_parts, 1, IN_LEFT, EXPR_AND, ANY_KIND},
    [RULE_AND_RIGHT] = {"and-right", either_part, 0, IN_RIGHT, EXPR_AND, ANY_KIND},
    [RULE_OR_LEFT] = {"or-left", either_part, 0, IN_LEFT, EXPR_OR, ANY_KIND},
    [RULE_OR_RIGHT] = {"or-right", both_parts, 1, IN_RIGHT, EXPR_OR, ANY_KIND},
    [RULE_IMPLIES_LEFT] = {"implies-left", implies_left, 0, IN_LEFT, EXPR_IMPLIES, ANY_KIND},
    [RULE_IMPLIES_RIGHT] = {"implies-right", implies_right, 1, IN_RIGHT, EXPR_IMPLIES, ANY_KIND},
    [RULE_EQUIVALENCE] = {"equivalence", equivalence, 0, IN_ALL, EXPR_EQUIVALENT, ANY_KIND},
    [RULE_FORALL_RIGHT] = {"forall-right", eigenvariable, 0, IN_RIGHT, EXPR_FORALL, ANY_KIND},
    [RULE_EXISTS_LEFT] = {"exists-left", eigenvariable, 0, IN_LEFT, EXPR_EXISTS, ANY_KIND},
    [RULE_FORALL_LEFT] = {"forall-left", instance, 0, IN_LEFT, EXPR_FORALL, ANY_KIND},
    [RULE_EXISTS_RIGHT] = {"exists-right", instance, 0, IN_RIGHT, EXPR_EXISTS, ANY_KIND},
    [RULE_ASSIGN] = {"assign", assign, 0, IN_ALL, EXPR_BOX, EXPR_ASSIGN},
    [RULE_ASSIGN_EQ] = {"assign-eq", assign_eq, 1, IN_RIGHT, EXPR_BOX, EXPR_ASSIGN},
    [RULE_GHOST] = {"ghost", ghost, 1, 0, ANY_KIND, ANY_KIND},
    [RULE_SWAP] = {"swap", swap, 0, IN_ALL, ANY_KIND, ANY_KIND},
    [RULE_UNFOLD] = {"unfold", unfold, 0, IN_ALL, ANY_KIND, ANY_KIND},
    [RULE_DUAL] = {"dual", dual, 0, IN_ALL, EXPR_DIAMOND, ANY_KIND},
    [RULE_SPLIT] = {"split", split, 0, IN_ALL, EXPR_BOX, ANY_KIND},
    [RULE_DX] = {"dX", differential_skip, 0, IN_ALL, EXPR_BOX, EXPR_ODE},
    [RULE_MONO] = {"mono", mono, 0, IN_RIGHT, ANY_KIND, ANY_KIND},
    [RULE_LOOP] = {"loop", loop, 1, IN_RIGHT, EXPR_BOX, EXPR_REPEAT},
    [RULE_CON] = {"con", convergence, 2, IN_RIGHT, EXPR_DIAMOND, EXPR_REPEAT},
    [RULE_DW] = {"dW", differential_weakening, 1, IN_RIGHT, EXPR_BOX, EXPR_ODE},
    [RULE_DC] = {"dC", differential_cut, 0, IN_RIGHT, EXPR_BOX, EXPR_ODE},
    [RULE_DI] = {"dI", differential_invariant, 1, IN_RIGHT, EXPR_BOX, EXPR_ODE},
    [RULE_DG] = {"dG", differential_ghost, 1, IN_RIGHT, EXPR_BOX, EXPR_ODE},
    [RULE_SOLVE] = {"solve", solve, 0, IN_ALL, EXPR_BOX, EXPR_ODE},
    [RULE_DEFINE] = {"define", define, 1, 0, ANY_KIND, ANY_KIND},
    [RULE_ARITH] = {"arith", arith, 0, 0, ANY_KIND, ANY_KIND},
    [RULE_FORGET] = {"forget", weaken, 0, IN_ALL, ANY_KIND, ANY_KIND},
};

const char *rule_name(Rule rule) {
  return RULES[rule].name;
}

static const char *find_principal(Use *use) {
  const Rule rule = use->step->rule;
  if (!RULES[rule].region) return NULL;
  const Formula *formula = sequent_find(&use->goal->sequent, use->step->at);
  REQUIRE(formula && (RULES[rule].region >> formula->role & 1),
          "there is no such formula on that side");
  use->principal = formula->expr;
  use->role = formula->role;
  use->a = formula->expr->part[0];
  use->b = formula->expr->part[1];
  REQUIRE(RULES[rule].kind == ANY_KIND || RULES[rule].kind == use->principal->kind, WRONG_SHAPE);
  REQUIRE(RULES[rule].program == ANY_KIND || RULES[rule].program == use->a->kind, WRONG_SHAPE);
  return NULL;
}

static const char *choose_labels(const Goal *goal, Step *step) {
  Label *last = &goal->derivation->last_label;
  for (size_t i = 0; i < RULES[step->rule].new_labels; i++) {
    if (step->as[i] == 0) step->as[i] = *last + 1;
    if (step->as[i] > *last) *last = step->as[i];
    REQUIRE(!goal_expr(goal, step->as[i]) && (i == 0 || step->as[i] != step->as[0]),
            "a label is not new");
  }
  return NULL;
}

static bool is_proper(const Expr *argument) {
  return !argument ||
         (!(argument->traits & (HAS_NOMINAL | HAS_PATTERN)) && argument->bare->depth <= MAX_DEPTH);
}

const char *rule_apply(const Goal *goal, Step *step, Goal *premises[MAX_PREMISES]) {
  const bool retracing = goal->derivation->retracing;
  REQUIRE(retracing ||
              (is_proper(step->formula) && is_proper(step->term) && is_proper(step->slope) &&
               is_proper(step->offset) && is_proper(step->solution)),
          "an argument has a pattern or a nominal in it, or is nested too deeply");
  Use use = {.pool = goal_pool(goal),
             .goal = goal,
             .step = step,
             .premises = premises,
             .retracing = retracing};
  const char *refusal = find_principal(&use);
  if (!refusal) refusal = choose_labels(goal, step);
  if (!refusal) refusal = RULES[step->rule].apply(&use);
  if (!refusal && use.too_deep) refusal = "a formula passes the limit of 10000 levels of nesting";
  return refusal;
}
