/* What unit tests share: a pool for each test, expressions from text, and seeded randomness. */
#ifndef TESTS_SUPPORT_FIXTURE_H
#define TESTS_SUPPORT_FIXTURE_H

#include "logic/derivation.h"
#include "tests/support/cmocka.h"

typedef struct {
  Pool *pool;
  VECTOR(Derivation *) derivations;
} Fixture;

int fixture_setup(void **state);
int fixture_teardown(void **state);

/* A test whose state is a Fixture. */
#define FIXTURE_TEST(test) cmocka_unit_test_setup_teardown(test, fixture_setup, fixture_teardown)

/* These fail the test if the text does not parse. */
const Expr *formula_of(Fixture *fixture, const char *text);
const Expr *term_of(Fixture *fixture, const char *text);

/* The root of a new derivation of the formula. */
Goal *goal_of(Fixture *fixture, const char *text);

/* Requires that the expression is there and prints as the text. */
void assert_prints(Fixture *fixture, const Expr *expr, const char *text);

/* The next number below `bound` in the sequence that the seed stands in. */
uint32_t random_below(uint64_t *seed, uint32_t bound);

#endif
