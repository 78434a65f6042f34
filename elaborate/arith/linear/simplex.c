/* A sparse tableau with bounds on its unknowns. A strict bound is a weak one, moved inwards by an
   infinitesimal. */
#include "arith/linear/simplex.h"

#include "support/map.h"

/* After this many pivots of one search, Bland's rule takes over, which cannot cycle. */
enum { GREEDY_PIVOTS = 60 };
enum { LOWER, UPPER };
#define NONE UINT32_MAX

typedef struct {
  fmpq real, tiny;
} Number;

typedef struct {
  uint32_t unknown;
  fmpq coefficient;
} Summand;

/* In the order of their unknowns. */
typedef VECTOR(Summand) Sum;

struct Form {
  Sum sum;
  fmpq constant;
  uint32_t unknown; /* once required, the form is scale * unknown + constant */
  fmpq scale;
};

typedef struct {
  Number limit;
  const Form *form;
  uint32_t tag, unknown;
  uint32_t replaced; /* the bound that was in force before */
  int side;
} Bound;

typedef struct {
  Number value;
  uint32_t bounds[2];
  bool basic;
  Sum row; /* of a basic unknown: what it equals */
} Unknown;

struct Simplex {
  Meter *meter;
  Map monomials; /* from a hash to an unknown, plus one */
  VECTOR(Unknown) unknowns;
  VECTOR(uint32_t) basis;
  VECTOR(Form *) forms;
  VECTOR(Bound) bounds;
  size_t crossed; /* 0, or the number of bounds when an unknown's two first crossed */
  Sum spare;
  VECTOR(uint32_t) tags;
  VECTOR(fmpq) weights;
};

static const fmpq ZERO = {0, 1}, ONE = {1, 1};

static void number_clear(Number *number) {
  fmpq_clear(&number->real);
  fmpq_clear(&number->tiny);
}

static int number_compare(const Number *a, const Number *b) {
  const int order = fmpq_cmp(&a->real, &b->real);
  return order ? order : fmpq_cmp(&a->tiny, &b->tiny);
}

static void number_add_multiple(Number *sum, const Number *number, const fmpq_t factor) {
  if (!fmpq_is_zero(&number->real)) fmpq_addmul(&sum->real, &number->real, factor);
  if (!fmpq_is_zero(&number->tiny)) fmpq_addmul(&sum->tiny, &number->tiny, factor);
}

static void sum_clear(Sum *sum) {
  for (size_t i = 0; i < sum->count; i++) fmpq_clear(&sum->items[i].coefficient);
  free(sum->items);
}

static Summand *sum_find(const Sum *sum, uint32_t unknown) {
  size_t low = 0;
  for (size_t high = sum->count; low < high;) {
    const size_t middle = (low + high) / 2;
    if (sum->items[middle].unknown < unknown)
      low = middle + 1;
    else
      high = middle;
  }
  return low < sum->count && sum->items[low].unknown == unknown ? &sum->items[low] : NULL;
}

static size_t cost_of(const fmpq_t number) {
  if (!COEFF_IS_MPZ(number->num) && !COEFF_IS_MPZ(number->den)) return 1;
  return 6 * (size_t)(fmpz_size(&number->num) + fmpz_size(&number->den));
}

static void sum_add_multiple(Simplex *simplex, Sum *sum, const Sum *other, const fmpq_t factor) {
  Sum result = simplex->spare;
  size_t mine = 0;
  size_t work = sum->count / 8;
  for (size_t i = 0; i < other->count; i++) {
    const Summand *added = &other->items[i];
    while (mine < sum->count && sum->items[mine].unknown < added->unknown)
      PUSH(result, sum->items[mine++]);
    Summand next = {added->unknown, ZERO};
    if (mine < sum->count && sum->items[mine].unknown == added->unknown) next = sum->items[mine++];
    fmpq_addmul(&next.coefficient, &added->coefficient, factor);
    work += cost_of(&next.coefficient);
    if (!fmpq_is_zero(&next.coefficient)) PUSH(result, next);
  }
  while (mine < sum->count) PUSH(result, sum->items[mine++]);
  simplex->spare = (Sum){sum->items, 0, sum->capacity};
  *sum = result;
  meter_spend(simplex->meter, work);
}

Simplex *simplex_new(Meter *meter) {
  Simplex *simplex = allocate(1, sizeof *simplex);
  simplex->meter = meter;
  return simplex;
}

static void forget_conflict(Simplex *simplex) {
  for (size_t i = 0; i < simplex->weights.count; i++) fmpq_clear(&simplex->weights.items[i]);
  simplex->weights.count = simplex->tags.count = 0;
}

void simplex_free(Simplex *simplex) {
  if (!simplex) return;
  simplex_undo(simplex, 0);
  forget_conflict(simplex);
  for (size_t i = 0; i < simplex->unknowns.count; i++) {
    number_clear(&simplex->unknowns.items[i].value);
    sum_clear(&simplex->unknowns.items[i].row);
  }
  for (size_t i = 0; i < simplex->forms.count; i++) {
    Form *form = simplex->forms.items[i];
    sum_clear(&form->sum);
    fmpq_clear(&form->constant);
    fmpq_clear(&form->scale);
    free(form);
  }
  map_release(&simplex->monomials);
  free(simplex->unknowns.items);
  free(simplex->basis.items);
  free(simplex->forms.items);
  free(simplex->bounds.items);
  free(simplex->spare.items);
  free(simplex->tags.items);
  free(simplex->weights.items);
  free(simplex);
}

static uint32_t new_unknown(Simplex *simplex) {
  PUSH(simplex->unknowns, (Unknown){.value = {ZERO, ZERO}, .bounds = {NONE, NONE}});
  return (uint32_t)simplex->unknowns.count - 1;
}

/* Monomials are told apart by a hash of 64 bits. A collision could only cost a proof. */
static uint64_t times_power(uint64_t hash, const Expr *atom, ulong exponent) {
  return hash_mix(hash_mix(hash, atom->id), exponent);
}

static int by_unknown(const void *a, const void *b) {
  const uint32_t first = ((const Summand *)a)->unknown;
  const uint32_t second = ((const Summand *)b)->unknown;
  return (first > second) - (first < second);
}

Form *simplex_form(Simplex *simplex, const Ring *ring, const fmpq_mpoly_t polynomial) {
  Form *form = allocate(1, sizeof *form);
  *form = (Form){.constant = ZERO, .unknown = NONE, .scale = ONE};
  PUSH(simplex->forms, form);
  ulong *exponents = allocate(ring->count + 1, sizeof *exponents);
  for (slong i = 0; i < fmpq_mpoly_length(polynomial, ring->context); i++) {
    fmpq_mpoly_get_term_exp_ui(exponents, polynomial, i, ring->context);
    uint64_t hash = 0;
    for (size_t j = 0; j < ring->count; j++)
      if (exponents[j]) hash = times_power(hash, ring->atoms[j], exponents[j]);
    fmpq *coefficient = &form->constant;
    if (hash) {
      if (!map_get_number(&simplex->monomials, hash))
        map_put_number(&simplex->monomials, hash, new_unknown(simplex) + 1);
      PUSH(form->sum, (Summand){(uint32_t)map_get_number(&simplex->monomials, hash) - 1, ZERO});
      coefficient = &form->sum.items[form->sum.count - 1].coefficient;
    }
    fmpq_mpoly_get_term_coeff_fmpq(coefficient, polynomial, i, ring->context);
  }
  free(exponents);
  if (form->sum.count > 1) qsort(form->sum.items, form->sum.count, sizeof(Summand), by_unknown);
  meter_spend(simplex->meter, 6 + form->sum.count * (4 + ring->count / 8));
  return form;
}

static void give_unknown(Simplex *simplex, Form *form) {
  if (form->sum.count == 1) {
    form->unknown = form->sum.items[0].unknown;
    fmpq_set(&form->scale, &form->sum.items[0].coefficient);
    return;
  }
  form->unknown = new_unknown(simplex);
  Unknown *slack = &simplex->unknowns.items[form->unknown];
  slack->basic = true;
  PUSH(simplex->basis, form->unknown);
  for (size_t i = 0; i < form->sum.count; i++) {
    const Summand *summand = &form->sum.items[i];
    const Unknown *unknown = &simplex->unknowns.items[summand->unknown];
    const Sum itself = {&(Summand){summand->unknown, ONE}, 1, 1};
    sum_add_multiple(simplex, &slack->row, unknown->basic ? &unknown->row : &itself,
                     &summand->coefficient);
    number_add_multiple(&slack->value, &unknown->value, &summand->coefficient);
  }
}

/* Positive if the value is beyond the unknown's bound on that side, 0 if it is at it. */
static int excess(const Simplex *simplex, const Unknown *unknown, int side, const Number *value) {
  if (unknown->bounds[side] == NONE) return -1;
  const int order = number_compare(value, &simplex->bounds.items[unknown->bounds[side]].limit);
  return side == UPPER ? order : -order;
}

/* Adds (target - from) / rate to an unknown that is not basic. */
static void shift(Simplex *simplex, uint32_t moved, const Number *from, const Number *target,
                  const fmpq_t rate) {
  Number change = {ZERO, ZERO};
  fmpq_sub(&change.real, &target->real, &from->real);
  fmpq_sub(&change.tiny, &target->tiny, &from->tiny);
  fmpq_div(&change.real, &change.real, rate);
  fmpq_div(&change.tiny, &change.tiny, rate);
  number_add_multiple(&simplex->unknowns.items[moved].value, &change, &ONE);
  for (size_t i = 0; i < simplex->basis.count; i++) {
    Unknown *basic = &simplex->unknowns.items[simplex->basis.items[i]];
    const Summand *summand = sum_find(&basic->row, moved);
    if (summand) number_add_multiple(&basic->value, &change, &summand->coefficient);
  }
  number_clear(&change);
  meter_spend(simplex->meter, 4 + simplex->basis.count / 2);
}

static void add_bound(Simplex *simplex, const Form *form, int side, bool strict, uint32_t tag) {
  Unknown *unknown = &simplex->unknowns.items[form->unknown];
  Bound bound = {{ZERO, ZERO}, form, tag, form->unknown, unknown->bounds[side], side};
  fmpq_div(&bound.limit.real, &form->constant, &form->scale);
  fmpq_neg(&bound.limit.real, &bound.limit.real);
  if (strict) fmpq_set_si(&bound.limit.tiny, side == LOWER ? 1 : -1, 1);
  if (simplex->crossed || excess(simplex, unknown, side, &bound.limit) >= 0) {
    number_clear(&bound.limit);
    return;
  }
  unknown->bounds[side] = (uint32_t)simplex->bounds.count;
  PUSH(simplex->bounds, bound);
  if (excess(simplex, unknown, !side, &bound.limit) > 0)
    simplex->crossed = simplex->bounds.count;
  else if (!unknown->basic && excess(simplex, unknown, side, &unknown->value) > 0)
    shift(simplex, form->unknown, &unknown->value, &bound.limit, &ONE);
}

void simplex_require(Simplex *simplex, Form *form, Signs signs, uint32_t tag) {
  if (form->unknown == NONE) give_unknown(simplex, form);
  const int side = fmpq_sgn(&form->scale) > 0 ? LOWER : UPPER;
  add_bound(simplex, form, side, signs == SIGN_POSITIVE, tag);
  if (signs == SIGN_ZERO) add_bound(simplex, form, !side, false, tag);
  meter_spend(simplex->meter, 4);
}

size_t simplex_mark(const Simplex *simplex) {
  return simplex->bounds.count;
}

void simplex_undo(Simplex *simplex, size_t mark) {
  while (simplex->bounds.count > mark) {
    Bound *bound = &simplex->bounds.items[--simplex->bounds.count];
    simplex->unknowns.items[bound->unknown].bounds[bound->side] = bound->replaced;
    number_clear(&bound->limit);
  }
  if (simplex->crossed > mark) simplex->crossed = 0;
}

/* Exchanges the basic unknown at a place of the basis for one of its row. */
static void pivot(Simplex *simplex, size_t place, uint32_t entering) {
  Unknown *old = &simplex->unknowns.items[simplex->basis.items[place]];
  /* The row as a sum that is zero, scaled to have -1 for the entering unknown. */
  Sum zero = old->row;
  old->row = (Sum){0};
  old->basic = false;
  fmpq factor = {-1, 1};
  sum_add_multiple(simplex, &zero, &(Sum){&(Summand){simplex->basis.items[place], ONE}, 1, 1},
                   &factor);
  fmpq_div(&factor, &factor, &sum_find(&zero, entering)->coefficient);
  for (size_t i = 0; !fmpq_is_one(&factor) && i < zero.count; i++)
    fmpq_mul(&zero.items[i].coefficient, &zero.items[i].coefficient, &factor);

  simplex->basis.items[place] = entering;
  for (size_t i = 0; i < simplex->basis.count; i++) {
    Sum *row = &simplex->unknowns.items[simplex->basis.items[i]].row;
    const Summand *summand = sum_find(row, entering);
    if (!summand) continue;
    fmpq_set(&factor, &summand->coefficient);
    sum_add_multiple(simplex, row, &zero, &factor);
  }
  fmpq_clear(&factor);
  sum_add_multiple(simplex, &zero, &(Sum){&(Summand){entering, ONE}, 1, 1}, &ONE);
  simplex->unknowns.items[entering].row = zero;
  simplex->unknowns.items[entering].basic = true;
}

typedef struct {
  size_t place;
  int side;
} Violation;

/* Short rows come first: they make short conflicts and little fill. */
static bool find_violation(const Simplex *simplex, bool greedy, Violation *found) {
  size_t best = SIZE_MAX;
  for (size_t i = 0; i < simplex->basis.count; i++) {
    const Unknown *basic = &simplex->unknowns.items[simplex->basis.items[i]];
    const size_t rank = greedy ? basic->row.count : simplex->basis.items[i];
    for (int side = LOWER; rank < best && side <= UPPER; side++) {
      if (excess(simplex, basic, side, &basic->value) <= 0) continue;
      *found = (Violation){i, side};
      best = rank;
    }
  }
  meter_spend(simplex->meter, 1 + simplex->basis.count / 2);
  return best != SIZE_MAX;
}

/* The side towards which a summand's unknown must move to mend a violation on `side`. */
static int mending_side(const Summand *summand, int side) {
  return fmpq_sgn(&summand->coefficient) > 0 ? !side : side;
}

/* An unknown without bounds is best: once basic, it stays so. */
static const Summand *find_entering(const Simplex *simplex, const Sum *row, int side, bool greedy) {
  const Summand *best = NULL;
  int fewest = 3;
  for (size_t i = 0; i < row->count; i++) {
    const Unknown *unknown = &simplex->unknowns.items[row->items[i].unknown];
    if (excess(simplex, unknown, mending_side(&row->items[i], side), &unknown->value) >= 0)
      continue;
    const int bounds = (unknown->bounds[LOWER] != NONE) + (unknown->bounds[UPPER] != NONE);
    if (!greedy) return &row->items[i];
    if (bounds <= fewest) best = &row->items[i];
    if (bounds <= fewest) fewest = bounds;
  }
  return best;
}

/* Adds `size` times the distance from a bound to the conflict. */
static void blame(Simplex *simplex, const Unknown *unknown, int side, const fmpq_t size) {
  const Bound *bound = &simplex->bounds.items[unknown->bounds[side]];
  fmpq weight = ZERO;
  fmpq_abs(&weight, size);
  fmpq_div(&weight, &weight, &bound->form->scale);
  if (side == UPPER) fmpq_neg(&weight, &weight);
  PUSH(simplex->tags, bound->tag);
  PUSH(simplex->weights, weight);
}

static bool report(Simplex *simplex, Conflict *conflict) {
  fmpq *weights = simplex->weights.items;
  fmpq common = ZERO;
  for (size_t i = 0; i < simplex->weights.count; i++) fmpq_gcd(&common, &common, weights + i);
  for (size_t i = 0; i < simplex->weights.count; i++) fmpq_div(weights + i, weights + i, &common);
  fmpq_clear(&common);
  *conflict = (Conflict){simplex->tags.count, simplex->tags.items, weights};
  return true;
}

bool simplex_refute(Simplex *simplex, Conflict *conflict) {
  forget_conflict(simplex);
  Unknown *unknowns = simplex->unknowns.items;
  if (simplex->crossed) {
    for (int side = LOWER; side <= UPPER; side++)
      blame(simplex, &unknowns[simplex->bounds.items[simplex->crossed - 1].unknown], side, &ONE);
    return report(simplex, conflict);
  }
  for (size_t pivots = 0; meter_left(simplex->meter); pivots++) {
    const bool greedy = pivots < GREEDY_PIVOTS + 2 * simplex->basis.count;
    Violation violation = {0};
    if (!find_violation(simplex, greedy, &violation)) return false;
    const Unknown *basic = &unknowns[simplex->basis.items[violation.place]];
    const Summand *entering = find_entering(simplex, &basic->row, violation.side, greedy);
    if (!entering) {
      blame(simplex, basic, violation.side, &ONE);
      for (const Summand *at = basic->row.items; at < basic->row.items + basic->row.count; at++)
        blame(simplex, &unknowns[at->unknown], mending_side(at, violation.side), &at->coefficient);
      return report(simplex, conflict);
    }
    const Number *target = &simplex->bounds.items[basic->bounds[violation.side]].limit;
    shift(simplex, entering->unknown, &basic->value, target, &entering->coefficient);
    pivot(simplex, violation.place, entering->unknown);
  }
  return false;
}

Signs simplex_sign(Simplex *simplex, const Form *form) {
  Number value = {ZERO, ZERO};
  fmpq_set(&value.real, &form->constant);
  for (size_t i = 0; i < form->sum.count; i++) {
    const Summand *summand = &form->sum.items[i];
    number_add_multiple(&value, &simplex->unknowns.items[summand->unknown].value,
                        &summand->coefficient);
  }
  const int sign = fmpq_sgn(fmpq_is_zero(&value.real) ? &value.tiny : &value.real);
  number_clear(&value);
  meter_spend(simplex->meter, 1 + form->sum.count);
  return signs_of_number(sign);
}

/* A real number that can stand for the infinitesimal. */
static void small_enough(const Simplex *simplex, fmpq_t small) {
  Number gap = {ZERO, ZERO};
  fmpq_one(small);
  for (size_t i = 0; i < simplex->bounds.count; i++) {
    const Bound *bound = &simplex->bounds.items[i];
    const Number *value = &simplex->unknowns.items[bound->unknown].value;
    fmpq_sub(&gap.real, &value->real, &bound->limit.real);
    fmpq_sub(&gap.tiny, &bound->limit.tiny, &value->tiny);
    if (fmpq_sgn(&gap.real) * fmpq_sgn(&gap.tiny) <= 0) continue;
    fmpq_div(&gap.real, &gap.real, &gap.tiny);
    while (fmpq_cmp(small, &gap.real) >= 0) fmpq_div_2exp(small, small, 1);
  }
  number_clear(&gap);
}

void simplex_values(Simplex *simplex, const Expr *const *atoms, size_t count, fmpq *values) {
  fmpq small = ZERO;
  small_enough(simplex, &small);
  for (size_t i = 0; i < count; i++) {
    const size_t found = map_get_number(&simplex->monomials, times_power(0, atoms[i], 1));
    const Number *value = found ? &simplex->unknowns.items[found - 1].value : &(Number){ZERO, ZERO};
    fmpq_set(values + i, &value->real);
    fmpq_addmul(values + i, &value->tiny, &small);
  }
  fmpq_clear(&small);
}
