/* The margin of a semidefinite program, through CSDP.

   With n rows in all, the matrix is Y + t*I with t = 1 - s/n, where Y and the number s are CSDP's
   unknowns. Then trace Y = s, and each A(Y + t*I) = 0 reads A(Y) - s*A(I)/n = -A(I). CSDP counts
   from 1. We call its sdp() and not easy_sdp(), which would read param.csdp and print. */
#include "arith/squares/sdp.h"

#include <math.h>

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wstrict-prototypes"
#include <csdp/declarations.h>
#pragma GCC diagnostic pop

static const double CLEARLY_NEGATIVE = -3e-7;
static const double EARLY_ITERATIONS = 9; /* as a rule; twice as many more to converge */

static const struct paramstruc PARAMETERS = {
    .axtol = 1e-11,
    .atytol = 1e-11,
    .objtol = 1e-11,
    .pinftol = 1e8,
    .dinftol = 1e8,
    .maxiter = 45,
    .minstepfrac = 0.9,
    .maxstepfrac = 0.97,
    .minstepp = 1e-6,
    .minstepd = 1e-6,
    .usexzgap = 1,
    .fastmode = 1,
};

/* All blocks of size 1 are in CSDP's last block, which is diagonal and ends with s. */
typedef struct {
  const Sdp *sdp;
  Arena *arena;
  int order, count; /* of the whole matrix with s, and of the constraints */
  int *numbers;     /* of each block among CSDP's, or, if it has size 1, in the diagonal one */
  struct blockmatrix objective;
  double *sides;
  struct constraintmatrix *constraints;
  struct sparseblock **by_block;
} Translation;

/* CSDP calls this, in place of its own, at every iteration. The dual starts feasible and stays so,
   which makes its objective a bound. */
int user_exit(int n, int k, struct blockmatrix C, double *a, double dobj, double pobj,
              double constant_offset, struct constraintmatrix *constraints, struct blockmatrix X,
              double *y, struct blockmatrix Z, struct paramstruc params) { // NOLINT: CSDP's types
  (void)n, (void)C, (void)y, (void)Z, (void)params;
  if (dobj < CLEARLY_NEGATIVE * constant_offset) return 1;
  if (pobj <= 0 || pobj < dobj / 3) return 0;
  double *work = allocate((size_t)k + 1, sizeof *work);
  const double error = pinfeas(k, constraints, X, a, work) * (1 + norm2(k, a + 1));
  free(work);
  return error < 1e-5 * pobj / constant_offset;
}

static struct blockrec *diagonal_block(struct blockmatrix matrix) {
  return &matrix.blocks[matrix.nblocks];
}

static void lay_out(Translation *to) {
  const Sdp *sdp = to->sdp;
  struct blockrec *blocks = arena_allocate(to->arena, sdp->blocks + 2, sizeof *blocks);
  to->numbers = arena_allocate(to->arena, sdp->blocks + 1, sizeof *to->numbers);
  int count = 0;
  int scalars = 0;
  for (size_t i = 0; i < sdp->blocks; i++) {
    const size_t size = sdp->sizes[i];
    to->order += (int)size;
    if (size == 1) to->numbers[i] = ++scalars;
    if (size <= 1) continue;
    to->numbers[i] = ++count;
    blocks[count] = (struct blockrec){
        {.mat = arena_allocate(to->arena, size * size, sizeof(double))}, MATRIX, (int)size};
  }
  double *diagonal = arena_allocate(to->arena, (size_t)scalars + 2, sizeof *diagonal);
  diagonal[scalars + 1] = -1;
  blocks[++count] = (struct blockrec){{.vec = diagonal}, DIAG, scalars + 1};
  to->objective = (struct blockmatrix){count, blocks};
  to->order++;
}

typedef struct {
  int block, row, column;
  double value;
} Item;

typedef VECTOR(Item) Items;

static int compare_items(const void *first, const void *second) {
  const Item *a = first;
  const Item *b = second;
  if (a->block != b->block) return a->block - b->block;
  return a->row != b->row ? a->row - b->row : a->column - b->column;
}

static Item item_at(const Translation *to, Place place, double value) {
  const int number = to->numbers[place.block];
  if (to->sdp->sizes[place.block] == 1) return (Item){to->objective.nblocks, number, number, value};
  return (Item){number, (int)place.row + 1, (int)place.column + 1, value};
}

static struct sparseblock *sparse_block(const Translation *to, const Item *items, size_t count) {
  struct sparseblock *block = ARENA_NEW(to->arena, struct sparseblock);
  block->entries = arena_allocate(to->arena, count + 1, sizeof(double));
  block->iindices = arena_allocate(to->arena, count + 1, sizeof(int));
  block->jindices = arena_allocate(to->arena, count + 1, sizeof(int));
  block->numentries = (int)count;
  block->blocknum = items->block;
  block->blocksize = to->objective.blocks[items->block].blocksize;
  block->constraintnum = to->count;
  for (size_t i = 0; i < count; i++) {
    block->entries[i + 1] = items[i].value;
    block->iindices[i + 1] = items[i].row;
    block->jindices[i + 1] = items[i].column;
  }
  return block;
}

/* Adds: the items, plus `slack` times s, come to `side`. It is scaled to length 1. */
static void add_constraint(Translation *to, Items *items, double slack, double side) {
  const int last = diagonal_block(to->objective)->blocksize;
  if (slack != 0) PUSH(*items, (Item){to->objective.nblocks, last, last, slack});
  if (items->count > 0) qsort(items->items, items->count, sizeof *items->items, compare_items);
  double length = 0;
  for (size_t i = 0; i < items->count; i++) length = hypot(length, items->items[i].value);
  for (size_t i = 0; i < items->count; i++) items->items[i].value /= length;
  to->sides[++to->count] = side / length;
  struct sparseblock **link = &to->constraints[to->count].blocks;
  for (size_t from = 0, until = 0; from < items->count; from = until) {
    while (until < items->count && items->items[until].block == items->items[from].block) until++;
    *link = sparse_block(to, items->items + from, until - from);
    link = &(*link)->next;
  }
  items->count = 0;
}

/* The trace comes last. */
static void add_constraints(Translation *to) {
  const Sdp *sdp = to->sdp;
  to->sides = arena_allocate(to->arena, sdp->row_count + 2, sizeof *to->sides);
  to->constraints = arena_allocate(to->arena, sdp->row_count + 2, sizeof *to->constraints);
  Items items = {0};
  for (size_t i = 0; i < sdp->row_count; i++) {
    double trace = 0;
    for (size_t j = 0; j < sdp->rows[i]->count; j++) {
      const Cell *cell = &sdp->rows[i]->items[j];
      const Place place = sdp->places[cell->column];
      const double value = fmpq_get_d(&cell->value);
      if (place.row == place.column) trace += value;
      PUSH(items, item_at(to, place, place.row == place.column ? value : value / 2));
    }
    add_constraint(to, &items, -trace / (to->order - 1), -trace);
  }
  for (size_t block = 0; block < sdp->blocks; block++)
    for (size_t i = 0; i < sdp->sizes[block]; i++)
      PUSH(items, item_at(to, (Place){block, i, i}, 1));
  add_constraint(to, &items, -1, 0);
  free(items.items);
}

/* Links the constraints' parts by block, tells CSDP for each whether sparse or dense products are
   cheaper, and returns the steps that an iteration will take. */
static double link_blocks(Translation *to) {
  const int blocks = to->objective.nblocks;
  to->by_block = arena_allocate(to->arena, (size_t)blocks + 1, sizeof *to->by_block);
  double *entries = arena_allocate(to->arena, (size_t)blocks + 1, sizeof *entries);
  double operations = pow(to->count, 3) / 6 + 30 * pow(to->count, 2);
  for (int i = to->count; i > 0; i--) {
    for (struct sparseblock *part = to->constraints[i].blocks; part; part = part->next) {
      part->nextbyblock = to->by_block[part->blocknum];
      to->by_block[part->blocknum] = part;
      entries[part->blocknum] += part->numentries;
      const double sparse = 4 * part->numentries * entries[part->blocknum];
      const double dense = 2 * pow(part->blocksize, 3) + 4 * entries[part->blocknum] + 500;
      part->issparse = part->blocknum == blocks || sparse < dense;
      operations += part->issparse ? sparse : dense;
    }
  }
  for (int i = 1; i < blocks; i++)
    operations += 25 * pow(to->objective.blocks[i].blocksize, 3) + 20000;
  return 20 + operations / 1500;
}

static void set_multiple_of_identity(struct blockmatrix matrix, double multiple) {
  zero_mat(matrix);
  for (int number = 1; number <= matrix.nblocks; number++) {
    const struct blockrec *block = &matrix.blocks[number];
    for (int i = 0; i < block->blocksize; i++)
      block->data.mat[block->blockcategory == DIAG ? i + 1 : i * block->blocksize + i] = multiple;
  }
}

static void free_fill(struct constraintmatrix fill) {
  for (struct sparseblock *block = fill.blocks, *next; block; block = next) {
    next = block->next;
    free(block->entries);
    free(block->iindices);
    free(block->jindices);
    free(block);
  }
}

/* Sets `primal`, and the bound on n*t that the dual gives. Returns the error of the equations. */
static double run(const Translation *to, struct blockmatrix primal, double *bound) {
  enum { FULL = 7, PACKED = 4, VECTORS = 15 };
  const struct blockmatrix shape = to->objective;
  const int count = to->count;
  struct blockmatrix full[FULL], packed[PACKED];
  double *v[VECTORS];
  for (size_t i = 0; i < FULL; i++) alloc_mat(shape, &full[i]);
  for (size_t i = 0; i < PACKED; i++) alloc_mat_packed(shape, &packed[i]);
  for (size_t i = 0; i < VECTORS; i++)
    v[i] = arena_allocate(to->arena, (size_t)count + (size_t)to->order + 1, sizeof(double));
  double *schur = allocate((size_t)(count + 1) * (size_t)(count + 1), sizeof *schur);
  struct constraintmatrix fill;
  makefill(count, shape, to->constraints, &fill, full[1], 0);

  double *multipliers = v[0];
  const struct blockmatrix dual = full[0];
  set_multiple_of_identity(primal, 10);
  diagonal_block(primal)->data.vec[diagonal_block(primal)->blocksize] = 10 * (to->order - 1);
  multipliers[count] = sqrt(to->order) / 2;
  set_multiple_of_identity(dual, 0.5);
  double achieved;
  sdp(to->order, count, shape, to->sides, to->order - 1, to->constraints, to->by_block, fill,
      primal, multipliers, dual, packed[0], packed[1], &achieved, bound, full[1], full[2], full[3],
      v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9], packed[2], v[10], packed[3], full[4],
      schur, v[11], full[5], full[6], v[12], v[13], v[14], 0, PARAMETERS);
  *bound = calc_dobj(count, to->sides, multipliers, to->order - 1);
  const double error = pinfeas(count, to->constraints, primal, to->sides, v[1]);

  free_fill(fill);
  free(schur);
  for (size_t i = 0; i < PACKED; i++) free_mat_packed(packed[i]);
  for (size_t i = 0; i < FULL; i++) free_mat(full[i]);
  return error * (1 + norm2(count, to->sides + 1));
}

static void read_solution(const Translation *to, struct blockmatrix primal, Arena *arena,
                          SdpSolution *solution) {
  const struct blockrec *diagonal = diagonal_block(primal);
  solution->margin = 1 - diagonal->data.vec[diagonal->blocksize] / (to->order - 1);
  solution->matrices = arena_allocate(arena, to->sdp->blocks + 1, sizeof *solution->matrices);
  for (size_t block = 0; block < to->sdp->blocks; block++) {
    const size_t size = to->sdp->sizes[block];
    if (size == 0) continue;
    const int number = to->numbers[block];
    const double *source = size == 1 ? diagonal->data.vec + number : primal.blocks[number].data.mat;
    double *matrix = arena_copy(arena, source, size * size, sizeof *matrix);
    for (size_t i = 0; i < size; i++) matrix[i * size + i] += solution->margin;
    solution->matrices[block] = matrix;
  }
}

SdpStatus sdp_solve(const Sdp *sdp, Arena *arena, Budget *budget, SdpSolution *solution) {
  static const double USELESS_ERROR = 1e-4;
  Arena scratch = {0};
  Translation translation = {.sdp = sdp, .arena = &scratch};
  lay_out(&translation);
  add_constraints(&translation);
  SdpStatus status = SDP_TOO_COSTLY;
  const double steps = EARLY_ITERATIONS * link_blocks(&translation);
  if (budget_spend(budget, steps)) {
    struct blockmatrix primal;
    alloc_mat(translation.objective, &primal);
    double bound;
    const double error = run(&translation, primal, &bound);
    bound /= translation.order - 1;
    read_solution(&translation, primal, arena, solution);
    solution->error = solution->margin > bound / 3 && solution->margin > 0
                          ? error
                          : fmax(error, fmax(fabs(bound), fabs(solution->margin)));
    const bool solved =
        bound >= CLEARLY_NEGATIVE && error < USELESS_ERROR && solution->error < USELESS_ERROR;
    status = solved ? SDP_SOLVED : SDP_INFEASIBLE;
    if (fabs(bound) < USELESS_ERROR) budget->steps -= 2 * steps;
    free_mat(primal);
  }
  arena_release(&scratch);
  return status;
}
