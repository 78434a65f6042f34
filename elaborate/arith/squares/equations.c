/* The equations on coefficients that a sum-of-squares program comes to. */
#include "arith/squares/program.h"

uint64_t monomial_key(const Ring *ring, const fmpq_mpoly_t polynomial, slong i) {
  enum { RANDOM_BITS = 42, DEGREE_SHIFT = 50, SHORT = 32 };
  ulong few[SHORT];
  ulong *exponents = ring->count < SHORT ? few : allocate(ring->count, sizeof *exponents);
  fmpq_mpoly_get_term_exp_ui(exponents, polynomial, i, ring->context);
  uint64_t key = 0;
  for (size_t j = 0; j < ring->count; j++) {
    const uint64_t random = hash_mix(hash_mix(hash_mix(0, j + 1), j), j) >> (64 - RANDOM_BITS);
    key += exponents[j] * ((UINT64_C(1) << DEGREE_SHIFT) + random);
  }
  if (exponents != few) free(exponents);
  return key;
}

typedef struct {
  uint64_t key;
  SosIdentity identity;
  Row row;
} KeyedRow;

typedef struct {
  const Ring *ring;
  VECTOR(KeyedRow) rows;
  Map *places; /* for each identity, from a key to 1 + the place of its row */
} Builder;

/* A polynomial as a row whose columns are keys, in no order. */
static Row terms_of(const Ring *ring, const fmpq_mpoly_t polynomial) {
  Row terms = {0};
  for (slong i = 0; i < fmpq_mpoly_length(polynomial, ring->context); i++) {
    PUSH(terms, (Cell){monomial_key(ring, polynomial, i), {0, 1}});
    fmpq_mpoly_get_term_coeff_fmpq(&terms.items[i].value, polynomial, i, ring->context);
  }
  return terms;
}

static Rows terms_of_each(const Ring *ring, const Polynomials *list) {
  Rows rows = {0};
  for (size_t i = 0; i < list->count; i++) PUSH(rows, terms_of(ring, list->items + i));
  return rows;
}

/* Adds the polynomial times one term to the column. */
static void add_terms(Builder *builder, SosIdentity identity, size_t column, const Row *polynomial,
                      const Cell *term) {
  for (size_t i = 0; i < polynomial->count; i++) {
    const uint64_t key = term->column + polynomial->items[i].column;
    size_t place = map_get_number(&builder->places[identity], key);
    if (!place) {
      PUSH(builder->rows, (KeyedRow){.key = key, .identity = identity});
      map_put_number(&builder->places[identity], key, place = builder->rows.count);
    }
    row_add_product(&builder->rows.items[place - 1].row, column, &term->value,
                    &polynomial->items[i].value);
  }
}

static void add_free(Builder *builder, const Unknown *unknown) {
  for (size_t i = 0; i < unknown->basis.count; i++) {
    for (const Use *use = unknown->uses.items; use < unknown->uses.items + unknown->uses.count;
         use++) {
      Row image = terms_of(builder->ring, use->images.items + i);
      add_terms(builder, use->identity, unknown->first_column + i, &image, &(Cell){0, {1, 1}});
      row_clear(&image);
    }
  }
}

static void add_squares(Builder *builder, const Unknown *unknown) {
  Rows basis = terms_of_each(builder->ring, &unknown->basis);
  Rows factors = {0};
  for (size_t i = 0; i < unknown->uses.count; i++)
    PUSH(factors, terms_of(builder->ring, unknown->uses.items[i].images.items));
  size_t column = unknown->first_column;
  Cell term = {0, {0, 1}};
  for (const Row *a = basis.items; a < basis.items + basis.count; a++) {
    for (const Row *b = a; b < basis.items + basis.count; b++, column++) {
      for (size_t pair = 0; pair < a->count * b->count; pair++) {
        const Cell *first = &a->items[pair / b->count];
        const Cell *second = &b->items[pair % b->count];
        term.column = first->column + second->column;
        fmpq_mul(&term.value, &first->value, &second->value);
        if (a != b) fmpq_mul_2exp(&term.value, &term.value, 1);
        for (size_t i = 0; i < factors.count; i++)
          add_terms(builder, unknown->uses.items[i].identity, column, factors.items + i, &term);
      }
    }
  }
  fmpq_clear(&term.value);
  rows_clear(&factors);
  rows_clear(&basis);
}

/* The highest monomials first, so that free multipliers of an equation go to reduce them. */
static int compare_rows(const void *first, const void *second) {
  const KeyedRow *a = first;
  const KeyedRow *b = second;
  if (a->key != b->key) return a->key > b->key ? -1 : 1;
  return (a->identity > b->identity) - (a->identity < b->identity);
}

static Rows build_rows(const SosProgram *program) {
  Builder builder = {program->ring, .places = allocate(program->identities + 1, sizeof(Map))};
  for (size_t i = 0; i < program->unknowns.count; i++)
    if (program->unknowns.items[i].is_free) add_free(&builder, &program->unknowns.items[i]);
  for (size_t i = 0; i < program->unknowns.count; i++)
    if (!program->unknowns.items[i].is_free) add_squares(&builder, &program->unknowns.items[i]);
  if (builder.rows.count > 0)
    qsort(builder.rows.items, builder.rows.count, sizeof *builder.rows.items, compare_rows);
  Rows rows = {0};
  for (size_t i = 0; i < builder.rows.count; i++) PUSH(rows, builder.rows.items[i].row);
  for (size_t i = 0; i < program->identities; i++) map_release(&builder.places[i]);
  free(builder.places);
  free(builder.rows.items);
  return rows;
}

static double total_length(const Ring *ring, const Polynomials *list) {
  double length = 0;
  for (size_t i = 0; i < list->count; i++)
    length += (double)fmpq_mpoly_length(list->items + i, ring->context);
  return length;
}

static double steps_to_build(const SosProgram *program) {
  double products = 0;
  for (size_t i = 0; i < program->unknowns.count; i++) {
    const Unknown *unknown = &program->unknowns.items[i];
    const double basis = total_length(program->ring, &unknown->basis);
    for (size_t j = 0; j < unknown->uses.count; j++)
      products += total_length(program->ring, &unknown->uses.items[j].images) *
                  (unknown->is_free ? 1 : 2 + basis * basis / 2);
  }
  return 10 + 0.3 * products;
}

static void number_columns(Equations *equations, SosProgram *program) {
  Unknown *unknowns = program->unknowns.items;
  free(equations->sizes);
  equations->sizes = allocate(program->unknowns.count, sizeof *equations->sizes);
  VECTOR(Place) places = {0};
  for (size_t i = 0; i < program->unknowns.count; i++) {
    if (!unknowns[i].is_free) continue;
    unknowns[i].first_column = places.count;
    for (size_t j = 0; j < unknowns[i].basis.count; j++) PUSH(places, (Place){i, j, j});
  }
  equations->free_columns = places.count;
  for (size_t i = 0; i < program->unknowns.count; i++) {
    if (unknowns[i].is_free) continue;
    unknowns[i].first_column = places.count;
    const size_t size = equations->sizes[i] = unknowns[i].basis.count;
    for (size_t row = 0; row < size; row++)
      for (size_t column = row; column < size; column++) PUSH(places, (Place){i, row, column});
  }
  equations->columns = places.count;
  free(equations->places);
  equations->places = places.items;
}

/* By unknown and member of its basis: whether its row and column of the Gram matrix must be 0. */
typedef bool *const *Unused;

static bool is_unused(Unused unused, Place place) {
  return unused[place.block][place.row] || unused[place.block][place.column];
}

/* Diagonal entries are not negative, so if some with weights of one sign sum to 0, each is 0. */
static bool mark_unused(const Equations *equations, const Row *row, Unused unused) {
  int sign = 0;
  for (const Cell *cell = row->items; cell < row->items + row->count; cell++) {
    const Place place = equations->places[cell->column];
    if (is_unused(unused, place)) continue;
    if (place.row != place.column || sign * fmpq_sgn(&cell->value) < 0) return false;
    sign = fmpq_sgn(&cell->value);
  }
  for (const Cell *cell = row->items; cell < row->items + row->count; cell++) {
    const Place place = equations->places[cell->column];
    if (!is_unused(unused, place)) unused[place.block][place.row] = true;
  }
  return sign != 0;
}

static void renumber(Rows *rows, const size_t *columns) {
  for (Row *row = rows->items; row < rows->items + rows->count; row++) {
    size_t kept = 0;
    for (size_t i = 0; i < row->count; i++) {
      Cell *cell = &row->items[i];
      if (columns[cell->column] == SIZE_MAX)
        fmpq_clear(&cell->value);
      else
        row->items[kept++] = (Cell){columns[cell->column], cell->value};
    }
    row->count = kept;
  }
}

static void drop_unused(Equations *equations, SosProgram *program) {
  Arena arena = {0};
  Unknown *unknowns = program->unknowns.items;
  bool **unused = arena_allocate(&arena, program->unknowns.count, sizeof *unused);
  for (size_t i = 0; i < program->unknowns.count; i++)
    unused[i] = arena_allocate(&arena, unknowns[i].basis.count + 1, sizeof **unused);
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < equations->rows.count; i++)
      changed = mark_unused(equations, &equations->rows.items[i], unused) || changed;
  }
  size_t *columns = arena_allocate(&arena, equations->columns + 1, sizeof *columns);
  for (size_t i = 0, next = 0; i < equations->columns; i++)
    columns[i] = is_unused(unused, equations->places[i]) ? SIZE_MAX : next++;
  renumber(&equations->rows, columns);
  renumber(&equations->definitions, columns);
  for (size_t i = 0; i < program->unknowns.count; i++)
    polynomials_remove(&unknowns[i].basis, program->ring, unused[i]);
  number_columns(equations, program);
  arena_release(&arena);
}

bool equations_init(Equations *equations, SosProgram *program, Budget *budget) {
  *equations = (Equations){0};
  if (!budget_spend(budget, steps_to_build(program))) return false;
  number_columns(equations, program);
  equations->rows = build_rows(program);
  if (!rows_eliminate(&equations->rows, equations->free_columns, &equations->definitions, budget))
    return false;
  drop_unused(equations, program);
  return true;
}

void equations_clear(Equations *equations) {
  rows_clear(&equations->rows);
  rows_clear(&equations->definitions);
  free(equations->sizes);
  free(equations->places);
}
