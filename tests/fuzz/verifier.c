/* Fuzzes the verifier. An input that starts with `<` or as gzip is a certificate. Any other is in
   the notation of tests/rules, and is changed by whole lines and tokens, so that most of what is
   tried is well formed and reaches the rules. */
#define _GNU_SOURCE /* for fopencookie */
#include "verify/verifier.h"
#include "tests/rules/notation.h"

#include <ctype.h>

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(char *data, size_t size, size_t most, unsigned seed);
size_t LLVMFuzzerCustomCrossOver(const char *a, size_t a_size, const char *b, size_t b_size,
                                 char *out, size_t most, unsigned seed);
size_t LLVMFuzzerMutate(char *data, size_t size, size_t most);

/* In these, @ is a label, V a variable, T a term, F a formula and P a program. */
// clang-format off
static const char *const TERMS[] = {
  "V", "V", "V", "0", "1", "0.5", "(T + T)", "(T - T)", "T*T", "T/T", "(-T)", "T^2", "T^0",
  "abs(T)", "min(T, T)", "max(T, T)", "root(2, T)", NULL};
static const char *const FORMULAS[] = {
  "T > T", "T = T", "V = V", "T <= T", "T != T", "true", "false", "!(F)", "(F & F)", "(F | F)",
  "(F -> F)", "(F <-> F)", "\\forall V (F)", "\\exists V (F)", "[P](F)", "[P](F)", "<P>(F)", NULL};
static const char *const PROGRAMS[] = {
  "V := T;", "V := *;", "?F;", "P P", "{P ++ P}", "{P}*", "{V' = T}", "{V' = T, V' = T & F}", NULL};
static const char *const STEPS[] = {
  "id at=@ with=@", "true-right at=@", "false-left at=@", "cut formula(F) as=@", "weaken at=@",
  "copy at=@ as=@", "not-left at=@", "not-right at=@", "and-left at=@ as=@", "and-right at=@",
  "or-left at=@", "or-right at=@ as=@", "implies-left at=@", "implies-right at=@ as=@",
  "equivalence at=@", "forall-right at=@", "forall-right at=@ ghost=V", "exists-left at=@",
  "forall-left at=@ term(T)", "exists-right at=@ term(T)", "assign at=@",
  "assign-eq at=@ as=@ ghost=V", "ghost as=@ ghost=V term(T)", "swap at=@ with=@", "unfold at=@",
  "dual at=@", "split at=@", "dX at=@", "mono at=@ with=@", "loop at=@ as=@ formula(F)",
  "con at=@ as(@, @) ghost=V formula(F)", "dW at=@ as=@", "dC at=@ formula(F)", "dI at=@ as=@",
  "dG at=@ as=@ ghost=V slope(T) offset(T)", "solve at=@ time=V moment=V ghosts=V solution(T)",
  "define as=@ term(T)", "arith\nfact at=@", "fact at=@", "square terms(T, T) by(@, -1/@)",
  "product lines(@, @)", "sum lines(@, @) by(@, 1/@)", "multiple line=@ terms(T) by=-@",
  "premise ?", NULL};
// clang-format on

typedef struct {
  unsigned seed;
  size_t length;
  char text[400];
} Piece;

static size_t below(unsigned *seed, size_t bound) {
  return (size_t)rand_r(seed) % bound;
}

static void add_any(Piece *piece, const char *const *choices, int depth);

static void add(Piece *piece, const char *pattern, int depth) {
  for (const char *c = pattern; *c && piece->length < sizeof piece->text; c++) {
    const char *const *choices = *c == 'T'   ? TERMS
                                 : *c == 'F' ? FORMULAS
                                 : *c == 'P' ? PROGRAMS
                                             : NULL;
    if (choices)
      add_any(piece, choices, depth + 1);
    else if (*c == 'V' || *c == '@')
      piece->text[piece->length++] = (*c == 'V' ? "xyvts" : "12345")[below(&piece->seed, 5)];
    else
      piece->text[piece->length++] = *c;
  }
}

/* The deeper it is, the likelier is the first choice, which is the simplest. */
static void add_any(Piece *piece, const char *const *choices, int depth) {
  size_t count = 1;
  while (choices[count]) count++;
  const bool simplest = (int)below(&piece->seed, 4) < depth - 1;
  add(piece, choices[simplest ? 0 : below(&piece->seed, count)], depth);
}

static size_t line_start(const char *data, size_t at) {
  while (at > 0 && data[at - 1] != '\n') at--;
  return at;
}

static bool is_notation(const void *data, size_t size) {
  return size > 0 && *(const char *)data != '<' && *(const char *)data != 0x1f;
}

size_t LLVMFuzzerCustomMutator(char *data, size_t size, size_t most, unsigned seed) {
  Piece piece = {.seed = seed};
  const size_t choice = below(&piece.seed, 8);
  if (!is_notation(data, size) || choice == 0) return LLVMFuzzerMutate(data, size, most);
  size_t from = below(&piece.seed, size), to;
  if (choice <= 3) { /* insert a step, replace one, or drop one */
    from = to = line_start(data, from);
    while (choice > 1 && to < size && data[to++] != '\n') continue;
    if (choice < 3) add_any(&piece, STEPS, 0), add(&piece, "\n", 0);
  } else { /* replace the next digit, variable or `true` */
    while (from + 2 < size && !(!isalnum(data[from] & 127) && isalnum(data[from + 1] & 127) &&
                                (!isalnum(data[from + 2] & 127) || data[from + 1] == 't')))
      from++;
    to = ++from;
    while (to < size && isalnum(data[to] & 127)) to++;
    const bool digit = from < size && isdigit(data[from] & 127);
    add(&piece, to - from > 1 ? "(F)" : digit ? "@" : choice < 6 ? "V" : "T", 0);
  }
  if (size - (to - from) + piece.length > most) return size;
  memmove(data + from + piece.length, data + to, size - to);
  memcpy(data + from, piece.text, piece.length);
  return size - (to - from) + piece.length;
}

/* The first lines of one, and the last of the other. */
size_t LLVMFuzzerCustomCrossOver(const char *a, size_t a_size, const char *b, size_t b_size,
                                 char *out, size_t most, unsigned seed) {
  const size_t head = line_start(a, below(&seed, a_size + 1));
  const size_t tail = b_size - line_start(b, below(&seed, b_size + 1));
  if (head + tail > most) return 0;
  memcpy(out, a, head);
  memcpy(out + head, b + b_size - tail, tail);
  return head + tail;
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
  (void)argc, (void)argv;
  polynomials_initialize();
  return 0;
}

/* Most of the allowance of work is spent at the start, so that slow inputs end soon. */
static ssize_t deliver(void *file, char *bytes, size_t size) {
  if (ftell(file) == 0) work.theorem = MAX_THEOREM_WORK - 1000000;
  return (ssize_t)fread(bytes, 1, size, file);
}

static void check(void *bytes, size_t size) {
  FILE *memory = fmemopen(bytes, size, "rb"),
       *sink = fopencookie(NULL, "w", (cookie_io_functions_t){0});
  FILE *file = fopencookie(memory, "rb", (cookie_io_functions_t){.read = deliver});
  const Verdict verdict = certificate_check(file, NULL);
  if (!verdict.error == !verdict.theorems) abort();
  for (const Theorem *theorem = verdict.theorems; theorem; theorem = theorem->next) {
    if (strcmp(theorem->statement, "false") == 0) abort();
    print_lines(sink, theorem->statement);
    escaped(theorem->name, IN_JSON);
  }
  fclose(file);
  fclose(sink);
  fclose(memory);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *xml = NULL;
  size_t length = 0;
  FILE *out = open_memstream(&xml, &length);
  char *lines = is_notation(data, size) ? strndup((const char *)data, size) : NULL;
  const bool sound = lines ? notation_expand(lines, out, NULL) : fwrite(data, 1, size, out) > 0;
  fclose(out);
  if (sound) check(xml, length);
  free(lines);
  free(xml);
  return 0;
}
