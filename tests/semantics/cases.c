/* Random goals and steps. There are few variables, so that they clash often. */
#include "tests/semantics/cases.h"

#include "auto/solve.h"
#include "tests/support/fixture.h"

enum { PRINCIPAL = ESCAPE_LABEL + 1, MOST_FORMULAS = 5 };

typedef struct {
  Pool *pool;
  uint64_t *seed;
  const Expr *formulas[MOST_FORMULAS];
  bool on_right[MOST_FORMULAS];
  size_t count;
} Maker;

const Expr *case_variable(Pool *pool, uint32_t number) {
  static const char *const NAMES[ALL_VARIABLES] = {"x", "y", "z", "g", "t", "s", "u", "w"};
  return expr_variable(pool, NAMES[number]);
}

bool case_compares(ExprKind comparison, int difference) {
  switch (comparison) {
  case EXPR_EQUAL: return difference == 0;
  case EXPR_NOT_EQUAL: return difference != 0;
  case EXPR_LESS: return difference < 0;
  case EXPR_LESS_EQUAL: return difference <= 0;
  case EXPR_GREATER: return difference > 0;
  default: return difference >= 0;
  }
}

static uint32_t below(Maker *maker, uint32_t bound) {
  return random_below(maker->seed, bound);
}

static bool one_in(Maker *maker, uint32_t odds) {
  return below(maker, odds) == 0;
}

static const Expr *make(Maker *maker, ExprKind kind, const Expr *first, const Expr *second) {
  return expr_make(maker->pool, kind, first, second);
}

static const Expr *variable(Maker *maker) {
  const uint32_t ghost = COMMON_VARIABLES - 1;
  return case_variable(maker->pool, one_in(maker, 24) ? ghost : below(maker, ghost));
}

/* Mostly the variable with that number. */
static const Expr *ghost(Maker *maker, uint32_t usual) {
  return one_in(maker, usual < COMMON_VARIABLES ? 6 : 24) ? variable(maker)
                                                          : case_variable(maker->pool, usual);
}

static const Expr *term(Maker *maker, unsigned depth);
static const Expr *formula(Maker *maker, unsigned depth);

static const Expr *opaque_term(Maker *maker, unsigned depth) {
  const ExprKind kind = (ExprKind)(EXPR_INVERSE + below(maker, EXPR_MAX - EXPR_INVERSE + 1));
  const Expr *first = term(maker, depth);
  if (kind == EXPR_ROOT) return expr_root(maker->pool, first, 2 + below(maker, 2));
  return make(maker, kind, first, kind >= EXPR_MIN ? term(maker, depth) : NULL);
}

static const Expr *term(Maker *maker, unsigned depth) {
  static const ExprKind OPERATORS[] = {EXPR_ADD, EXPR_ADD, EXPR_SUBTRACT, EXPR_MULTIPLY};
  if (depth == 0 || one_in(maker, 2))
    return one_in(maker, 3) ? expr_integer(maker->pool, below(maker, 3)) : variable(maker);
  if (one_in(maker, 4)) return opaque_term(maker, depth - 1);
  const Expr *first = term(maker, depth - 1);
  if (one_in(maker, 6)) return expr_power(maker->pool, first, below(maker, 4));
  if (one_in(maker, 5)) return make(maker, EXPR_NEGATE, first, NULL);
  const Expr *second = term(maker, depth - 1);
  return make(maker, OPERATORS[below(maker, COUNT_OF(OPERATORS))], first, second);
}

static const Expr *ode(Maker *maker, unsigned depth) {
  const uint32_t first = below(maker, 3);
  const Expr *equations = NULL;
  for (uint32_t i = 1 + below(maker, 2); i > 0; i--) {
    const Expr *x = case_variable(maker->pool, (first + i) % 3);
    const Expr *rate = term(maker, 1);
    if (expr_mentions(rate, x)) rate = term(maker, 1); /* as that has no polynomial solution */
    equations = expr_list_append(maker->pool, equations, make(maker, EXPR_EQUATION, x, rate));
  }
  const Expr *domain = one_in(maker, 3) ? expr_true(maker->pool) : formula(maker, depth);
  return make(maker, EXPR_ODE, equations, domain);
}

static const Expr *program(Maker *maker, unsigned depth);

static const Expr *program_of_kind(Maker *maker, ExprKind kind, unsigned depth) {
  if (kind == EXPR_ODE) return ode(maker, depth);
  if (kind == EXPR_TEST) return make(maker, kind, formula(maker, depth), NULL);
  if (kind == EXPR_ASSIGN || kind == EXPR_ANY) {
    const Expr *x = variable(maker);
    return make(maker, kind, x, kind == EXPR_ASSIGN ? term(maker, 1) : NULL);
  }
  const Expr *first = program(maker, depth);
  return make(maker, kind, first, kind == EXPR_REPEAT ? NULL : program(maker, depth));
}

static const Expr *program(Maker *maker, unsigned depth) {
  const ExprKind last = depth == 0 ? EXPR_TEST : EXPR_ODE;
  const ExprKind kind = (ExprKind)(EXPR_ASSIGN + below(maker, last - EXPR_ASSIGN + 1));
  return program_of_kind(maker, one_in(maker, 4) ? EXPR_ASSIGN : kind, depth ? depth - 1 : 0);
}

static const Expr *formula_of_kind(Maker *maker, ExprKind kind, unsigned depth) {
  if (kind <= EXPR_FALSE) return make(maker, kind, NULL, NULL);
  if (kind == EXPR_NOT) return make(maker, kind, formula(maker, depth), NULL);
  const Expr *first = kind < EXPR_NOT      ? term(maker, 2)
                      : kind < EXPR_FORALL ? formula(maker, depth)
                      : kind < EXPR_BOX    ? variable(maker)
                                           : program(maker, depth + 1);
  return make(maker, kind, first, kind < EXPR_NOT ? term(maker, 1) : formula(maker, depth));
}

static ExprKind comparison_kind(Maker *maker) {
  return (ExprKind)(EXPR_EQUAL + below(maker, EXPR_GREATER_EQUAL - EXPR_EQUAL + 1));
}

static const Expr *formula(Maker *maker, unsigned depth) {
  if (depth == 0 || one_in(maker, 3)) return formula_of_kind(maker, comparison_kind(maker), 0);
  const ExprKind kind = (ExprKind)(EXPR_NOT + below(maker, EXPR_DIAMOND - EXPR_NOT + 1));
  return formula_of_kind(maker, kind, depth - 1);
}

/* Returns its label. */
static Label add(Maker *maker, const Expr *expr, bool on_right) {
  maker->formulas[maker->count] = expr;
  maker->on_right[maker->count] = on_right;
  return (Label)(PRINCIPAL + maker->count++);
}

typedef enum { EITHER, LEFT, RIGHT } Side;

/* What the principal formula of each rule looks like. Where a kind is left out, any is tried. */
static const struct {
  Side side;
  ExprKind kind, program;
} SHAPES[RULE_FORGET] = {
    [RULE_ID] = {.side = LEFT},
    [RULE_TRUE_RIGHT] = {.side = RIGHT, .kind = EXPR_TRUE},
    [RULE_FALSE_LEFT] = {.side = LEFT, .kind = EXPR_FALSE},
    [RULE_NOT_LEFT] = {.side = LEFT, .kind = EXPR_NOT},
    [RULE_NOT_RIGHT] = {.side = RIGHT, .kind = EXPR_NOT},
    [RULE_AND_LEFT] = {.side = LEFT, .kind = EXPR_AND},
    [RULE_AND_RIGHT] = {.side = RIGHT, .kind = EXPR_AND},
    [RULE_OR_LEFT] = {.side = LEFT, .kind = EXPR_OR},
    [RULE_OR_RIGHT] = {.side = RIGHT, .kind = EXPR_OR},
    [RULE_IMPLIES_LEFT] = {.side = LEFT, .kind = EXPR_IMPLIES},
    [RULE_IMPLIES_RIGHT] = {.side = RIGHT, .kind = EXPR_IMPLIES},
    [RULE_EQUIVALENCE] = {.kind = EXPR_EQUIVALENT},
    [RULE_FORALL_RIGHT] = {.side = RIGHT, .kind = EXPR_FORALL},
    [RULE_EXISTS_LEFT] = {.side = LEFT, .kind = EXPR_EXISTS},
    [RULE_FORALL_LEFT] = {.side = LEFT, .kind = EXPR_FORALL},
    [RULE_EXISTS_RIGHT] = {.side = RIGHT, .kind = EXPR_EXISTS},
    [RULE_ASSIGN] = {EITHER, EXPR_BOX, EXPR_ASSIGN},
    [RULE_ASSIGN_EQ] = {RIGHT, EXPR_BOX, EXPR_ASSIGN},
    [RULE_UNFOLD] = {.kind = EXPR_BOX},
    [RULE_DUAL] = {.kind = EXPR_DIAMOND},
    [RULE_SPLIT] = {.kind = EXPR_BOX},
    [RULE_DX] = {EITHER, EXPR_BOX, EXPR_ODE},
    [RULE_MONO] = {.side = RIGHT, .kind = EXPR_BOX},
    [RULE_LOOP] = {RIGHT, EXPR_BOX, EXPR_REPEAT},
    [RULE_CON] = {RIGHT, EXPR_DIAMOND, EXPR_REPEAT},
    [RULE_DW] = {RIGHT, EXPR_BOX, EXPR_ODE},
    [RULE_DC] = {RIGHT, EXPR_BOX, EXPR_ODE},
    [RULE_DI] = {RIGHT, EXPR_BOX, EXPR_ODE},
    [RULE_DG] = {RIGHT, EXPR_BOX, EXPR_ODE},
    [RULE_SOLVE] = {EITHER, EXPR_BOX, EXPR_ODE},
};

static ExprKind other_modality(ExprKind kind) {
  return kind == EXPR_BOX ? EXPR_DIAMOND : EXPR_BOX;
}

static const Expr *principal_formula(Maker *maker, Rule rule) {
  ExprKind kind = SHAPES[rule].kind;
  if (!kind || one_in(maker, 16)) return formula(maker, 2);
  if (kind < EXPR_BOX) return formula_of_kind(maker, kind, 2);
  if (one_in(maker, rule == RULE_UNFOLD || rule == RULE_MONO ? 2 : 16)) kind = other_modality(kind);
  const ExprKind shape = SHAPES[rule].program;
  const Expr *first = shape ? program_of_kind(maker, shape, shape != EXPR_ODE) : program(maker, 2);
  if (rule == RULE_SPLIT) return make(maker, kind, first, formula_of_kind(maker, EXPR_AND, 1));
  if (rule == RULE_ASSIGN) {
    const ExprKind binder = (ExprKind)(EXPR_FORALL + below(maker, EXPR_DIAMOND - EXPR_FORALL + 1));
    return make(maker, kind, first, formula_of_kind(maker, binder, 1));
  }
  return make(maker, kind, first, formula(maker, shape != EXPR_ODE || one_in(maker, 2)));
}

static bool pick_side(Maker *maker, Side usual) {
  return usual == EITHER || one_in(maker, 8) ? one_in(maker, 2) : usual == RIGHT;
}

/* The formula at `with`, for the rules that have one. */
static Label add_partner(Maker *maker, Rule rule) {
  const Expr *principal = maker->formulas[0];
  const Expr *partner = formula(maker, 1);
  const bool fits = !one_in(maker, 6);
  if (fits && rule == RULE_ID) partner = principal;
  if (fits && rule == RULE_SWAP) {
    const Expr *x = variable(maker);
    partner = make(maker, one_in(maker, 8) ? EXPR_LESS_EQUAL : EXPR_EQUAL, x, variable(maker));
  }
  if (fits && rule == RULE_MONO && expr_is_modality(principal)) {
    const ExprKind kind = one_in(maker, 8) ? other_modality(principal->kind) : principal->kind;
    partner = make(maker, kind, one_in(maker, 8) ? program(maker, 1) : principal->part[0], partner);
  }
  return add(maker, partner, pick_side(maker, rule == RULE_ID ? RIGHT : LEFT));
}

/* The true solution if there is one, now and then with a flaw. */
static void choose_solution(Maker *maker, Step *step) {
  Pool *pool = maker->pool;
  const Expr *ode = maker->formulas[0]->part[0];
  step->time = ghost(maker, COMMON_VARIABLES);
  step->moment = ghost(maker, COMMON_VARIABLES + !one_in(maker, 16));
  const Expr *solution = NULL;
  if (ode && ode->kind == EXPR_ODE)
    solution = ode_solution(pool, ode, case_variable(pool, COMMON_VARIABLES), NULL);
  if (!solution) solution = make(maker, EXPR_LIST, term(maker, 1), NULL);
  uint32_t next = COMMON_VARIABLES + 2;
  FOR_EACH (cell, solution) {
    const Expr *value = cell->part[0];
    if (one_in(maker, 3)) {
      const uint32_t factor = one_in(maker, 4) ? below(maker, ALL_VARIABLES) : COMMON_VARIABLES;
      const Expr *flaw = term(maker, 1);
      if (one_in(maker, 2)) flaw = make(maker, EXPR_MULTIPLY, flaw, case_variable(pool, factor));
      value = make(maker, EXPR_ADD, value, flaw);
    }
    step->solution = expr_list_append(pool, step->solution, value);
    step->ghosts = expr_list_append(pool, step->ghosts, ghost(maker, next));
    next += !one_in(maker, 16);
  }
}

/* A line of a witness, with a term for its polynomial. */
typedef struct {
  LineNumber number;
  const Expr *value;
} Derived;

static Derived fact_line(Maker *maker, Witness *witness) {
  const Expr *fact = formula(maker, 0);
  const bool on_right = one_in(maker, 2);
  const Reading reading = comparison_reading(fact, on_right);
  const Expr *value = make(maker, EXPR_SUBTRACT, reading.plus, reading.minus);
  return (Derived){witness_fact(witness, add(maker, fact, on_right)),
                   reading.squared ? expr_power(maker->pool, value, 2) : value};
}

static Derived further_line(Maker *maker, Witness *witness, Derived a) {
  if (one_in(maker, 3)) {
    const Expr *factor = term(maker, 1);
    const Expr *product = make(maker, EXPR_MULTIPLY, a.value, factor);
    return (Derived){witness_multiple_term(witness, a.number, "-1", factor),
                     make(maker, EXPR_NEGATE, product, NULL)};
  }
  Derived b;
  if (one_in(maker, 3)) {
    Arena *arena = pool_arena(maker->pool);
    Line square = {.kind = LINE_SQUARE};
    ARENA_PUSH(arena, square.terms, term(maker, 1));
    ARENA_PUSH(arena, square.by, "-1");
    ARENA_PUSH(arena, witness->lines, square);
    b = (Derived){(LineNumber)witness->lines.count,
                  expr_power(maker->pool, square.terms.items[0], 2)};
  } else {
    b = fact_line(maker, witness);
  }
  if (one_in(maker, 2))
    return (Derived){witness_product(witness, a.number, b.number),
                     make(maker, EXPR_MULTIPLY, a.value, b.value)};
  return (Derived){witness_sum(witness, (LineNumber[]){a.number, b.number}, NULL, 2),
                   make(maker, EXPR_ADD, a.value, b.value)};
}

/* Random lines, and a last fact that cancels their polynomial: the signs decide if it closes. */
static const Witness *random_witness(Maker *maker) {
  Witness *witness = witness_new(maker->pool);
  Derived line = fact_line(maker, witness);
  for (uint32_t i = below(maker, 3); i > 0; i--) line = further_line(maker, witness, line);
  const ExprKind kind = comparison_kind(maker);
  const Expr *bound = expr_integer(maker->pool, (long)below(maker, 3) - 1);
  const Expr *last = make(maker, kind, bound, line.value);
  const LineNumber fact = witness_fact(witness, add(maker, last, one_in(maker, 2)));
  witness_sum(witness, (LineNumber[]){line.number, fact}, NULL, 2);
  return witness;
}

/* A formula in which the ghost of `con` is likely to matter. */
static const Expr *variant(Maker *maker, const Expr *counter) {
  const ExprKind kind = comparison_kind(maker);
  return one_in(maker, 4) ? formula(maker, 1) : make(maker, kind, term(maker, 1), counter);
}

static void choose_arguments(Maker *maker, Step *step) {
  const Expr *fresh = ghost(maker, COMMON_VARIABLES - 1);
  switch (step->rule) {
  case RULE_ID:
  case RULE_SWAP:
  case RULE_MONO: step->with = add_partner(maker, step->rule); break;
  case RULE_CUT:
  case RULE_LOOP:
  case RULE_DC: step->formula = formula(maker, 1); break;
  case RULE_FORALL_RIGHT:
  case RULE_EXISTS_LEFT: step->ghost = one_in(maker, 2) ? fresh : NULL; break;
  case RULE_ASSIGN_EQ: step->ghost = fresh; break;
  case RULE_GHOST:
    step->ghost = fresh;
    step->term = one_in(maker, 8) ? make(maker, EXPR_ADD, fresh, term(maker, 1)) : term(maker, 2);
    break;
  case RULE_FORALL_LEFT:
  case RULE_EXISTS_RIGHT: step->term = term(maker, 2); break;
  case RULE_CON:
    step->ghost = fresh;
    step->formula = variant(maker, fresh);
    break;
  case RULE_DG:
    step->ghost = fresh;
    step->slope = one_in(maker, 2) ? expr_integer(maker->pool, 0) : term(maker, 2);
    step->offset = term(maker, 2);
    break;
  case RULE_SOLVE: choose_solution(maker, step); break;
  case RULE_DEFINE: step->term = one_in(maker, 8) ? term(maker, 1) : opaque_term(maker, 1); break;
  case RULE_ARITH: step->witness = random_witness(maker); break;
  default: break;
  }
}

/* The theorem is false -> A -> !B -> … -> false, which comes apart into the wanted goal. */
static Case open_case(Maker *maker, Step step) {
  const Expr *falsehood = expr_false(maker->pool);
  const Expr *theorem = falsehood;
  for (size_t i = maker->count; i-- > 0;) {
    const Expr *expr = maker->formulas[i];
    if (maker->on_right[i]) expr = make(maker, EXPR_NOT, expr, NULL);
    theorem = make(maker, EXPR_IMPLIES, expr, theorem);
  }
  theorem = make(maker, EXPR_IMPLIES, falsehood, theorem);
  Derivation *derivation = derivation_new(maker->pool, theorem);
  Goal *goal = derive_next(derivation->root, RULE_IMPLIES_RIGHT, 1);
  for (size_t i = 0; i < maker->count; i++) {
    goal = derive_next(goal, RULE_IMPLIES_RIGHT, 1);
    if (maker->on_right[i]) goal = derive_next(goal, RULE_NOT_LEFT, (Label)(PRINCIPAL + i));
  }
  return (Case){derivation, goal, step};
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the maker advances the seed */
Case case_random(Pool *pool, uint64_t *seed, Rule rule) {
  Maker maker = {.pool = pool, .seed = seed};
  Step step = {.rule = rule};
  if (rule != RULE_CUT && rule != RULE_GHOST && rule != RULE_DEFINE && rule != RULE_ARITH) {
    const Expr *principal = principal_formula(&maker, rule);
    step.at = add(&maker, principal, pick_side(&maker, SHAPES[rule].side));
  }
  choose_arguments(&maker, &step);
  for (uint32_t i = below(&maker, 3); i > 0 && maker.count < MOST_FORMULAS; i--) {
    const Expr *context = formula(&maker, one_in(&maker, 3));
    add(&maker, context, one_in(&maker, 2));
  }
  return open_case(&maker, step);
}

size_t case_count(Rule rule, size_t usual) {
  const bool intricate =
      rule == RULE_ASSIGN || rule == RULE_DI || rule == RULE_SOLVE || rule == RULE_ARITH;
  const char *steps = getenv("STEPS");
  return (steps ? strtoul(steps, NULL, 10) : usual) * (intricate ? 16 : 1);
}
