/* Cofactors and barrier certificates by semidefinite programming. */
#include "auto/ode/barrier.h"

#include "arith/isolate.h"
#include "auto/ode/arithmetic.h"
#include "auto/ode/claim.h"
#include "auto/ode/darboux.h"
#include "auto/ode/positivity.h"
#include "logic/derived.h"

#include <math.h>

enum { MAX_BARRIER_DEGREE = 12, MAX_EXCLUSIONS = 2, MAX_COFACTOR_RAISE = 4 };

/* The most monomials in an identity, by effort. */
static const double MAX_MONOMIALS[] = {
    [EFFORT_QUICK] = 0, [EFFORT_NORMAL] = 130, [EFFORT_FULL] = 800};

static slong even(slong degree) {
  return degree + degree % 2;
}

static bool is_boxed(const Field *field, Exprs facts) {
  for (size_t i = 0; i < field->ring.count; i++) {
    const Range range = facts_range(field->ring.pool, facts, field->ring.atoms[i]);
    if (field->roles[i] == ATOM_STATE && !isfinite(range.high - range.low)) return false;
  }
  return true;
}

typedef struct {
  Label at, initial;
  Exprs facts;
  Effort effort;
} CofactorTask;

static bool close_darboux(const Positivity *positivity, const Search *search, Invariance invariance,
                          const Expr *cofactor) {
  if (!invariance.goal) return false;
  Pool *pool = goal_pool(invariance.goal);
  const Expr *condition =
      darboux_condition(pool, goal_expr(invariance.goal, invariance.at), cofactor);
  const Premises premises = derive_condition(invariance.goal, invariance.at, condition);
  Goal *side = derive_facts(premises.first);
  for (; condition->kind == EXPR_AND; condition = condition->part[1])
    side = prove_fact(search, side, condition->part[0]).first;
  invariance.goal = premises.second;
  return positivity_close(positivity, search, derive_past_guards(side, invariance.at),
                          invariance.at) &&
         derive_darboux(invariance, cofactor);
}

/* The polynomials are -p and p'. */
static bool try_cofactor(const Field *field, const CofactorTask *task, Goal *goal,
                         const Polynomials *known, slong degree, Budget *budget) {
  const Ring *ring = &field->ring;
  SosProgram *program = sos_new(ring);
  Polynomials basis = {0};
  field_monomials(field, &basis, degree - field_degree(field, known->items));
  const SosUnknown cofactor = sos_polynomial(program, &basis);
  const SosIdentity identity = sos_identity(program);
  sos_add_product(program, identity, cofactor, known->items);
  sos_add_known(program, identity, known->items + 1);
  const Positivity positivity = positivity_require(field, program, identity, task->facts, degree);
  bool proved = sos_solve(program, SOS_EXACT, budget);
  if (proved) {
    sos_value(program, cofactor, basis.items);
    proved = close_darboux(&positivity, budget->search, (Invariance){goal, task->at, task->initial},
                           field_term(field, basis.items));
  }
  polynomials_clear(&basis, ring);
  sos_free(program);
  return proved;
}

static Attempt search_cofactor(const Search *search, Goal *goal, void *argument) {
  const CofactorTask *task = argument;
  Pool *pool = goal_pool(goal);
  const Expr *formula = goal_expr(goal, task->at)->part[1];
  const System whole = system_of(goal, task->at);
  System system = {.pool = pool, .ode = whole.ode, .lasting = task->facts};
  const Expr *p = claim_of(pool, formula).term;
  const Expr *rate = lie_derivative(pool, p, whole.ode);
  Exprs terms = {0};
  exprs_include(pool, &terms, p);
  exprs_include(pool, &terms, rate);
  facts_add_terms(pool, task->facts, &terms);
  for (size_t i = 0; i < whole.variables.count; i++) {
    if (!expr_has_free(p, whole.variables.items[i])) continue;
    ARENA_PUSH(pool_arena(pool), system.variables, whole.variables.items[i]);
    ARENA_PUSH(pool_arena(pool), system.rates, whole.rates.items[i]);
  }
  Field field;
  if (!field_init(&field, &system, terms)) return (Attempt){0};
  /* The cofactor may depend on whatever the derivative does. */
  for (size_t i = 0; i < field.ring.count; i++) {
    if (field.roles[i] == ATOM_OPAQUE) field.roles[i] = ATOM_STATE;
    if (field.roles[i] == ATOM_STATE)
      field_frame(&field, i, facts_range(pool, task->facts, field.ring.atoms[i]));
  }
  field_frame_constants(&field, &system);
  Polynomials known = {0};
  field_read(&field, polynomials_add(&known, &field.ring), term_negated(pool, p));
  field_read(&field, polynomials_add(&known, &field.ring), rate);
  const slong least =
      FLINT_MAX(field_degree(&field, known.items), field_degree(&field, known.items + 1));
  Budget budget = budget_for(search, task->effort);
  bool proved = false;
  for (slong degree = least; !proved && degree <= even(least) + MAX_COFACTOR_RAISE &&
                             field_monomial_count(&field, degree) <= MAX_MONOMIALS[task->effort];
       degree = even(degree + 1))
    proved = try_cofactor(&field, task, goal, &known, degree, &budget);
  polynomials_clear(&known, &field.ring);
  field_clear(&field);
  return (Attempt){.verdict = proved ? VERDICT_PROVED : VERDICT_UNKNOWN};
}

bool prove_by_cofactor(const Search *search, Invariance invariance, Exprs facts, Effort effort) {
  CofactorTask task = {invariance.at, invariance.initial, facts, effort};
  const Search part = search_share(search, 0.4);
  return attempt_proved(isolate(&part, invariance.goal, search_cofactor, &task));
}

/* One way to pose the problem. Without exclusions, B' >= g*B throughout the domain. With them, B is
   negative where one holds, so B' > g*B is needed only elsewhere, and B is a strict barrier. */
typedef struct {
  Field field;
  Exprs exclusions, cofactors;
  bool bounded; /* where B' matters */
} Setting;

typedef struct {
  Label at;
  BarrierLeads leads;
  Effort effort;
  Exprs unsafe; /* conjuncts */
} BarrierTask;

typedef struct {
  SosProgram *program;
  Polynomials basis;
  SosUnknown barrier;
  Positivity start, unsafe, flow, excluded[MAX_EXCLUSIONS];
} Synthesis;

static Exprs facts_with(Pool *pool, Exprs facts, Exprs more) {
  facts = exprs_copy(pool, facts);
  for (size_t i = 0; i < more.count; i++) exprs_include(pool, &facts, more.items[i]);
  return facts;
}

static void add_number(const Ring *ring, SosProgram *program, SosIdentity identity,
                       const SosUnknown *unknown, slong number) {
  fmpq_mpoly_t constant;
  fmpq_mpoly_init(constant, ring->context);
  fmpq_mpoly_set_si(constant, number, ring->context);
  if (unknown)
    sos_add_product(program, identity, *unknown, constant);
  else
    sos_add_known(program, identity, constant);
  fmpq_mpoly_clear(constant, ring->context);
}

/* B >= 0 where the facts hold, or B <= -1 if the sign is negative. */
static Positivity require_sign(const Field *field, const Synthesis *synthesis, slong sign,
                               Exprs facts, slong degree) {
  const SosIdentity identity = sos_identity(synthesis->program);
  add_number(&field->ring, synthesis->program, identity, &synthesis->barrier, sign);
  if (sign < 0) add_number(&field->ring, synthesis->program, identity, NULL, -1);
  return positivity_require(field, synthesis->program, identity, facts, even(degree));
}

static bool require_flow(const BarrierTask *task, const Setting *setting, Synthesis *synthesis,
                         const Expr *cofactor) {
  const Field *field = &setting->field;
  const Ring *ring = &field->ring;
  Polynomials images = {0};
  fmpq_mpoly_t factor, product;
  fmpq_mpoly_init(factor, ring->context);
  fmpq_mpoly_init(product, ring->context);
  bool posed = field_read(field, factor, cofactor);
  slong degree = 0;
  for (size_t i = 0; i < synthesis->basis.count; i++) {
    fmpq_mpoly_struct *image = polynomials_add(&images, ring);
    field_derive(field, image, synthesis->basis.items + i);
    fmpq_mpoly_mul(product, factor, synthesis->basis.items + i, ring->context);
    fmpq_mpoly_sub(image, image, product, ring->context);
    degree = FLINT_MAX(degree, field_degree(field, image));
  }
  if (setting->bounded) degree = even(degree);
  posed = posed && field_monomial_count(field, degree) <= MAX_MONOMIALS[task->effort];
  if (posed) {
    const SosIdentity identity = sos_identity(synthesis->program);
    sos_add_image(synthesis->program, identity, synthesis->barrier, &images);
    if (setting->exclusions.count) add_number(ring, synthesis->program, identity, NULL, -1);
    Exprs facts = exprs_copy(ring->pool, task->leads.system->lasting);
    for (size_t i = 0; i < setting->exclusions.count; i++)
      exprs_include(ring->pool, &facts, formula_opposite(ring->pool, setting->exclusions.items[i]));
    synthesis->flow = positivity_require(field, synthesis->program, identity, facts, degree);
  }
  fmpq_mpoly_clear(factor, ring->context);
  fmpq_mpoly_clear(product, ring->context);
  polynomials_clear(&images, ring);
  return posed;
}

static bool pose(const BarrierTask *task, const Setting *setting, Synthesis *synthesis,
                 slong degree, const Expr *cofactor) {
  const System *system = task->leads.system;
  const Field *field = &setting->field;
  Pool *pool = system->pool;
  field_monomials(field, &synthesis->basis, degree);
  synthesis->barrier = sos_polynomial(synthesis->program, &synthesis->basis);
  if (!require_flow(task, setting, synthesis, cofactor)) return false;
  synthesis->start = require_sign(field, synthesis, 1, system->initial, degree);
  synthesis->unsafe =
      require_sign(field, synthesis, -1, facts_with(pool, system->lasting, task->unsafe), degree);
  for (size_t i = 0; i < setting->exclusions.count; i++) {
    const Exprs one = {setting->exclusions.items + i, 1, 1};
    synthesis->excluded[i] =
        exprs_have(task->unsafe, one.items[0])
            ? synthesis->unsafe
            : require_sign(field, synthesis, -1, facts_with(pool, system->lasting, one), degree);
  }
  return true;
}

static bool close_strictly(const Search *search, const Setting *setting, const Synthesis *synthesis,
                           Invariance invariance, const Expr *cofactor) {
  if (!invariance.goal) return false;
  Pool *pool = goal_pool(invariance.goal);
  const Label at = invariance.at;
  const Expr *box = goal_expr(invariance.goal, at);
  const Expr *barrier = box->part[1]->part[0];
  const Premises premises = derive_condition(invariance.goal, at, barrier_condition(pool, box));
  const Premises boundary = derive_at(derive_facts(premises.first), RULE_IMPLIES_RIGHT, at);
  Goal *goal = boundary.first;
  for (size_t i = 0; i < setting->exclusions.count; i++) {
    const Premises cut = derive_cut(goal, setting->exclusions.items[i]);
    const Premises negative = positivity_conclude(&synthesis->excluded[i], search, cut.second,
                                                  compare_to_zero(pool, barrier, EXPR_LESS));
    if (!DERIVE_SUM(negative.first, {.fact = negative.added}, {.fact = boundary.added}))
      return false;
    goal = cut.first;
  }
  const Expr *rate = lie_derivative(pool, barrier, box->part[0]);
  const Expr *rises = expr_make(pool, EXPR_GREATER, rate, term_product(pool, cofactor, barrier));
  const Premises flow = positivity_conclude(&synthesis->flow, search, goal, rises);
  invariance.goal = premises.second;
  return DERIVE_SUM(flow.first, {.fact = flow.added}, {.fact = at},
                    {.fact = boundary.added, .factor = cofactor}) &&
         derive_barrier(invariance);
}

static bool certify(const Search *search, Goal *goal, Label at, const Setting *setting,
                    Synthesis *synthesis, const Expr *cofactor) {
  Pool *pool = goal_pool(goal);
  sos_value(synthesis->program, synthesis->barrier, synthesis->basis.items);
  const Expr *barrier = field_term(&setting->field, synthesis->basis.items);
  const Expr *invariant = compare_to_zero(pool, barrier, EXPR_GREATER_EQUAL);
  const Premises cut = derive_differential_cut(goal, at, invariant);
  const Premises start = derive_start(cut.first, at);
  const Invariance invariance = {start.second, at, start.added};
  Goal *end = derive_facts(derive_next(cut.second, RULE_DW, at));
  const Premises negative = positivity_conclude(&synthesis->unsafe, search, end,
                                                compare_to_zero(pool, barrier, EXPR_LESS));
  return DERIVE_SUM(negative.first, {.fact = negative.added},
                    {.fact = goal_find_fact(end, invariant)}) &&
         positivity_close(&synthesis->start, search, derive_facts(start.first), start.added) &&
         (setting->exclusions.count
              ? close_strictly(search, setting, synthesis, invariance, cofactor)
              : close_darboux(&synthesis->flow, search, invariance, cofactor));
}

static bool try_barrier(const BarrierTask *task, Goal *goal, const Setting *setting, slong degree,
                        const Expr *cofactor, Budget *budget) {
  if (field_monomial_count(&setting->field, degree) > MAX_MONOMIALS[task->effort]) return false;
  Synthesis synthesis = {.program = sos_new(&setting->field.ring)};
  Budget share = budget_share(budget, 0.5);
  const bool solved = pose(task, setting, &synthesis, degree, cofactor) &&
                      sos_solve(synthesis.program, SOS_EXACT, &share);
  budget_return(budget, &share);
  const bool proved =
      solved && certify(budget->search, goal, task->at, setting, &synthesis, cofactor);
  polynomials_clear(&synthesis.basis, &setting->field.ring);
  sos_free(synthesis.program);
  return proved;
}

static double magnitude(Range range) {
  return fmax(fabs(range.low), fabs(range.high));
}

static bool stays_near(const BarrierLeads *leads) {
  const Simulation *simulation = leads->simulation;
  double start = 1, reach = 0;
  for (size_t i = 0; i < leads->system->variables.count; i++) {
    const Expr *variable = leads->system->variables.items[i];
    start = fmax(start, magnitude(simulation_range(simulation, &simulation->starts, variable)));
    reach = fmax(reach, magnitude(simulation_range(simulation, &simulation->states, variable)));
  }
  return simulation->starts.count > 0 && reach < 30 * start && start < 1e6;
}

/* Centres the field on the domain, or else on the states that are reached if `around_states`. */
static void frame_states(Field *field, const BarrierLeads *leads, bool around_states) {
  const Simulation *simulation = leads->simulation;
  const Points *points = around_states ? &simulation->states : &simulation->starts;
  double widest = 0;
  for (size_t i = 0; i < leads->system->variables.count; i++) {
    const Range range = simulation_range(simulation, points, leads->system->variables.items[i]);
    widest = fmax(widest, range.high - range.low);
  }
  for (size_t i = 0; i < field->ring.count; i++) {
    if (field->roles[i] != ATOM_STATE) continue;
    Range range = facts_range(field->ring.pool, leads->system->lasting, field->ring.atoms[i]);
    if (!isfinite(range.high - range.low)) {
      range = simulation_range(simulation, points, field->ring.atoms[i]);
      const double size = widest < 100 ? fmax(1, magnitude(range)) : 1;
      range = around_states ? (Range){range.low - widest / 8, range.high + widest / 8}
                            : (Range){-size, size};
    }
    field_frame(field, i, range);
  }
}

/* The sum of the squares of these polynomials, one for each atom, over the field's states. */
static const Expr *square_norm(const Field *field, const Polynomials *components, bool restored) {
  Pool *pool = field->ring.pool;
  const Expr *sum = expr_integer(pool, 0);
  for (size_t i = 0; i < field->ring.count; i++) {
    if (field->roles[i] != ATOM_STATE) continue;
    const fmpq_mpoly_struct *component = components->items + i;
    const Expr *term = restored ? ring_term(&field->ring, component) : field_term(field, component);
    sum = term_sum(pool, sum, expr_power(pool, term, 2));
  }
  return sum;
}

/* The outside of a ball round the states that are reached. */
static const Expr *beyond_reach(const Field *field, const Simulation *simulation) {
  const Expr *norm = square_norm(field, &field->outward, true);
  const double farthest = fmax(simulation_range(simulation, &simulation->states, norm).high, 0.1);
  const Expr *radius = simplest_term(field->ring.pool, (Range){2.5 * farthest, 3 * farthest});
  return expr_make(field->ring.pool, EXPR_GREATER, norm, radius);
}

/* Numbers on the scale of the flow's speed at the start. */
static void add_rates(Setting *setting, const Simulation *simulation) {
  static const double SHARES[] = {1, 0.2, 5, 0.04};
  Pool *pool = setting->field.ring.pool;
  const Expr *norm = square_norm(&setting->field, &setting->field.rates, false);
  const Range squares = simulation_range(simulation, &simulation->starts, norm);
  double speed = (sqrt(squares.low) + sqrt(squares.high)) / 2;
  if (!(speed > 1e-6 && speed < 1e3)) speed = 1;
  for (size_t i = 0; i < COUNT_OF(SHARES); i++)
    exprs_include(pool, &setting->cofactors,
                  simplest_term(pool, (Range){-1.4 * speed * SHARES[i], -0.7 * speed * SHARES[i]}));
}

static bool setting_init(Setting *setting, const BarrierTask *task, bool fenced) {
  const System *system = task->leads.system;
  Pool *pool = system->pool;
  Exprs terms = {0};
  facts_add_terms(pool, task->unsafe, &terms);
  for (size_t i = 0; i < system->initial.count; i++)
    if (set_meets(system->initial.items[i]->free, system->changing))
      facts_add_terms(pool, (Exprs){system->initial.items + i, 1, 1}, &terms);
  *setting = (Setting){0};
  if (!field_init(&setting->field, system, terms)) return false;
  const bool boxed = is_boxed(&setting->field, system->lasting);
  const bool needs_fence = fenced && !boxed && stays_near(&task->leads);
  const bool simple = task->unsafe.count == 1 && expr_is_comparison(task->unsafe.items[0]) &&
                      claim_is_inequality(claim_of(pool, task->unsafe.items[0]));
  if (fenced ? !boxed && !needs_fence && !simple : boxed && task->effort < EFFORT_FULL) {
    field_clear(&setting->field);
    return false;
  }
  setting->bounded = boxed || needs_fence;
  frame_states(&setting->field, &task->leads, needs_fence);
  field_frame_constants(&setting->field, system);
  if (needs_fence)
    exprs_include(pool, &setting->exclusions,
                  beyond_reach(&setting->field, task->leads.simulation));
  if (fenced && simple) exprs_include(pool, &setting->exclusions, task->unsafe.items[0]);
  if (fenced || !boxed) add_rates(setting, task->leads.simulation);
  if (!fenced) {
    for (long number = -1; number <= 1; number++)
      exprs_include(pool, &setting->cofactors, expr_integer(pool, number));
    setting->cofactors = facts_with(pool, setting->cofactors, task->leads.cofactors);
  }
  return true;
}

static Attempt search_barrier(const Search *search, Goal *goal, void *argument) {
  const BarrierTask *task = argument;
  Setting settings[2];
  size_t count = 0;
  count += setting_init(&settings[count], task, true);
  count += setting_init(&settings[count], task, false);
  Budget budget = budget_for(search, task->effort);
  budget.steps *= 2;
  bool proved = false;
  for (slong degree = 1; !proved && degree <= MAX_BARRIER_DEGREE; degree += degree < 4 ? 1 : 2)
    for (size_t i = 0; i < count; i++)
      for (size_t j = 0; !proved && j < settings[i].cofactors.count && !search_expired(search); j++)
        proved =
            try_barrier(task, goal, &settings[i], degree, settings[i].cofactors.items[j], &budget);
  for (size_t i = 0; i < count; i++) field_clear(&settings[i].field);
  return (Attempt){.verdict = proved ? VERDICT_PROVED : VERDICT_UNKNOWN};
}

bool prove_by_barrier(const Search *search, Goal *goal, Label at, BarrierLeads leads,
                      Effort effort) {
  Pool *pool = goal_pool(goal);
  const Expr *unsafe = formula_opposite(pool, goal_expr(goal, at)->part[1]);
  BarrierTask task = {at, leads, effort, formula_operands(pool, unsafe, EXPR_AND)};
  const Search part = search_share(search, 0.7);
  return attempt_proved(isolate(&part, goal, search_barrier, &task));
}
