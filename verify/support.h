/* What everything else stands on: checks and limits, memory, and sets of variables. */
#ifndef VERIFY_SUPPORT_H
#define VERIFY_SUPPORT_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline bool same_text(const char *a, const char *b) {
  return a[0] == b[0] && strcmp(a, b) == 0;
}

/* ---- check.c: the one way in which anything is refused ---- */

/* Every check is one of these two. Neither returns unless the check passes. */
#define REQUIRE(condition, ...) ((condition) ? (void)0 : reject(__VA_ARGS__))
#define LIMIT(amount, most, what)                                                                  \
  REQUIRE((amount) <= (most), "beyond the limit of %llu " what, (unsigned long long)(most))

/* Section 9 */
#define MAX_DEPTH 10000
#define MAX_LABEL 4000000
#define MAX_EXPONENT 10000
#define MAX_NUMBER_LENGTH 100000
#define MAX_VARIABLE_LENGTH 255
#define MAX_NAME_BYTES 1000
#define MAX_STATEMENT_BYTES 4000000
#define MAX_FILE_BYTES 500000000
#define MAX_TAG_BYTES 8000000
#define MAX_TAG_EQUALS 20000
#define MAX_MONOMIALS 200000
#define MAX_COEFFICIENT_BITS 1000000
#define MAX_MEMORY 700000000
#define MAX_THEOREM_WORK 1000000000
#define MAX_FILE_WORK 20000000000

#define OUT_OF_MEMORY "out of memory: beyond the limit that the system sets"

extern struct Rejection {
  jmp_buf *handler; /* where `reject` jumps; if NULL, it prints the reason and ends the program */
  char reason[256]; /* empty until then */
} rejection;

_Noreturn void reject(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Whatever takes time pays for it, in units of work: see section 9. */
extern struct Work { uint64_t theorem, file; } work;

void spend(uint64_t units);

/* ---- memory.c: all memory starts as zeros, and is released a region at a time ---- */

typedef struct {
  struct Chunk *newest;
  size_t used, size; /* of that chunk, and of all */
  struct Tenant *tenants;
} Region;

extern Region for_witness, for_theorem, for_file, for_ever;

void *allocate(Region *region, size_t size);
char *copy_text(Region *region, const char *text, size_t length);
void release(Region *region);

/* Has GMP's memory counted against the limit too, by the next `memory_check` or `allocate`. */
void memory_count_numbers(void);
void memory_check(uint64_t added);

/* A vector's items are in `for_theorem`, and releasing that empties the vector. So the vector
   itself must be static, or in that region. */
#define VECTOR(Item)                                                                               \
  struct {                                                                                         \
    Item *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }
#define RESERVE(v, wanted)                                                                         \
  ((wanted) > (v).capacity ? grow(&for_theorem, &(v), wanted, sizeof *(v).items) : (void)0)
#define PUSH(v, ...) (RESERVE(v, (v).count + 1), (v).items[(v).count++] = (__VA_ARGS__))

void grow(Region *region, void *vector, size_t wanted, size_t item_size);

/* Once anything has been added, text ends with a zero byte, which is not counted. */
typedef VECTOR(char) Text;

void text_add(Text *text, const char *bytes, size_t length);
void text_format(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A table has one record for each key: `header` bytes for the caller, then the key and a zero. */
typedef VECTOR(struct Bucket) Table;

void *intern(Region *region, Table *table, size_t header, const void *key, size_t length);

/* ---- set.c: immutable sets of variables, by their indices; NULL is the empty set ---- */

typedef struct Set Set;

const Set *set_of(uint32_t variable);
const Set *set_union(const Set *a, const Set *b);
const Set *set_difference(const Set *a, const Set *b);
bool set_has(const Set *set, uint32_t variable);
bool sets_meet(const Set *a, const Set *b);

/* Calls the action with each variable that is in `set` and not in `except`, and the argument. */
void set_each(const Set *set, const Set *except, void (*action)(uint32_t, uint32_t), uint32_t with);

#endif
