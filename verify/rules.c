/* The rules, in the order and with the letters of section 6. A formula's parts are `a` and `b`. */
#include "logic.h"

/* The next premise, with the formulas that the rule lists; and one marked °. */
#define PREMISE(...) goal_push((Premise){NULL, {__VA_ARGS__}})
#define FORGETTING(program, ...) goal_push((Premise){(program)->may, {__VA_ARGS__}})

static Member member(const char *name, Side side) {
  const Member found = as_member(attribute(name));
  REQUIRE(found.side & side, "the formula at %u must be on the %s", found.label,
          side == LEFT ? "left" : "right");
  return found;
}

static Member headed(const char *name, Side side, Kind kind) {
  const Member found = member(name, side);
  REQUIRE(found.formula->kind == kind, "the formula at %u must be '%s', not '%s'", found.label,
          SHAPES[kind].element, SHAPES[found.formula->kind].element);
  return found;
}

static Member box_or_diamond(Side side) {
  const Member found = member("at", side);
  const Kind kind = found.formula->kind;
  REQUIRE(kind == BOX || kind == DIAMOND, "the formula at %u must be 'box' or 'diamond'",
          found.label);
  return found;
}

static Member modality(Side side, Kind kind, Kind program) {
  const Member found = headed("at", side, kind);
  REQUIRE(found.formula->a->kind == program, "the program at %u must be '%s', not '%s'",
          found.label, SHAPES[program].element, SHAPES[found.formula->a->kind].element);
  return found;
}

static Label as_new_label(Value value) {
  const Label label = as_label(value);
  REQUIRE(!goal_at(label).formula, "the label %u must be new", label);
  return label;
}

static Label new_label(void) {
  return as_new_label(attribute("as"));
}

static Expr *row(const char *name, Sort sort) {
  return as_row(attribute(name), sort);
}

static Expr *ghost_name(void) {
  return as_name(attribute("ghost"));
}

#define REQUIRE_FRESH(y) REQUIRE(is_fresh(y), "%s must be fresh", (y)->spelling)

static Expr *against_zero(Kind comparison, Expr *a) {
  return make(comparison, a, make_natural(0));
}

static Expr *quantified(Kind kind, uint32_t x, Expr *phi) {
  return make_indexed(kind, x, phi, NULL);
}

/* [x:=θ]φ */
static Expr *assigned(uint32_t x, Expr *theta, Expr *phi) {
  return make(BOX, make_indexed(ASSIGNMENT, x, theta, NULL), phi);
}

/* Structure and connectives */

/* L: φ ⊢ M: φ */
static void id(void) {
  const Member l = member("at", LEFT), m = member("with", RIGHT);
  REQUIRE(l.formula == m.formula, "the formulas at %u and %u must be the same", l.label, m.label);
}

static void true_right(void) {
  headed("at", RIGHT, VERUM);
}

static void false_left(void) {
  headed("at", LEFT, FALSUM);
}

/* Any goal, from ⊢ N: φ and N: φ ⊢ */
static void cut(void) {
  Expr *phi = row("formula", FORMULA);
  const Label n = new_label();
  PREMISE({n, RIGHT, phi});
  PREMISE({n, LEFT, phi});
}

static void weaken(void) {
  PREMISE({.label = member("at", EITHER).label, .formula = NULL});
}

static void copy(void) {
  const Member l = member("at", EITHER);
  PREMISE({new_label(), l.side, l.formula});
}

static void not_left(void) {
  const Member l = headed("at", LEFT, NOT);
  PREMISE({l.label, RIGHT, l.formula->a});
}

static void not_right(void) {
  const Member l = headed("at", RIGHT, NOT);
  PREMISE({l.label, LEFT, l.formula->a});
}

static void and_left(void) {
  const Member l = headed("at", LEFT, AND);
  PREMISE({l.label, LEFT, l.formula->a}, {new_label(), LEFT, l.formula->b});
}

static void and_right(void) {
  const Member l = headed("at", RIGHT, AND);
  PREMISE({l.label, RIGHT, l.formula->a});
  PREMISE({l.label, RIGHT, l.formula->b});
}

static void or_left(void) {
  const Member l = headed("at", LEFT, OR);
  PREMISE({l.label, LEFT, l.formula->a});
  PREMISE({l.label, LEFT, l.formula->b});
}

static void or_right(void) {
  const Member l = headed("at", RIGHT, OR);
  PREMISE({l.label, RIGHT, l.formula->a}, {new_label(), RIGHT, l.formula->b});
}

static void implies_left(void) {
  const Member l = headed("at", LEFT, IMPLIES);
  PREMISE({l.label, RIGHT, l.formula->a});
  PREMISE({l.label, LEFT, l.formula->b});
}

static void implies_right(void) {
  const Member l = headed("at", RIGHT, IMPLIES);
  PREMISE({new_label(), LEFT, l.formula->a}, {l.label, RIGHT, l.formula->b});
}

static void equivalence(void) {
  const Member l = headed("at", EITHER, EQUIVALENT);
  Expr *phi = l.formula->a, *psi = l.formula->b;
  PREMISE({l.label, l.side, make(AND, make(IMPLIES, phi, psi), make(IMPLIES, psi, phi))});
}

/* Quantifiers */

/* ⊢ L: ∀x φ from ⊢ L: φ, where the other formulas do not read x */
static void arbitrary(Member l) {
  Expr *x = variable_at(l.formula->index);
  if (has_attribute("ghost")) {
    Expr *y = ghost_name();
    REQUIRE_FRESH(y);
    goal_swap(x, y, l.label);
  } else {
    REQUIRE(!is_free_in_goal(x), "%s must not be free in any formula of the goal", x->spelling);
  }
  PREMISE({l.label, l.side, l.formula->a});
}

/* L: ∀x φ ⊢ from L: [x:=θ]φ ⊢ */
static void instance(Member l) {
  PREMISE({l.label, l.side, assigned(l.formula->index, row("term", TERM), l.formula->a)});
}

static void forall_right(void) {
  arbitrary(headed("at", RIGHT, FORALL));
}

static void exists_left(void) {
  arbitrary(headed("at", LEFT, EXISTS));
}

static void forall_left(void) {
  instance(headed("at", LEFT, FORALL));
}

static void exists_right(void) {
  instance(headed("at", RIGHT, EXISTS));
}

/* Assignments and ghosts */

/* L: [x:=θ]φ from L: φ[θ/x] */
static void assign(void) {
  const Member l = modality(EITHER, BOX, ASSIGNMENT);
  Expr *x = variable_at(l.formula->a->index), *theta = l.formula->a->a;
  PREMISE({l.label, l.side, substitute(l.formula->b, theta, x)});
}

/* ⊢ L: [x:=θ]φ from N: x = θ' ⊢ L: φ, where y takes the place of the old x */
static void assign_eq(void) {
  const Member l = modality(RIGHT, BOX, ASSIGNMENT);
  Expr *x = variable_at(l.formula->a->index), *theta = l.formula->a->a, *y = ghost_name();
  REQUIRE_FRESH(y);
  goal_swap(x, y, l.label);
  PREMISE({new_label(), LEFT, make(EQUAL, x, swap(theta, x, y))}, {l.label, RIGHT, l.formula->b});
}

/* Any goal, from N: y = θ ⊢ */
static void ghost(void) {
  Expr *y = ghost_name(), *theta = row("term", TERM);
  REQUIRE_FRESH(y);
  REQUIRE(!set_has(theta->mentioned, y->index), "the term must not mention %s", y->spelling);
  PREMISE({new_label(), LEFT, make(EQUAL, y, theta)});
}

/* M: x = y ⊢ with L: φ, from the same with x and y swapped in φ */
static void swap_equals(void) {
  const Member l = member("at", EITHER), m = headed("with", LEFT, EQUAL);
  Expr *x = m.formula->a, *y = m.formula->b;
  REQUIRE(x->kind == VARIABLE && y->kind == VARIABLE, "both sides must be variables");
  PREMISE({l.label, l.side, swap(l.formula, x, y)});
}

/* Unfolding */

static Expr *unfolded(Expr *e) {
  const Kind mode = e->kind, both = mode == BOX ? AND : OR;
  Expr *alpha = e->a->a, *beta = e->a->b, *phi = e->b;
  switch (e->a->kind) {
  case SEQUENCE: return make(mode, alpha, make(mode, beta, phi));
  case CHOICE: return make(both, make(mode, alpha, phi), make(mode, beta, phi));
  case TEST: return make(mode == BOX ? IMPLIES : AND, e->a->a, phi);
  case REPEAT: return make(both, phi, make(mode, alpha, e));
  default: return quantified(mode == BOX ? FORALL : EXISTS, e->a->index, phi);
  }
}

static void unfold(void) {
  const Member l = box_or_diamond(EITHER);
  const Kind program = l.formula->a->kind;
  REQUIRE(program != ASSIGNMENT && program != ODE, "'%s' does not unfold", SHAPES[program].element);
  PREMISE({l.label, l.side, unfolded(l.formula)});
}

/* <α>φ becomes ![α]!φ */
static void dual(void) {
  const Member l = headed("at", EITHER, DIAMOND);
  Expr *box = make(BOX, l.formula->a, make(NOT, l.formula->b, NULL));
  PREMISE({l.label, l.side, make(NOT, box, NULL)});
}

/* [α](φ & ψ) becomes [α]φ & [α]ψ */
static void split(void) {
  const Member l = headed("at", EITHER, BOX);
  Expr *alpha = l.formula->a, *both = l.formula->b;
  REQUIRE(both->kind == AND, "the formula after the box must be 'and'");
  PREMISE({l.label, l.side, make(AND, make(BOX, alpha, both->a), make(BOX, alpha, both->b))});
}

/* [ode & Q]φ becomes Q -> φ & [ode & Q]φ */
static void dX(void) {
  const Member l = modality(EITHER, BOX, ODE);
  Expr *q = l.formula->a->b, *phi = l.formula->b;
  PREMISE({l.label, l.side, make(IMPLIES, q, make(AND, phi, l.formula))});
}

/* Monotonicity and loops */

/* M: [α]ψ ⊢ L: [α]φ from ° M: ψ ⊢ L: φ, and likewise for diamonds */
static void mono(void) {
  const Member l = box_or_diamond(RIGHT);
  const Member m = headed("with", LEFT, l.formula->kind);
  REQUIRE(l.formula->a == m.formula->a, "the programs must be the same");
  FORGETTING(l.formula->a, {m.label, LEFT, m.formula->b}, {l.label, RIGHT, l.formula->b});
}

/* ⊢ L: [α*]φ from ⊢ L: J and ° N: J ⊢ L: [α]J and ° N: J ⊢ L: φ */
static void loop(void) {
  const Member l = modality(RIGHT, BOX, REPEAT);
  const Label n = new_label();
  Expr *alpha = l.formula->a->a, *j = row("formula", FORMULA);
  PREMISE({l.label, RIGHT, j});
  FORGETTING(alpha, {n, LEFT, j}, {l.label, RIGHT, make(BOX, alpha, j)});
  FORGETTING(alpha, {n, LEFT, j}, {l.label, RIGHT, l.formula->b});
}

/* ⊢ L: <α*>φ from ⊢ L: ∃v J and ° N: J, O: v > 0 ⊢ L: <α>[v:=v-1]J and ° N: J, O: v <= 0 ⊢ L: φ */
static void con(void) {
  const Member l = modality(RIGHT, DIAMOND, REPEAT);
  Value as = attribute("as");
  const Label n = as_new_label(next_item(&as)), o = as_new_label(as);
  REQUIRE(n != o, "the new labels must be distinct");
  Expr *alpha = l.formula->a->a, *v = ghost_name(), *j = row("formula", FORMULA);
  REQUIRE_FRESH(v);
  Expr *lowered = assigned(v->index, make(SUBTRACT, v, make_natural(1)), j);
  PREMISE({l.label, RIGHT, quantified(EXISTS, v->index, j)});
  FORGETTING(alpha, {n, LEFT, j}, {o, LEFT, against_zero(GREATER, v)},
             {l.label, RIGHT, make(DIAMOND, alpha, lowered)});
  FORGETTING(alpha, {n, LEFT, j}, {o, LEFT, against_zero(LESS_EQUAL, v)},
             {l.label, RIGHT, l.formula->b});
}

/* Differential equations. In each, L is [ode & Q]φ. */

/* From ° N: Q ⊢ L: φ */
static void dW(void) {
  const Member l = modality(RIGHT, BOX, ODE);
  FORGETTING(l.formula->a, {new_label(), LEFT, l.formula->a->b}, {l.label, RIGHT, l.formula->b});
}

/* From ⊢ L: [ode & Q]R and ⊢ L: [ode & R]φ */
static void dC(void) {
  const Member l = modality(RIGHT, BOX, ODE);
  Expr *ode = l.formula->a, *r = row("formula", FORMULA);
  PREMISE({l.label, RIGHT, make(BOX, ode, r)});
  PREMISE({l.label, RIGHT, make(BOX, make(ODE, ode->a, r), l.formula->b)});
}

/* From N: Q ⊢ L: φ and ° N: Q ⊢ L: dφ, guarded */
static void dI(void) {
  const Member l = modality(RIGHT, BOX, ODE);
  Expr *ode = l.formula->a, *phi = l.formula->b;
  PREMISE({new_label(), LEFT, ode->b}, {l.label, RIGHT, phi});
  Expr *rho = guard(derivative(phi, ode->a), DIFFERENTIABLE, ode->may, phi, NULL);
  FORGETTING(ode, {new_label(), LEFT, ode->b}, {l.label, RIGHT, rho});
}

static Expr *appended(Expr *equations, Expr *last) {
  if (!equations) return last;
  return make_indexed(EQUATION, equations->index, equations->a, appended(equations->b, last));
}

/* From ⊢ L: ∃y [ode, y'=a*y+b & Q]φ and ° N: Q ⊢ L: true, guarded */
static void dG(void) {
  const Member l = modality(RIGHT, BOX, ODE);
  Expr *ode = l.formula->a, *y = ghost_name(), *a = row("slope", TERM), *b = row("offset", TERM);
  REQUIRE_FRESH(y);
  REQUIRE(!set_has(a->mentioned, y->index), "the slope must not mention %s", y->spelling);
  REQUIRE(!set_has(b->mentioned, y->index), "the offset must not mention %s", y->spelling);
  Expr *equation = make_indexed(EQUATION, y->index, make(ADD, make(MULTIPLY, a, y), b), NULL);
  Expr *larger = make(ODE, appended(ode->a, equation), ode->b);
  PREMISE({l.label, RIGHT, quantified(EXISTS, y->index, make(BOX, larger, l.formula->b))});
  Expr *rho = guard(make(VERUM, NULL, NULL), CONTINUOUS, ode->may, a, b);
  FORGETTING(ode, {new_label(), LEFT, ode->b}, {l.label, RIGHT, rho});
}

/* The lists of `solve` are held like equations: each links a variable to a term. This one links
   the variable of each equation to the next item of the list. */
static Expr *linked(const Expr *equations, Value list, bool names) {
  if (!equations) return NULL;
  Expr *item = names ? as_name(next_item(&list)) : as_row(next_item(&list), TERM);
  return make_indexed(EQUATION, equations->index, item, linked(equations->b, list, names));
}

/* [x₁:=y₁]…[xₙ:=yₙ]ψ */
static Expr *from_ghosts(const Expr *ghosts, Expr *psi) {
  return ghosts ? assigned(ghosts->index, ghosts->a, from_ghosts(ghosts->b, psi)) : psi;
}

/* [y₁:=X₁]…[yₙ:=Xₙ]ψ */
static Expr *to_ghosts(const Expr *ghosts, const Expr *solution, Expr *psi) {
  if (!ghosts) return psi;
  return assigned(ghosts->a->index, solution->a, to_ghosts(ghosts->b, solution->b, psi));
}

/* The variables and one more, which must be fresh and not among them. */
static const Set *with_fresh(const Set *variables, const Expr *y) {
  REQUIRE_FRESH(y);
  REQUIRE(!set_has(variables, y->index), "the time, the moment and the ghosts must be distinct");
  return set_union(variables, y->free);
}

static bool same_polynomial(Expr *a, Expr *b) {
  return constant_sign(polynomial_difference(a, b)) == ZERO;
}

/* Conditions 3 to 7, for each equation x'=θ and its solution X. */
static void check_solution(const Expr *equations, const Expr *solution, Expr *t,
                           const Set *unused) {
  const Expr *clock = make_indexed(EQUATION, t->index, make_natural(1), NULL);
  for (const Expr *e = equations, *link = solution; e; e = e->b, link = link->b) {
    Expr *x = variable_at(e->index), *theta = e->a, *X = link->a;
    const char *name = x->spelling;
    REQUIRE(!sets_meet(X->mentioned, unused),
            "the solution for %s must not mention the moment or a ghost", name);
    REQUIRE(!opaque_mentions(theta, equations->may),
            "no opaque term within the rate of %s may mention a changing variable", name);
    REQUIRE(!opaque_mentions(X, t->free),
            "no opaque term within the solution for %s may mention the time", name);
    REQUIRE(same_polynomial(substitute(X, make_natural(0), t), x),
            "the solution for %s must start at %s", name, name);
    REQUIRE(same_polynomial(derivative(X, clock), replace_all(theta, solution)),
            "the derivative of the solution for %s must be its rate", name);
  }
}

/* L becomes ∀t (t >= 0 -> ∀s (0 <= s & s <= t -> Q(X')) -> φ(X)) */
static void solve(void) {
  const Member l = modality(EITHER, BOX, ODE);
  Expr *equations = l.formula->a->a, *q = l.formula->a->b, *phi = l.formula->b;
  Expr *t = as_name(attribute("time")), *s = as_name(attribute("moment"));
  const Value names = attribute("ghosts"), rows = attribute("solution");
  size_t n = 0;
  for (const Expr *e = equations; e; e = e->b) n++;
  REQUIRE(count_items(names) == n, "there must be as many ghosts as equations");
  REQUIRE(count_items(rows) == n, "there must be as many solutions as equations");
  Expr *ghosts = linked(equations, names, true), *solution = linked(equations, rows, false);
  const Set *fresh = with_fresh(with_fresh(NULL, t), s);
  for (const Expr *link = ghosts; link; link = link->b) fresh = with_fresh(fresh, link->a);
  check_solution(equations, solution, t, set_difference(fresh, t->free));

  Expr *between = make(AND, make(LESS_EQUAL, make_natural(0), s), make(LESS_EQUAL, s, t));
  Expr *q_then = to_ghosts(ghosts, swap(solution, t, s), from_ghosts(ghosts, q));
  Expr *within = quantified(FORALL, s->index, make(IMPLIES, between, q_then));
  Expr *phi_then = to_ghosts(ghosts, solution, from_ghosts(ghosts, phi));
  Expr *body = make(IMPLIES, against_zero(GREATER_EQUAL, t), make(IMPLIES, within, phi_then));
  PREMISE({l.label, l.side, quantified(FORALL, t->index, body)});
}

/* Definitions */

/* a ~ b & e = first | a ≁ b & e = second */
static Expr *two_cases(Expr *e, Kind holds, Kind fails, Expr *b, Expr *second) {
  return make(OR, make(AND, make(holds, e->a, b), make(EQUAL, e, e->a)),
              make(AND, make(fails, e->a, b), make(EQUAL, e, second)));
}

static Expr *definition(Expr *e) {
  Expr *a = e->a;
  switch (e->kind) {
  case INVERSE:
    return make(IMPLIES, against_zero(NOT_EQUAL, a),
                make(EQUAL, make(MULTIPLY, a, e), make_natural(1)));
  case ROOT:
    return make(IMPLIES, against_zero(GREATER_EQUAL, a),
                make(AND, against_zero(GREATER_EQUAL, e),
                     make(EQUAL, make_indexed(POWER, e->index, e, NULL), a)));
  case ABS: return two_cases(e, GREATER_EQUAL, LESS, make_natural(0), make(NEGATE, a, NULL));
  case MIN: return two_cases(e, LESS_EQUAL, GREATER, e->b, e->b);
  default: return two_cases(e, GREATER_EQUAL, LESS, e->b, e->b);
  }
}

static void define(void) {
  Expr *term = row("term", TERM);
  REQUIRE(is_opaque(term), "the term must be opaque");
  PREMISE({new_label(), LEFT, definition(term)});
}

// clang-format off
static const Rule RULES[] = {
  {"id", id}, {"true-right", true_right}, {"false-left", false_left},
  {"cut", cut}, {"weaken", weaken}, {"copy", copy},
  {"not-left", not_left}, {"not-right", not_right}, {"and-left", and_left},
  {"and-right", and_right}, {"or-left", or_left}, {"or-right", or_right},
  {"implies-left", implies_left}, {"implies-right", implies_right}, {"equivalence", equivalence},
  {"forall-right", forall_right}, {"exists-left", exists_left},
  {"forall-left", forall_left}, {"exists-right", exists_right},
  {"assign", assign}, {"assign-eq", assign_eq}, {"ghost", ghost}, {"swap", swap_equals},
  {"unfold", unfold}, {"dual", dual}, {"split", split}, {"dX", dX},
  {"mono", mono}, {"loop", loop}, {"con", con},
  {"dW", dW}, {"dC", dC}, {"dI", dI}, {"dG", dG}, {"solve", solve},
  {"define", define}, {"arith", witness_begin},
};
// clang-format on

const Rule *rule_named(const char *step) {
  for (const Rule *rule = RULES; rule < RULES + COUNT(RULES); rule++)
    if (same_text(rule->step, step)) return rule;
  return NULL;
}
