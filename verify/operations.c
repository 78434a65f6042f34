/* The operations of section 4. Each is a walk that comes to a shared node only once. */
#include "logic.h"

/* One walk runs at a time. It passes over whatever mentions none of its variables. */
static struct {
  uint64_t number;
  Expr *(*rule)(Expr *); /* the image of a node, from those of its parts */
  const Set *variables;
  Expr *x, *y, *theta, *rho;
  Smoothness column;
} walk;

static void start(Expr *(*rule)(Expr *), const Set *variables) {
  walk.number++;
  walk.rule = rule;
  walk.variables = variables;
}

static Expr *set_image(Expr *e, Expr *image) {
  spend(4);
  e->walk = walk.number;
  return e->image = image;
}

static bool concerns(const Expr *e) {
  return e && sets_meet(e->mentioned, walk.variables);
}

static Expr *image(Expr *e) {
  return e->walk == walk.number ? e->image : set_image(e, walk.rule(e));
}

static Expr *changed(Expr *e) {
  return concerns(e) ? image(e) : e;
}

static Expr *with_changed_parts(Expr *e) {
  return make_indexed(e->kind, e->index, changed(e->a), changed(e->b));
}

/* Swapping */

static Expr *swapped(Expr *e) {
  uint32_t index = e->index;
  if (names_variable(e->kind) && set_has(walk.variables, index))
    index = index == walk.x->index ? walk.y->index : walk.x->index;
  return make_indexed(e->kind, index, changed(e->a), changed(e->b));
}

Expr *swap(Expr *e, Expr *x, Expr *y) {
  start(swapped, set_union(x->free, y->free));
  walk.x = set_image(y, x);
  walk.y = set_image(x, y);
  return changed(e);
}

/* Substitution */

static bool has_nothing_of_v(const Set *bound) {
  return !sets_meet(bound, walk.x->free) && !sets_meet(bound, walk.theta->free);
}

#define INADMISSIBLE(by) "it must be admissible, but " by " binds %s or a variable of its value"

static Expr *substituted(Expr *e) {
  const Kind kind = e->kind;
  const char *x = walk.x->spelling;
  if (!set_has(e->free, walk.x->index)) return e;
  if (kind == FORALL || kind == EXISTS)
    REQUIRE(has_nothing_of_v(variable_at(e->index)->free), INADMISSIBLE("a quantifier"), x);
  if (kind == SEQUENCE || kind == BOX || kind == DIAMOND) {
    if (set_has(e->a->must, walk.x->index) || !set_has(e->b->free, walk.x->index))
      return make(kind, changed(e->a), e->b);
    REQUIRE(has_nothing_of_v(e->a->may), INADMISSIBLE("an earlier program"), x);
  }
  if (kind == REPEAT) REQUIRE(has_nothing_of_v(e->may), INADMISSIBLE("a loop"), x);
  if (kind == ODE) REQUIRE(has_nothing_of_v(e->may), INADMISSIBLE("an ODE"), x);
  return with_changed_parts(e);
}

Expr *substitute(Expr *e, Expr *theta, Expr *x) {
  start(substituted, x->free);
  walk.x = x;
  walk.theta = set_image(x, theta);
  return changed(e);
}

/* Starts a walk in which the image of each equation's variable is its right side. */
static void start_along(Expr *(*rule)(Expr *), const Expr *equations) {
  start(rule, equations->may);
  for (; equations; equations = equations->b)
    set_image(variable_at(equations->index), equations->a);
}

Expr *replace_all(Expr *term, const Expr *equations) {
  start_along(with_changed_parts, equations);
  return changed(term);
}

/* Derivative */

static Expr *times(Expr *a, Expr *b) {
  return make(MULTIPLY, a, b);
}

static Expr *over(Expr *a, Expr *b) {
  return times(a, make(INVERSE, b, NULL));
}

static Expr *power(Expr *a, uint32_t exponent) {
  return make_indexed(POWER, exponent, a, NULL);
}

/* da*abs(a)/a */
static Expr *abs_derivative(Expr *a, Expr *da) {
  return over(times(da, make(ABS, a, NULL)), a);
}

static Expr *term_derivative(Expr *e) {
  if (!concerns(e) || (e->kind == POWER && e->index == 0)) return make_natural(0);
  Expr *a = e->a, *b = e->b, *da = image(a), *db = b ? image(b) : NULL;
  switch (e->kind) {
  case NEGATE:
  case ADD:
  case SUBTRACT: return make(e->kind, da, db);
  case MULTIPLY: return make(ADD, times(da, b), times(a, db));
  case POWER: return times(times(make_natural(e->index), power(a, e->index - 1)), da);
  case INVERSE: return make(NEGATE, times(da, power(e, 2)), NULL);
  case ROOT: return over(times(da, e), times(make_natural(e->index), a));
  case ABS: return abs_derivative(a, da);
  default: {
    Expr *gap = abs_derivative(make(SUBTRACT, a, b), make(SUBTRACT, da, db));
    return over(make(e->kind == MIN ? SUBTRACT : ADD, make(ADD, da, db), gap), make_natural(2));
  }
  }
}

static Expr *derived(Expr *e) {
  static const Kind HEAD[EQUATION] = {[EQUAL] = EQUAL,
                                      [NOT_EQUAL] = EQUAL,
                                      [GREATER_EQUAL] = GREATER_EQUAL,
                                      [GREATER] = GREATER_EQUAL,
                                      [LESS_EQUAL] = LESS_EQUAL,
                                      [LESS] = LESS_EQUAL,
                                      [AND] = AND,
                                      [OR] = AND};
  if (SHAPES[e->kind].sort == TERM) return term_derivative(e);
  REQUIRE(HEAD[e->kind], "the formula must have a derivative, and '%s' has none",
          SHAPES[e->kind].element);
  return make(HEAD[e->kind], image(e->a), image(e->b));
}

Expr *derivative(Expr *e, const Expr *equations) {
  start_along(derived, equations);
  return image(e);
}

/* The entry in the walk's column, or NULL. */
static Expr *condition(Expr *e) {
  const bool continuous = walk.column == CONTINUOUS;
  if (e->kind == INVERSE) return make(NOT_EQUAL, e->a, make_natural(0));
  if (e->kind == ROOT) return make(continuous ? GREATER_EQUAL : GREATER, e->a, make_natural(0));
  if (continuous || !is_opaque(e)) return NULL;
  return make(NOT_EQUAL, e->a, e->kind == ABS ? make_natural(0) : e->b);
}

static Expr *add_guards(Expr *e) {
  changed(e->a);
  changed(e->b);
  Expr *c = condition(e);
  if (c) walk.rho = make(AND, c, walk.rho);
  return e;
}

Expr *guard(Expr *rho, Smoothness column, const Set *changing, Expr *first, Expr *second) {
  start(add_guards, changing);
  walk.rho = rho;
  walk.column = column;
  changed(first);
  changed(second);
  return walk.rho;
}

/* The image is NULL unless the node is, or has within it, an opaque term that concerns the walk. */
static Expr *with_opaque(Expr *e) {
  if (!concerns(e)) return NULL;
  return is_opaque(e) || (e->a && image(e->a)) || (e->b && image(e->b)) ? e : NULL;
}

bool opaque_mentions(Expr *term, const Set *variables) {
  start(with_opaque, variables);
  return image(term) != NULL;
}
