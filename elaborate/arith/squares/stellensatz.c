/* Looking for a Positivstellensatz identity of one shape, and writing it as a witness. */
#include "arith/squares/stellensatz.h"

#include "arith/squares/sos.h"
#include "arith/squares/symmetry.h"

enum { MAX_LESSONS = 12, MAX_BASIS = 3000 };

/* The empty product has the sum of squares that stands alone. */
static const Product ONE = {.relation = RELATION_POSITIVE};

typedef struct {
  const Product *product;
  SosUnknown multiplier;
} Summand;

typedef struct {
  Constraints *system;
  const Frame *frame;
  const Ring *ring; /* the frame's */
  Symmetry symmetry;
  SosProgram *program;
  SosIdentity identity;
  VECTOR(Summand) summands;
} Identity;

static void multiply_out(const Identity *identity, const Product *product, fmpq_mpoly_t result) {
  fmpq_mpoly_one(result, identity->ring->context);
  for (size_t i = 0; i < product->count; i++)
    fmpq_mpoly_mul(result, result, identity->frame->facts.items + product->facts[i],
                   identity->ring->context);
}

static void add_summand(Identity *identity, const Product *product, const fmpq_mpoly_t factor,
                        const Polynomials *basis) {
  const SosUnknown multiplier = product->relation == RELATION_ZERO
                                    ? sos_polynomial(identity->program, basis)
                                    : sos_squares(identity->program, basis);
  sos_add_product(identity->program, identity->identity, multiplier, factor);
  PUSH(identity->summands, (Summand){product, multiplier});
}

/* A monomial that an equation can rewrite to lower ones is not needed in a square. */
static void drop_reducible(const Identity *identity, Polynomials *basis) {
  const Ring *ring = identity->ring;
  ulong *leading = allocate(2 * ring_width(ring), sizeof *leading);
  ulong *own = leading + ring_width(ring);
  bool *reducible = allocate(basis->count + 1, sizeof *reducible);
  for (size_t i = 0; i < identity->system->facts.count; i++) {
    if (identity->system->facts.items[i].relation != RELATION_ZERO) continue;
    fmpq_mpoly_get_term_exp_ui(leading, identity->frame->facts.items + i, 0, ring->context);
    for (size_t j = 0; j < basis->count; j++) {
      fmpq_mpoly_get_term_exp_ui(own, basis->items + j, 0, ring->context);
      size_t variable = 0;
      while (variable < ring->count && leading[variable] <= own[variable]) variable++;
      reducible[j] = reducible[j] || variable == ring->count;
    }
  }
  polynomials_remove(basis, ring, reducible);
  free(reducible);
  free(leading);
}

/* Moves the members of one class out of the basis. */
static Polynomials take_class(const Identity *identity, Polynomials *basis, uint64_t class) {
  Polynomials members = {0};
  size_t kept = 0;
  for (size_t i = 0; i < basis->count; i++) {
    if (symmetry_class(&identity->symmetry, identity->ring, basis->items + i) == class)
      PUSH(members, basis->items[i]);
    else
      basis->items[kept++] = basis->items[i];
  }
  basis->count = kept;
  return members;
}

/* Gives the product its multipliers, using up the basis. A strict product gets a plain number as
   well, whose being positive shows that the identity closes the goal. */
static void add_multipliers(Identity *identity, const Product *product, Polynomials *basis) {
  const Ring *ring = identity->ring;
  const bool equation = product->relation == RELATION_ZERO;
  fmpq_mpoly_t factor;
  fmpq_mpoly_init(factor, ring->context);
  multiply_out(identity, product, factor);
  if (!equation) drop_reducible(identity, basis);
  for (bool more = basis->count > 0; more; more = basis->count > 0 && !equation) {
    const uint64_t class =
        symmetry_class(&identity->symmetry, ring, equation ? factor : basis->items);
    Polynomials members = take_class(identity, basis, class);
    add_summand(identity, product, factor, &members);
    if (product->relation == RELATION_POSITIVE && members.count > 1 &&
        fmpq_mpoly_is_one(members.items, ring->context))
      add_summand(identity, product, factor, &(Polynomials){members.items, 1, 1});
    polynomials_clear(&members, ring);
  }
  polynomials_clear(basis, ring);
  fmpq_mpoly_clear(factor, ring->context);
}

static bool build_program(Identity *identity, const Shape *shape, Budget *budget) {
  const Ring *ring = identity->ring;
  for (size_t i = 0; i < identity->system->facts.count; i++)
    symmetry_keep(&identity->symmetry, ring, identity->frame->facts.items + i,
                  identity->system->facts.items[i].relation == RELATION_ZERO);
  for (size_t i = 0; i < shape->products.count; i++) {
    const Product *product = &shape->products.items[i];
    const double size = count_monomials(ring, product->degree, product->limits);
    const double pairs = product->relation == RELATION_ZERO ? 0 : size * size;
    if (size > MAX_BASIS || !budget_spend(budget, 3 + 3 * size + pairs / 10)) return false;
    Polynomials basis = {0};
    polynomials_add_monomials(&basis, ring, product->degree, product->limits);
    add_multipliers(identity, product, &basis);
  }
  Polynomials basis = sos_suitable_basis(identity->program, identity->identity);
  add_multipliers(identity, &ONE, &basis);
  return true;
}

/* `line`, or nothing if it is 0, times the facts of the product. */
static LineNumber times_product(const Identity *identity, LineNumber line, const Product *product) {
  for (size_t i = 0; i < product->count; i++) {
    const LineNumber fact = identity->system->facts.items[product->facts[i]].line;
    line = line ? witness_product(identity->system->witness, line, fact) : fact;
  }
  return line;
}

/* A sum to be: the weights are borrowed. */
typedef struct {
  VECTOR(LineNumber) lines;
  VECTOR(fmpq) weights;
} Sum;

static void sum_add(Sum *sum, LineNumber line, const fmpq *weight) {
  PUSH(sum->lines, line);
  PUSH(sum->weights, weight ? *weight : (fmpq){1, 1});
}

static LineNumber sum_finish(Sum *sum, Witness *witness) {
  const size_t count = sum->lines.count;
  const LineNumber line =
      count ? witness_sum(witness, sum->lines.items, sum->weights.items, count) : 0;
  free(sum->lines.items);
  free(sum->weights.items);
  return line;
}

static void write_multiple(const Identity *identity, const Summand *summand, Sum *total) {
  fmpq_mpoly_t multiplier;
  fmpq_mpoly_init(multiplier, identity->ring->context);
  sos_value(identity->program, summand->multiplier, multiplier);
  const LineNumber equation = times_product(identity, 0, summand->product);
  if (!fmpq_mpoly_is_zero(multiplier, identity->ring->context))
    sum_add(total,
            witness_multiple(identity->system->witness, equation, identity->ring, multiplier),
            NULL);
  fmpq_mpoly_clear(multiplier, identity->ring->context);
}

/* Adds the summand without the square of `omitted`. A number that stands alone is left out too,
   which leaves the total negative. */
static void write_squares(const Identity *identity, const Summand *summand,
                          const fmpq_mpoly_struct *omitted, Sum *total) {
  Witness *witness = identity->system->witness;
  const Product *product = summand->product;
  const Squares *squares = sos_decomposition(identity->program, summand->multiplier);
  Sum own = {0};
  for (size_t i = 0; i < squares->roots.count; i++) {
    const fmpq_mpoly_struct *root = squares->roots.items + i;
    if (root == omitted) continue;
    if (!fmpq_mpoly_is_one(root, identity->ring->context))
      sum_add(product->count ? &own : total, witness_square(witness, identity->ring, root),
              squares->weights.items + i);
    else if (product->count > 0)
      sum_add(total, times_product(identity, 0, product), squares->weights.items + i);
  }
  const LineNumber multiplier = sum_finish(&own, witness);
  if (multiplier) sum_add(total, times_product(identity, multiplier, product), NULL);
}

static LineNumber write_identity(const Identity *identity, const fmpq_mpoly_struct *omitted) {
  Sum total = {0};
  for (size_t i = 0; i < identity->summands.count; i++) {
    const Summand *summand = &identity->summands.items[i];
    if (summand->product->relation == RELATION_ZERO)
      write_multiple(identity, summand, &total);
    else
      write_squares(identity, summand, omitted, &total);
  }
  return sum_finish(&total, identity->system->witness);
}

/* One square of the identity, which says that root = 0, or root * product = 0 if that is weak. */
typedef struct {
  const Product *product;
  const fmpq_mpoly_struct *root;
  const fmpq *weight;
  slong degree; /* of that equation */
  size_t serial;
} Lesson;

typedef VECTOR(Lesson) Lessons;

static int compare_lessons(const void *first, const void *second) {
  const Lesson *a = first;
  const Lesson *b = second;
  if (a->degree != b->degree) return a->degree < b->degree ? -1 : 1;
  return a->serial > b->serial ? -1 : 1; /* the later roots of a sum are the shorter */
}

/* The simplest first. One of degree 0 says that 1 = 0. */
static Lessons lessons_of(const Identity *identity) {
  const Constraints *system = identity->system;
  Lessons lessons = {0};
  for (size_t i = 0; i < identity->summands.count; i++) {
    const Product *product = identity->summands.items[i].product;
    const Squares *squares =
        sos_decomposition(identity->program, identity->summands.items[i].multiplier);
    slong degree = 0;
    for (size_t j = 0; product->relation != RELATION_POSITIVE && j < product->count; j++)
      degree += constraint_degree(system, &system->facts.items[product->facts[j]]);
    for (size_t j = 0; j < squares->roots.count; j++) {
      const fmpq_mpoly_struct *root = squares->roots.items + j;
      const Lesson lesson = {product, root, squares->weights.items + j,
                             degree + fmpq_mpoly_total_degree_si(root, identity->ring->context),
                             lessons.count};
      PUSH(lessons, lesson);
    }
  }
  if (lessons.count > 0)
    qsort(lessons.items, lessons.count, sizeof *lessons.items, compare_lessons);
  return lessons;
}

/* The rest of the identity is -weight * root^2 * product, and is not negative. */
static void learn(const Identity *identity, const Lesson *lesson) {
  Constraints *system = identity->system;
  const bool strict = lesson->product->relation == RELATION_POSITIVE;
  const LineNumber rest = write_identity(identity, lesson->root);
  fmpq_mpoly_t equation;
  fmpq_mpoly_init(equation, identity->ring->context);
  multiply_out(identity, strict ? &ONE : lesson->product, equation);
  fmpq_mpoly_mul(equation, equation, lesson->root, identity->ring->context);
  frame_restore(identity->frame, equation);
  if (rest) {
    const Lemma lemma = constraints_assume(system, equation, RELATION_ZERO);
    Sum sum = {0};
    sum_add(&sum, times_product(identity, lemma.denial, strict ? lesson->product : &ONE),
            lesson->weight);
    sum_add(&sum, times_product(identity, rest, strict ? &ONE : lesson->product), NULL);
    constraints_refute(system, lemma.goal, sum_finish(&sum, system->witness));
  }
  fmpq_mpoly_clear(equation, identity->ring->context);
}

static IdentityResult use_identity(const Identity *identity) {
  const Constraints *system = identity->system;
  Lessons lessons = lessons_of(identity);
  IdentityResult result = IDENTITY_TEACHES;
  if (lessons.count > 0 && lessons.items[0].degree == 0) {
    const bool closed = constraints_refute(system, system->goal, write_identity(identity, NULL));
    result = closed ? IDENTITY_CLOSES : IDENTITY_NONE;
  } else {
    for (size_t i = 0; i < lessons.count && i < MAX_LESSONS; i++)
      learn(identity, lessons.items + i);
  }
  free(lessons.items);
  return result;
}

IdentityResult identity_find(Constraints *system, const Frame *frame, const Shape *shape,
                             Budget *budget) {
  static const IdentityResult FAILURES[] = {[SOS_INFEASIBLE] = IDENTITY_NONE,
                                            [SOS_UNCLEAR] = IDENTITY_UNCLEAR,
                                            [SOS_TOO_COSTLY] = IDENTITY_TOO_COSTLY};
  Identity identity = {system, frame, &frame->ring, .program = sos_new(&frame->ring)};
  identity.identity = sos_identity(identity.program);
  IdentityResult result = IDENTITY_TOO_COSTLY;
  if (build_program(&identity, shape, budget))
    result = sos_solve(identity.program, SOS_EXACT, budget)
                 ? use_identity(&identity)
                 : FAILURES[sos_failure(identity.program)];
  sos_free(identity.program);
  free(identity.summands.items);
  return result;
}
