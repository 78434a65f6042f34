/* Witnesses: each line is a fact that holds in any state that falsifies the goal. */
#include "logic.h"

typedef enum { IS_ZERO, NOT_NEGATIVE, IS_POSITIVE } Relation;

typedef struct {
  const Polynomial *p;
  Relation relation;
} Fact;

static VECTOR(Fact) lines;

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
  const size_t begun = sum_begin();
  for (size_t left = count_items(terms); left > 0; left--) {
    const Polynomial *p = polynomial_of(as_row(next_item(&terms), TERM));
    sum_add(p, as_rational(next_item(&by)));
  }
  return sum_end(&for_witness, begun);
}

static Fact fact(void) {
  static const Kind NEGATION[] = {
      [EQUAL] = NOT_EQUAL,    [NOT_EQUAL] = EQUAL,    [GREATER_EQUAL] = LESS,
      [GREATER] = LESS_EQUAL, [LESS_EQUAL] = GREATER, [LESS] = GREATER_EQUAL};
  const Member l = as_member(attribute("at"));
  const Kind kind = l.formula->kind;
  REQUIRE(kind >= EQUAL && kind <= GREATER_EQUAL, "the formula at %u must be a comparison",
          l.label);
  const Kind holds = l.side == LEFT ? kind : NEGATION[kind];
  Expr *a = l.formula->a, *b = l.formula->b;
  const bool downward = holds == LESS || holds == LESS_EQUAL;
  const Polynomial *p = polynomial_difference(downward ? b : a, downward ? a : b);
  if (holds == EQUAL) return (Fact){p, IS_ZERO};
  if (holds == NOT_EQUAL) return (Fact){polynomial_product(&for_witness, p, p), IS_POSITIVE};
  return (Fact){p, holds == GREATER || holds == LESS ? IS_POSITIVE : NOT_NEGATIVE};
}

static Fact square(void) {
  const Polynomial *q = combination();
  return (Fact){polynomial_product(&for_witness, q, q), NOT_NEGATIVE};
}

/* With the relations in their order, a product has the least of its factors'. */
static Fact product(void) {
  Value both = attribute("lines");
  REQUIRE(count_items(both) == 2, "there must be two lines");
  const Fact f = as_line(next_item(&both)), g = as_line(both);
  return (Fact){polynomial_product(&for_witness, f.p, g.p),
                f.relation < g.relation ? f.relation : g.relation};
}

/* And a sum has the greatest. */
static Fact sum(void) {
  Value summed = attribute("lines"), by = rationals_for(summed);
  const size_t begun = sum_begin();
  Relation relation = IS_ZERO;
  for (size_t left = count_items(summed); left > 0; left--) {
    const Fact f = as_line(next_item(&summed));
    const Polynomial *rational = as_rational(next_item(&by));
    REQUIRE(constant_sign(rational) == POSITIVE, "each rational must be positive");
    sum_add(f.p, rational);
    if (f.relation > relation) relation = f.relation;
  }
  return (Fact){sum_end(&for_witness, begun), relation};
}

static Fact multiple(void) {
  const Fact f = as_line(attribute("line"));
  REQUIRE(f.relation == IS_ZERO, "the line must be an equation");
  return (Fact){polynomial_product(&for_witness, f.p, combination()), IS_ZERO};
}

void witness_begin(void) {
  lines.count = 0;
  release(&for_witness);
}

static Fact read_line(const char *element) {
  if (same_text(element, "fact")) return fact();
  if (same_text(element, "square")) return square();
  if (same_text(element, "product")) return product();
  if (same_text(element, "sum")) return sum();
  REQUIRE(same_text(element, "multiple"), "'%.40s' is no line of a witness", element);
  return multiple();
}

void witness_line(const char *element) {
  const Fact next = read_line(element);
  PUSH(lines, next);
}

void witness_end(void) {
  REQUIRE(lines.count > 0, "a witness must have a line");
  const Fact last = lines.items[lines.count - 1];
  const Sign c = constant_sign(last.p);
  REQUIRE(c != NOT_CONSTANT, "the polynomial of the last line must be a constant");
  const bool holds =
      c == ZERO ? last.relation != IS_POSITIVE : c == POSITIVE && last.relation != IS_ZERO;
  REQUIRE(!holds, "the fact of the last line must be false");
}
