/* Multiplying terms out. A term's normal form lives in the ring of just the atoms that it has, so
   that it can be remembered and later moved into any larger ring. */
#include "logic/polynomial.h"

#include "support/map.h"

enum { MAX_MONOMIALS = 100000, MAX_MONOMIAL_PAIRS = 20000000, MAX_COEFFICIENT_BITS = 300000 };

typedef struct {
  Set atoms;
  bool too_large;
  fmpq_mpoly_t polynomial;
} Normal;

/* Opaque atoms with the same hash. */
typedef struct Bucket {
  const Expr *atom;
  const struct Bucket *next;
} Bucket;

struct NormalForms {
  Map of_term; /* from an id to a Normal */
  Map buckets;
  VECTOR(Normal *) all;
};

struct NormalForms *normal_forms_new(void) {
  return allocate(1, sizeof(struct NormalForms));
}

static void context_init(fmpq_mpoly_ctx_t context, size_t atoms) {
  fmpq_mpoly_ctx_init(context, atoms ? (slong)atoms : 1, ORD_DEGREVLEX);
}

void normal_forms_free(struct NormalForms *forms) {
  for (size_t i = 0; i < forms->all.count; i++) {
    fmpq_mpoly_ctx_t context;
    context_init(context, set_count(forms->all.items[i]->atoms));
    fmpq_mpoly_clear(forms->all.items[i]->polynomial, context);
    fmpq_mpoly_ctx_clear(context);
  }
  free(forms->all.items);
  map_release(&forms->of_term);
  map_release(&forms->buckets);
  free(forms);
}

void ring_init(Ring *ring, Pool *pool, Set atoms) {
  *ring = (Ring){.pool = pool, .members = atoms};
  ring->atoms = allocate(set_count(atoms), sizeof *ring->atoms);
  FOR_EACH_MEMBER (id, atoms) ring->atoms[ring->count++] = pool_expr(pool, id);
  context_init(ring->context, ring->count);
}

void ring_clear(Ring *ring) {
  fmpq_mpoly_ctx_clear(ring->context);
  free(ring->atoms);
}

static int compare_id(const void *id, const void *atom) {
  const uint32_t a = *(const uint32_t *)id;
  const uint32_t b = (*(const Expr *const *)atom)->id;
  return (a > b) - (a < b);
}

static slong index_of(const Ring *ring, uint32_t id) {
  const Expr **found = bsearch(&id, ring->atoms, ring->count, sizeof *ring->atoms, compare_id);
  return found ? found - ring->atoms : -1;
}

slong ring_index(const Ring *ring, const Expr *atom) {
  return index_of(ring, atom->id);
}

/* Moves a polynomial over `atoms` into a ring that has every atom that it uses. Both rings list
   their atoms in one order, so the monomials stay sorted. */
static void move_into(const Ring *ring, fmpq_mpoly_t result, const fmpq_mpoly_t source, Set atoms) {
  const size_t count = set_count(atoms);
  if (count == ring->count && set_includes(ring->members, atoms)) {
    fmpq_mpoly_set(result, source, ring->context);
    return;
  }
  fmpq_mpoly_ctx_t context;
  context_init(context, count);
  slong *places = allocate(count, sizeof *places);
  ulong *old_exponents = allocate(count + 1, sizeof *old_exponents);
  ulong *exponents = allocate(ring->count + 1, sizeof *exponents);
  size_t next = 0;
  FOR_EACH_MEMBER (id, atoms) places[next++] = index_of(ring, id);

  fmpq_mpoly_zero(result, ring->context);
  for (slong i = 0; i < fmpq_mpoly_length(source, context); i++) {
    fmpq_mpoly_get_term_exp_ui(old_exponents, source, i, context);
    for (size_t j = 0; j < count; j++)
      if (places[j] >= 0) exponents[places[j]] = old_exponents[j];
    fmpz_mpoly_push_term_fmpz_ui(result->zpoly, source->zpoly->coeffs + i, exponents,
                                 ring->context->zctx);
  }
  fmpq_set(result->content, source->content);
  free(exponents);
  free(old_exponents);
  free(places);
  fmpq_mpoly_ctx_clear(context);
}

static slong coefficient_bits(const fmpq_mpoly_t polynomial) {
  return (slong)fmpq_height_bits(polynomial->content) +
         labs(fmpz_mpoly_max_bits(polynomial->zpoly));
}

bool ring_multiply(const Ring *ring, fmpq_mpoly_t result, const fmpq_mpoly_t a,
                   const fmpq_mpoly_t b) {
  const fmpq_mpoly_ctx_struct *context = ring->context;
  const slong pairs = fmpq_mpoly_length(a, context) * fmpq_mpoly_length(b, context);
  const slong bits = coefficient_bits(a) + coefficient_bits(b);
  const slong words = 1 + bits / 256 + (slong)ring->count / 32;
  if (bits > MAX_COEFFICIENT_BITS || pairs > MAX_MONOMIAL_PAIRS / words ||
      fmpq_mpoly_total_degree_si(a, context) + fmpq_mpoly_total_degree_si(b, context) >
          MAX_EXPONENT)
    return false;
  fmpq_mpoly_mul(result, a, b, context);
  return fmpq_mpoly_length(result, context) <= MAX_MONOMIALS;
}

static bool raise_in_place(const Ring *ring, fmpq_mpoly_t base, uint32_t exponent) {
  fmpq_mpoly_t power;
  fmpq_mpoly_init(power, ring->context);
  fmpq_mpoly_one(power, ring->context);
  bool fits = true;
  for (; fits && exponent > 0; exponent /= 2) {
    if (exponent % 2) fits = ring_multiply(ring, power, power, base);
    if (fits && exponent > 1) fits = ring_multiply(ring, base, base, base);
  }
  fmpq_mpoly_swap(base, power, ring->context);
  fmpq_mpoly_clear(power, ring->context);
  return fits;
}

/* Keeps the polynomial, in the ring of the atoms that are left in it. */
static const Normal *keep(const Ring *ring, const fmpq_mpoly_t polynomial) {
  Arena *arena = pool_arena(ring->pool);
  Normal *normal = ARENA_NEW(arena, Normal);
  int *used = allocate(ring->count + 1, sizeof *used);
  fmpq_mpoly_used_vars(used, polynomial, ring->context);
  normal->atoms = ring->members;
  for (size_t i = 0; i < ring->count; i++)
    if (!used[i]) normal->atoms = set_remove(arena, normal->atoms, ring->atoms[i]->id);
  free(used);

  Ring least;
  ring_init(&least, ring->pool, normal->atoms);
  fmpq_mpoly_init(normal->polynomial, least.context);
  move_into(&least, normal->polynomial, polynomial, ring->members);
  ring_clear(&least);
  PUSH(pool_normal_forms(ring->pool)->all, normal);
  return normal;
}

static const Normal *normal_form(Pool *pool, const Expr *term);

static bool same_normal(const Normal *a, const Normal *b) {
  if (a->too_large || b->too_large) return false;
  if (!set_includes(a->atoms, b->atoms) || !set_includes(b->atoms, a->atoms)) return false;
  fmpq_mpoly_ctx_t context;
  context_init(context, set_count(a->atoms));
  const bool same = fmpq_mpoly_equal(a->polynomial, b->polynomial, context);
  fmpq_mpoly_ctx_clear(context);
  return same;
}

bool term_equivalent(Pool *pool, const Expr *a, const Expr *b) {
  const Normal *first = normal_form(pool, a);
  return same_normal(first, normal_form(pool, b));
}

static uint64_t hash_normal(uint64_t hash, const Normal *normal) {
  enum { MODULUS = 1000003 };
  FOR_EACH_MEMBER (id, normal->atoms) hash = hash_mix(hash, id);
  const fmpz_mpoly_struct *integral = normal->polynomial->zpoly;
  for (slong i = 0; i < integral->length; i++)
    hash = hash_mix(hash, fmpz_fdiv_ui(integral->coeffs + i, MODULUS));
  return hash_mix(hash, fmpz_fdiv_ui(fmpq_numref(normal->polynomial->content), MODULUS));
}

/* The first opaque term met that is the same atom. */
static const Expr *representative(Pool *pool, const Expr *term) {
  Map *buckets = &pool_normal_forms(pool)->buckets;
  uint64_t hash = hash_mix(term->kind, term->index);
  hash = hash_normal(hash, normal_form(pool, term->part[0]));
  if (term->part[1]) hash = hash_normal(hash, normal_form(pool, term->part[1]));
  const Bucket added = {term, map_get(buckets, hash)};
  for (const Bucket *bucket = added.next; bucket; bucket = bucket->next) {
    const Expr *atom = bucket->atom;
    if (atom->kind == term->kind && atom->index == term->index &&
        term_equivalent(pool, atom->part[0], term->part[0]) &&
        (!term->part[1] || term_equivalent(pool, atom->part[1], term->part[1])))
      return atom;
  }
  map_put(buckets, hash, arena_copy(pool_arena(pool), &added, 1, sizeof added));
  return term;
}

/* Applies the term's operator to `a` and `b`, which are its parts. The result replaces `a`. */
static bool compute(const Ring *ring, const Expr *term, fmpq_mpoly_t a, const fmpq_mpoly_t b) {
  switch (term->kind) {
  case EXPR_NUMBER: {
    fmpq_t value;
    fmpq_init(value);
    expr_number_value(value, term);
    fmpq_mpoly_set_fmpq(a, value, ring->context);
    fmpq_clear(value);
    return true;
  }
  case EXPR_NEGATE: fmpq_mpoly_neg(a, a, ring->context); return true;
  case EXPR_ADD: fmpq_mpoly_add(a, a, b, ring->context); return true;
  case EXPR_SUBTRACT: fmpq_mpoly_sub(a, a, b, ring->context); return true;
  case EXPR_MULTIPLY: return ring_multiply(ring, a, a, b);
  case EXPR_POWER: return raise_in_place(ring, a, term->index);
  case EXPR_INVERSE: fmpq_inv(a->content, a->content); return true; /* of a constant */
  default: return false;
  }
}

static const Normal *multiply_out(Pool *pool, const Expr *term) {
  static const Normal too_large = {.too_large = true};
  Arena *arena = pool_arena(pool);
  const Normal *parts[2] = {NULL, NULL};
  Set atoms = NULL;
  for (size_t i = 0; i < 2 && term->part[i]; i++) {
    parts[i] = normal_form(pool, term->part[i]);
    if (parts[i]->too_large) return &too_large;
    atoms = set_union(arena, atoms, parts[i]->atoms);
  }
  const bool reciprocal = term->kind == EXPR_INVERSE && parts[0] && !atoms &&
                          !fmpq_is_zero(parts[0]->polynomial->content);
  const bool is_atom = term->kind == EXPR_VARIABLE || (expr_is_opaque(term) && !reciprocal);
  if (is_atom) {
    const Expr *atom = term->kind == EXPR_VARIABLE ? term : representative(pool, term);
    if (atom != term) return normal_form(pool, atom);
    atoms = set_add(arena, NULL, term->id);
  }

  Ring ring;
  ring_init(&ring, pool, atoms);
  fmpq_mpoly_t operands[2];
  for (size_t i = 0; i < 2; i++) {
    fmpq_mpoly_init(operands[i], ring.context);
    if (parts[i] && !is_atom) move_into(&ring, operands[i], parts[i]->polynomial, parts[i]->atoms);
  }
  if (is_atom) fmpq_mpoly_gen(operands[0], 0, ring.context);
  const bool fits = is_atom || compute(&ring, term, operands[0], operands[1]);
  const Normal *normal = fits ? keep(&ring, operands[0]) : &too_large;
  for (size_t i = 0; i < 2; i++) fmpq_mpoly_clear(operands[i], ring.context);
  ring_clear(&ring);
  return normal;
}

static const Normal *normal_form(Pool *pool, const Expr *term) {
  Map *known = &pool_normal_forms(pool)->of_term;
  const Normal *normal = map_get(known, term->id);
  if (!normal) {
    normal = multiply_out(pool, term);
    map_put(known, term->id, normal);
  }
  return normal;
}

bool term_atoms(Pool *pool, const Expr *term, Set *atoms) {
  const Normal *normal = normal_form(pool, term);
  *atoms = normal->atoms;
  return !normal->too_large;
}

bool term_constant(Pool *pool, const Expr *term, fmpq_t value) {
  const Normal *normal = normal_form(pool, term);
  if (normal->too_large || normal->atoms) return false;
  /* FLINT keeps a polynomial as its content times a primitive part, here 1 or 0. */
  fmpq_set(value, normal->polynomial->content);
  return true;
}

bool ring_init_for(Ring *ring, Pool *pool, const Expr *const *terms, size_t count) {
  Set all = NULL;
  for (size_t i = 0; i < count; i++) {
    Set atoms;
    if (!term_atoms(pool, terms[i], &atoms)) return false;
    all = set_union(pool_arena(pool), all, atoms);
  }
  ring_init(ring, pool, all);
  return true;
}

bool ring_read(const Ring *ring, fmpq_mpoly_t result, const Expr *term) {
  const Normal *normal = normal_form(ring->pool, term);
  if (normal->too_large || !set_includes(ring->members, normal->atoms)) return false;
  move_into(ring, result, normal->polynomial, normal->atoms);
  return true;
}

/* `product`, which may be NULL, times the atoms of the i-th monomial. */
static const Expr *times_monomial(const Ring *ring, const Expr *product,
                                  const fmpq_mpoly_t polynomial, slong i) {
  Pool *pool = ring->pool;
  ulong *exponents = allocate(ring->count + 1, sizeof *exponents);
  fmpq_mpoly_get_term_exp_ui(exponents, polynomial, i, ring->context);
  for (size_t j = 0; j < ring->count; j++) {
    if (exponents[j] == 0) continue;
    const Expr *factor = ring->atoms[j];
    if (exponents[j] > 1) factor = expr_power(pool, factor, (uint32_t)exponents[j]);
    product = product ? expr_make(pool, EXPR_MULTIPLY, product, factor) : factor;
  }
  free(exponents);
  return product ? product : expr_integer(pool, 1);
}

const Expr *ring_monomial(const Ring *ring, const fmpq_mpoly_t polynomial, slong i) {
  return times_monomial(ring, NULL, polynomial, i);
}

/* Long sums are halved, so that neither their depth nor their partial sums grow too far. */
static const Expr *sum_of(const Ring *ring, const fmpq_mpoly_t polynomial, slong from, slong to) {
  enum { LONGEST_CHAIN = 24 };
  Pool *pool = ring->pool;
  if (to - from > LONGEST_CHAIN) {
    const Expr *left = sum_of(ring, polynomial, from, (from + to) / 2);
    return expr_make(pool, EXPR_ADD, left, sum_of(ring, polynomial, (from + to) / 2, to));
  }
  const Expr *sum = NULL;
  fmpq_t coefficient;
  fmpq_init(coefficient);
  for (slong i = from; i < to; i++) {
    fmpq_mpoly_get_term_coeff_fmpq(coefficient, polynomial, i, ring->context);
    const bool negative = fmpq_sgn(coefficient) < 0;
    fmpq_abs(coefficient, coefficient);
    const Expr *scale = fmpq_is_one(coefficient) ? NULL : expr_rational(pool, coefficient);
    const Expr *summand = times_monomial(ring, scale, polynomial, i);
    if (sum)
      sum = expr_make(pool, negative ? EXPR_SUBTRACT : EXPR_ADD, sum, summand);
    else
      sum = negative ? expr_make(pool, EXPR_NEGATE, summand, NULL) : summand;
  }
  fmpq_clear(coefficient);
  return sum ? sum : expr_integer(pool, 0);
}

const Expr *ring_term(const Ring *ring, const fmpq_mpoly_t polynomial) {
  return sum_of(ring, polynomial, 0, fmpq_mpoly_length(polynomial, ring->context));
}

const Expr *term_expand(Pool *pool, const Expr *term) {
  const Normal *normal = normal_form(pool, term);
  if (normal->too_large) return term;
  Ring ring;
  ring_init(&ring, pool, normal->atoms);
  term = ring_term(&ring, normal->polynomial);
  ring_clear(&ring);
  return term;
}
