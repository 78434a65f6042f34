/* Sum-of-squares programs, and closing goals by them and by subdivision. */
#include "arith/isolate.h"
#include "arith/squares/nonlinear.h"
#include "arith/squares/sos.h"
#include "support/clock.h"
#include "tests/support/fixture.h"

#include <math.h>
#include <signal.h>
#include <unistd.h>

static const Search UNHURRIED = {INFINITY};

/* Polynomials in x and y. */
typedef struct {
  Fixture *fixture;
  Ring ring;
  Polynomials all;
  SosProgram *program;
  SosIdentity identity;
} Bench;

static void bench_init(Bench *bench, Fixture *fixture) {
  *bench = (Bench){.fixture = fixture};
  const Expr *both = term_of(fixture, "x + y");
  assert_true(ring_init_for(&bench->ring, fixture->pool, &both, 1));
  bench->program = sos_new(&bench->ring);
  bench->identity = sos_identity(bench->program);
}

static void bench_clear(Bench *bench) {
  sos_free(bench->program);
  polynomials_clear(&bench->all, &bench->ring);
  ring_clear(&bench->ring);
}

/* Good until the next. */
static fmpq_mpoly_struct *polynomial_of(Bench *bench, const char *text) {
  fmpq_mpoly_struct *polynomial = polynomials_add(&bench->all, &bench->ring);
  assert_true(ring_read(&bench->ring, polynomial, term_of(bench->fixture, text)));
  return polynomial;
}

static bool solve(Bench *bench, SosPrecision precision) {
  Budget budget = budget_for(&UNHURRIED, EFFORT_NORMAL);
  return sos_solve(bench->program, precision, &budget);
}

static void assert_adds_up(Bench *bench, const Squares *squares, const char *text) {
  Pool *pool = bench->fixture->pool;
  const Expr *sum = expr_integer(pool, 0);
  for (size_t i = 0; i < squares->roots.count; i++) {
    assert_true(fmpq_sgn(squares->weights.items + i) > 0);
    const Expr *square = expr_power(pool, ring_term(&bench->ring, squares->roots.items + i), 2);
    const Expr *weight = expr_rational(pool, squares->weights.items + i);
    sum = expr_make(pool, EXPR_ADD, sum, expr_make(pool, EXPR_MULTIPLY, weight, square));
  }
  assert_true(term_equivalent(pool, sum, term_of(bench->fixture, text)));
}

static void sums_of_squares_are_found_exactly_even_if_they_have_zeros(void **state) {
  static const char *const SUMS[] = {
      "2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4",
      "(1 + x^2 + y^2)^4 + 0.37*x^3*y^4 - x*y",
      "(x - 2*y + 1)^2 + (x*y - 3)^2",
      "(x^3 - 2)^2 + (y - x^2)^2",
  };
  for (size_t i = 0; i < COUNT_OF(SUMS); i++) {
    Bench bench;
    bench_init(&bench, *state);
    sos_add_known(bench.program, bench.identity, polynomial_of(&bench, SUMS[i]));
    const SosUnknown squares = sos_subtract_squares(bench.program, bench.identity);
    assert_true(solve(&bench, SOS_EXACT));
    assert_adds_up(&bench, sos_decomposition(bench.program, squares), SUMS[i]);
    bench_clear(&bench);
  }
}

static void motzkins_polynomial_has_a_small_basis_and_is_no_sum_of_squares(void **state) {
  Bench bench;
  bench_init(&bench, *state);
  sos_add_known(bench.program, bench.identity,
                polynomial_of(&bench, "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1"));
  Polynomials basis = sos_suitable_basis(bench.program, bench.identity);
  assert_int_equal(basis.count, 4);
  polynomials_clear(&basis, &bench.ring);
  sos_subtract_squares(bench.program, bench.identity);
  assert_false(solve(&bench, SOS_EXACT));
  assert_int_equal(sos_failure(bench.program), SOS_INFEASIBLE);
  bench_clear(&bench);
}

/* x^2 + 13*x + 14 - c*(x + 1) is a sum of squares just if |c - 11| <= 2*2^(1/2). */
static void a_free_unknown_is_solved_for_at_either_precision(void **state) {
  for (SosPrecision precision = SOS_FLOATING; precision <= SOS_EXACT; precision++) {
    Bench bench;
    bench_init(&bench, *state);
    const SosUnknown c =
        sos_polynomial(bench.program, &(Polynomials){polynomial_of(&bench, "1"), 1, 1});
    sos_add_known(bench.program, bench.identity, polynomial_of(&bench, "x^2 + 13*x + 14"));
    sos_add_image(bench.program, bench.identity, c,
                  &(Polynomials){polynomial_of(&bench, "-x - 1"), 1, 1});
    sos_subtract_squares(bench.program, bench.identity);
    assert_true(solve(&bench, precision));
    fmpq_mpoly_struct *value = polynomial_of(&bench, "0");
    sos_value(bench.program, c, value);
    assert_true(fabs(fmpq_get_d(value->content) - 11) < sqrt(8));
    bench_clear(&bench);
  }
}

static void a_program_beyond_its_budget_is_not_started(void **state) {
  Bench bench;
  bench_init(&bench, *state);
  sos_add_known(bench.program, bench.identity, polynomial_of(&bench, "(1 + x^2 + y^2 + x)^12"));
  sos_subtract_squares(bench.program, bench.identity);
  Budget budget = budget_for(&UNHURRIED, EFFORT_QUICK);
  assert_false(sos_solve(bench.program, SOS_EXACT, &budget));
  assert_int_equal(sos_failure(bench.program), SOS_TOO_COSTLY);
  bench_clear(&bench);
}

/* For ⊢ a & b & … -> c, with comparisons for a, b and c. */
static bool close_implication(const Search *search, Goal *root) {
  Label labels[16] = {1};
  Premises premises = derive_at(root, RULE_IMPLIES_RIGHT, 1);
  size_t count = 1;
  Goal *goal = root;
  for (; premises.applied; premises = derive_at(goal, RULE_AND_LEFT, premises.added)) {
    goal = premises.first;
    labels[count++] = premises.added;
  }
  const bool closed = nonlinear_close(search, goal, labels, count, EFFORT_NORMAL);
  if (closed) assert_null(goal_first_open(root));
  if (!closed) assert_null(goal->step);
  return closed;
}

static void each_method_closes_its_kind_of_goal(void **state) {
  static const char *const GOALS[] = {
      /* simplification */
      "x <= y & y <= x + z & z = 0 -> x = y",
      "c > 0 & a*c <= b*c -> a <= b",
      /* identities: with products, an ideal, a multiplier, and kernels */
      "x >= 0 & y >= 0 & z >= 0 -> (x + y)*(y + z)*(z + x) >= 8*x*y*z",
      "x + y + z = 1 & x^2 + y^2 + z^2 = 2 & x^3 + y^3 + z^3 = 3 -> x^4 + y^4 + z^4 = 25/6",
      "x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2",
      "(a^2 + b^2 + c^2)^2 >= 3*(a^3*b + b^3*c + c^3*a)",
      /* equations that an identity teaches */
      "x^2 + x*y + y^2 + z^4 <= 0 -> x + y + z = 0",
      /* coordinates */
      "(x - 3)^2 + (y - 15)^16 <= 2 -> x*y < 70.1",
      "0.000001*x^4 + 40000*y^2 + 0.3*x^2*y - 0.002*x + 7 > 0",
      /* factors and roots */
      "x^3 - 2 >= 0 -> x^6 - x^3 - 2 >= 0",
      "x^5 - x - 1 = 0 & x < 2 -> x > 1.1673039782614186842",
      /* opaque terms as atoms */
      "abs(x)^2 + (1/y)^2 >= 2*abs(x)/y",
  };
  for (size_t i = 0; i < COUNT_OF(GOALS); i++)
    if (!close_implication(&UNHURRIED, goal_of(*state, GOALS[i]))) fail_msg("open: %s", GOALS[i]);
}

static void a_goal_that_is_only_just_false_is_left_as_it_was(void **state) {
  static const char *const GOALS[] = {
      "x^2 + y^2 > 0",
      "x^2 != 2",
      "x^2 - 2*x*y + 0.99999999999999999999*y^2 >= 0",
      "x^5 - x - 1 = 0 -> x > 1.1673039782614186843",
      "x*y >= 0 & x >= 0 -> y >= 0",
      "abs(x) >= 0",
  };
  for (size_t i = 0; i < COUNT_OF(GOALS); i++)
    if (close_implication(&UNHURRIED, goal_of(*state, GOALS[i]))) fail_msg("closed: %s", GOALS[i]);
}

static const char *random_quadratic(Arena *arena, uint64_t *seed) {
  static const char *const MONOMIALS[] = {"x", "y", "z", "x*y", "y*z", "x^2", "z^2"};
  const char *text = "0";
  for (size_t i = 0; i < COUNT_OF(MONOMIALS); i++)
    text = arena_format(arena, "%s + (%d)*%s", text, (int)random_below(seed, 7) - 3, MONOMIALS[i]);
  return text;
}

/* Each is tight at the origin, so that taking anything off it makes it false. Most are also
   tight at irrational points, where recovering the exact face can fail. */
static void tight_goals_from_random_witnesses_are_nearly_all_closed(void **state) {
  Fixture *fixture = *state;
  Arena *arena = pool_arena(fixture->pool);
  uint64_t seed = 1;
  unsigned closed = 0;
  for (int i = 0; i < 12; i++) {
    const char *parts[3];
    for (size_t j = 0; j < COUNT_OF(parts); j++) parts[j] = random_quadratic(arena, &seed);
    const char *goal =
        arena_format(arena, "1 + %s >= 0 -> (%s)^2 + (%s)^2 + (x - y)^2*(1 + %s) >= 0", parts[0],
                     parts[1], parts[2], parts[0]);
    closed += close_implication(&UNHURRIED, goal_of(fixture, goal));
    assert_false(
        close_implication(&UNHURRIED, goal_of(fixture, arena_format(arena, "%s.001", goal))));
  }
  assert_in_range(closed, 11, 12);
}

/* A routine that only CSDP calls, in place of that of LAPACK: it fails as the environment says. */
void dtrtri_(const char *triangle, const char *unit, const int *size, double *matrix,
             const int *stride, int *status);
void dtrti2_(const char *triangle, const char *unit, const int *size, double *matrix,
             const int *stride, int *status, size_t triangle_length, size_t unit_length);

void dtrtri_(const char *triangle, const char *unit, const int *size, double *matrix,
             const int *stride, int *status) {
  const char *fault = getenv("SOLVER_FAULT");
  if (fault && fault[0] == 'e') _exit(0);
  if (fault && fault[0] == 'k') raise(SIGKILL);
  dtrti2_(triangle, unit, size, matrix, stride, status, 1, 1);
}

static Attempt prove_with_fault(const Search *search, Goal *goal, void *fault) {
  setenv("SOLVER_FAULT", fault, 1);
  return (Attempt){.verdict = close_implication(search, goal) ? VERDICT_PROVED : VERDICT_UNKNOWN};
}

static void a_solver_that_exits_or_is_killed_costs_only_that_goal(void **state) {
  const Search search = {clock_seconds() + 600};
  Goal *goal = goal_of(*state, "x^4 + y^4 + 1 > x*y");
  assert_int_equal(isolate(&search, goal, prove_with_fault, "exit").verdict, VERDICT_CRASHED);
  assert_int_equal(isolate(&search, goal, prove_with_fault, "kill").verdict, VERDICT_CRASHED);
  assert_null(goal->step);
  assert_int_equal(isolate(&search, goal, prove_with_fault, "none").verdict, VERDICT_PROVED);
  assert_null(goal_first_open(goal));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(sums_of_squares_are_found_exactly_even_if_they_have_zeros),
      FIXTURE_TEST(motzkins_polynomial_has_a_small_basis_and_is_no_sum_of_squares),
      FIXTURE_TEST(a_free_unknown_is_solved_for_at_either_precision),
      FIXTURE_TEST(a_program_beyond_its_budget_is_not_started),
      FIXTURE_TEST(each_method_closes_its_kind_of_goal),
      FIXTURE_TEST(a_goal_that_is_only_just_false_is_left_as_it_was),
      FIXTURE_TEST(tight_goals_from_random_witnesses_are_nearly_all_closed),
      FIXTURE_TEST(a_solver_that_exits_or_is_killed_costs_only_that_goal),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
