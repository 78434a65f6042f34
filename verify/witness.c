/* Witnesses: each line is a fact that holds in any state that falsifies the goal. */
#include "witness.h"

#include "attribute.h"
#include "polynomial.h"

#include <string.h>

typedef enum { ZERO, NOT_NEGATIVE, POSITIVE } Sign;

typedef struct {
  const Polynomial *p;
  Sign sign;
} Fact;

static VECTOR(Fact) lines;
static Arena arena; /* their polynomials */

static Fact as_line(Value value) {
  const uint32_t number = as_natural(value);
  REQUIRE(number >= 1 && number <= lines.count, "'%s' must name earlier lines", value.attribute);
  return lines.items[number - 1];
}

/* The list `by`, which goes with the other. */
static Value rationals_for(Value other) {
  const Value by = attribute("by");
  REQUIRE(count_items(by) == count_items(other), "'by' must be as long as '%s'", other.attribute);
  return by;
}

static const Polynomial *combination(void) {
  Value terms = attribute("terms"), by = rationals_for(terms);
  const size_t sum = sum_begin();
  for (size_t left = count_items(terms); left > 0; left--) {
    const Polynomial *p = polynomial_of(as_row(next_item(&terms), TERM));
    sum_add(p, as_rational(next_item(&by), &arena));
  }
  return sum_end(&arena, sum);
}

static Fact fact(void) {
  static const Kind NEGATION[] = {
      [EQUAL] = NOT_EQUAL,    [NOT_EQUAL] = EQUAL,    [GREATER_EQUAL] = LESS,
      [GREATER] = LESS_EQUAL, [LESS_EQUAL] = GREATER, [LESS] = GREATER_EQUAL};
  const Member l = as_member(attribute("at"));
  REQUIRE(is_comparison(l.formula), "the formula at %u must be a comparison", l.label);
  const Kind holds = l.side == LEFT ? l.formula->kind : NEGATION[l.formula->kind];
  Expr *a = l.formula->a, *b = l.formula->b;
  const bool downward = holds == LESS || holds == LESS_EQUAL;
  const Polynomial *p = polynomial_difference(&arena, downward ? b : a, downward ? a : b);
  if (holds == EQUAL) return (Fact){p, ZERO};
  if (holds == NOT_EQUAL) return (Fact){polynomial_product(&arena, p, p), POSITIVE};
  return (Fact){p, holds == GREATER || holds == LESS ? POSITIVE : NOT_NEGATIVE};
}

static Fact square(void) {
  const Polynomial *q = combination();
  return (Fact){polynomial_product(&arena, q, q), NOT_NEGATIVE};
}

/* With the signs in their order, a product has the least of its factors'. */
static Fact product(void) {
  Value both = attribute("lines");
  REQUIRE(count_items(both) == 2, "there must be two lines");
  const Fact f = as_line(next_item(&both)), g = as_line(both);
  return (Fact){polynomial_product(&arena, f.p, g.p), f.sign < g.sign ? f.sign : g.sign};
}

/* And a sum has the greatest. */
static Fact sum(void) {
  Value summed = attribute("lines"), by = rationals_for(summed);
  const size_t begun = sum_begin();
  Sign sign = ZERO;
  for (size_t left = count_items(summed); left > 0; left--) {
    const Fact f = as_line(next_item(&summed));
    const Polynomial *rational = as_rational(next_item(&by), &arena);
    REQUIRE(constant_sign(rational) > 0, "each rational must be positive");
    sum_add(f.p, rational);
    if (f.sign > sign) sign = f.sign;
  }
  return (Fact){sum_end(&arena, begun), sign};
}

static Fact multiple(void) {
  const Fact f = as_line(attribute("line"));
  REQUIRE(f.sign == ZERO, "the line must be an equation");
  return (Fact){polynomial_product(&arena, f.p, combination()), ZERO};
}

void witness_begin(void) {
  lines.count = 0;
  arena_release(&arena);
}

void witness_line(const char *element) {
  static const struct {
    const char *element;
    Fact (*read)(void);
  } KINDS[] = {{"fact", fact},
               {"square", square},
               {"product", product},
               {"sum", sum},
               {"multiple", multiple}};
  size_t i = 0;
  while (i < COUNT(KINDS) && strcmp(KINDS[i].element, element) != 0) i++;
  REQUIRE(i < COUNT(KINDS), "'%.40s' is no line of a witness", element);
  const Fact next = KINDS[i].read();
  PUSH(lines, next);
}

void witness_end(void) {
  REQUIRE(lines.count > 0, "a witness must have a line");
  const Fact last = lines.items[lines.count - 1];
  REQUIRE(is_constant(last.p), "the polynomial of the last line must be a constant");
  const int c = constant_sign(last.p);
  const bool holds = last.sign == ZERO ? c == 0 : last.sign == POSITIVE ? c > 0 : c >= 0;
  REQUIRE(!holds, "the fact of the last line must be false");
}

void witness_release(void) {
  RELEASE(lines);
  arena_release(&arena);
}
